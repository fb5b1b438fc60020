"""UDIM tiles as textures.

Python reaches only an image's first tile, and may not set up another Image while Blender draws. So they are read here.
"""

import tempfile
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import bpy
import numpy as np
import OpenImageIO as oiio
import PyOpenColorIO as ocio

from ...device import Texture
from .image_stack import EncodedTexture

# By all that a tile's texels depend on. Stacks keep theirs alive, so an edit to a material reads no file again.
_in_use: WeakValueDictionary[object, Texture] = WeakValueDictionary()


def tiles_of(image: Any) -> dict[int, Texture]:
    """The tiles that load, by number."""
    tiles = {tile.number: _tile(image, tile) for tile in image.tiles}
    return {number: texture for number, texture in tiles.items() if texture is not None}


def _tile(image: Any, tile: Any) -> Texture | None:
    if tile.is_generated_tile:
        return _generated(image, tile)
    row, column = divmod(tile.number - 1001, 10)
    name = bpy.path.abspath(image.filepath_raw, library=image.library)
    path = Path(name.replace("<UDIM>", str(tile.number)).replace("<UVTILE>", f"u{column + 1}_v{row + 1}"))
    packed = next((each.packed_file for each in image.packed_files if each.tile_number == tile.number), None)
    if not (packed or path.is_file()):
        return None
    version = (packed.as_pointer(), packed.size) if packed else path.stat().st_mtime_ns
    key = (image.session_uid, path, version, image.colorspace_settings.name, _working_space())
    if texture := _in_use.get(key):
        return texture
    with tempfile.TemporaryDirectory() as folder:
        if packed:
            path = Path(folder) / f"tile{path.suffix}"
            path.write_bytes(packed.data[: packed.size])
        texture = _read(path, image)
    if texture:
        _in_use[key] = texture
    return texture


def _read(path: Path, image: Any) -> Texture | None:
    as_stored = oiio.ImageSpec()
    as_stored["oiio:UnassociatedAlpha"] = 1
    file = oiio.ImageBuf(str(path), 0, 0, as_stored)
    if not file.read(force=True):
        file.geterror()  # or it would be printed
        return None
    pixels = file.get_pixels(oiio.FLOAT)[::-1]
    rgba = np.ones((*pixels.shape[:2], 4), dtype=np.float32)
    lanes = {1: [0, 0, 0], 2: [0, 0, 0, 1], 3: [0, 1, 2]}.get(pixels.shape[2], [0, 1, 2, 3])
    rgba[..., : len(lanes)] = pixels[..., lanes]
    return _upload(rgba, image, is_bytes=file.nativespec().format == oiio.UINT8)


def _generated(image: Any, tile: Any) -> Texture:
    first = image.tiles[0]
    if tile.generated_type != "BLANK" and first.is_generated_tile and first.generated_type == tile.generated_type:
        rgba = np.empty((image.size[1], image.size[0], 4), dtype=np.float32)
        image.pixels.foreach_get(rgba.ravel())
        return Texture.from_array(rgba, "RGBA16F") if image.is_float else _upload(rgba, image, is_bytes=True)
    color = np.array([[tile.generated_color]], dtype=np.float32)
    if tile.use_generated_float and not image.colorspace_settings.is_data:
        return EncodedTexture.from_array(color, "RGBA8")  # Blender takes this colour for sRGB
    return _upload(color, image, is_bytes=not tile.use_generated_float)


def _upload(rgba: Any, image: Any, is_bytes: bool) -> Texture:
    space, working = image.colorspace_settings, _working_space()
    if space.is_data or space.name == working:
        return Texture.from_array(rgba, "RGBA8" if is_bytes else "RGBA16F")
    if is_bytes and (space.name, working) == ("sRGB", "Linear Rec.709"):
        return EncodedTexture.from_array(rgba, "RGBA8")
    ocio.GetCurrentConfig().getProcessor(space.name, working).getDefaultCPUProcessor().applyRGBA(rgba)
    return Texture.from_array(rgba, "RGBA16F")


def _working_space() -> str:
    data: Any = bpy.data
    return str(data.colorspace.working_space)
