"""Tables as images that are packed into the .blend.

A LUT is a list of colors, WIDTH to a row from the bottom left: the header, its curves, then its cube, red fastest.
"""

import hashlib
from typing import Any

import bpy
import numpy as np

from ...addon.arrays import Floats
from ...addon.formats import color_cube
from ...addon.formats.lut import Lut, neutral_cube

WIDTH = 1024  # every column's centre is exact in the viewport's half floats
SIZES, LOW, HIGH, FIRST_ENTRY = range(4)  # SIZES is the cube's side, or 0; and the curves' length in base 256
CONTENT_KEY = "penumbra_table"


def _packed(name: str, pixels: Floats) -> Any:
    """The file's image with these pixels, bottom row first; it is made if need be."""
    rgba = np.dstack([pixels, np.ones(pixels.shape[:2])]).astype(np.float32)
    content = hashlib.sha256(rgba.tobytes()).hexdigest()[:16]
    image: Any = next((each for each in bpy.data.images if each.get(CONTENT_KEY) == content and each.packed_file), None)
    if image is None:
        image = bpy.data.images.new(name, rgba.shape[1], rgba.shape[0], alpha=True, float_buffer=True, is_data=True)
        image.pixels.foreach_set(rgba.ravel())
        image.use_half_precision = False
        image.pack()
        image[CONTENT_KEY] = content
    return image


def lut_image(lut: Lut, name: str) -> Any:
    curves = np.array([[0.0] * 3, [1.0] * 3]) if lut.curves is None else lut.curves
    cube = neutral_cube(2) if lut.cube is None else lut.cube
    sizes = (0 if lut.cube is None else len(cube), *divmod(len(curves), 256))
    entries = np.vstack([sizes, lut.low, lut.high, curves, cube.reshape(-1, 3)])
    return _packed(name, np.pad(entries, ((0, -len(entries) % WIDTH), (0, 0))).reshape(-1, WIDTH, 3))


def color_cube_image() -> Any:
    return _packed(".Penumbra Color Cube", color_cube.patch()[::-1])
