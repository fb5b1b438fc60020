"""LUTs stored as pictures: Hald images, strips, grids of tiles, and pictures with our colour cube set into them."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import PenumbraError
from . import color_cube
from .image_files import opened, read_channels
from .lut import Lut

SUFFIXES = (".png", ".tif", ".tiff", ".exr", ".tga", ".bmp", ".jpg", ".jpeg", ".webp")
LARGEST_CUBE = 144  # a Hald image of level 12, which is what film emulations come as
MOST_PIXELS = 8192 * 8192


def read(path: Path) -> Lut:
    pixels = stored_values(path)
    cube = color_cube.extract(pixels)
    if cube is None:
        cube = _whole_image(pixels)
    if not np.isfinite(cube).all():
        raise PenumbraError("it has NaN or infinite pixels")
    return Lut(np.ascontiguousarray(cube))


def embedded_cube(path: Path) -> Floats:
    """The colour cube in a graded picture."""
    try:
        cube = color_cube.extract(stored_values(path))
    except PenumbraError as error:
        raise PenumbraError(f"Cannot read {path}: {error}") from error
    if cube is None:
        raise PenumbraError(f"{path} has no colour cube in its bottom left corner. Was it cropped, resized or blurred?")
    return cube


def stored_values(path: Path) -> Floats:
    """RGB as the file has it, with no colour conversion."""
    with opened(path) as file:
        spec = file.spec()
        if spec.width * spec.height > MOST_PIXELS:
            raise PenumbraError(f"its {spec.width} x {spec.height} pixels exceed the limit of {MOST_PIXELS:,}")
        pixels = read_channels(file, 0, 0, 3 if spec.nchannels >= 3 else 1)
    return np.broadcast_to(pixels, (*pixels.shape[:2], 3))


def _whole_image(pixels: Floats) -> Floats:
    height, width, _ = pixels.shape
    size = round((width * height) ** (1 / 3))
    cubes = list(_readings(pixels, size)) if size**3 == width * height and size > 1 else []
    if not cubes:
        raise PenumbraError(
            f"at {width} x {height} pixels it is neither a Hald image nor a strip, and its bottom left corner has "
            "no colour cube. A picture with a cube must not be cropped or resized"
        )
    if size > LARGEST_CUBE:
        raise PenumbraError(f"its size of {size} exceeds the limit of {LARGEST_CUBE}")
    # A Hald image and a grid of tiles can have the same size. Read the wrong way, a table is full of jumps.
    return min(cubes, key=lambda cube: sum(float(np.square(np.diff(cube, axis=axis)).sum()) for axis in range(3)))


def _readings(pixels: Floats, size: int) -> Iterator[Floats]:
    height, width, _ = pixels.shape
    if width == height:
        yield pixels.reshape(size, size, size, 3)
    if width % size == height % size == 0:
        tiles = pixels.reshape(height // size, size, width // size, size, 3).swapaxes(1, 2).reshape(size, size, size, 3)
        blue, green, red = (float(np.diff(tiles, axis=axis).mean()) for axis in range(3))
        # Green runs downward in Unreal's strips and upward in Unity's.
        yield tiles[:, ::-1] if green < 0 < min(red, blue) else tiles
