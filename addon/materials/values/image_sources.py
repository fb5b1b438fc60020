"""From Image data-blocks to textures: stills, and frames of sequences and movies."""

from pathlib import Path
from typing import Any

import bpy

from ...device import Texture
from ..node import Node

# The last texture of each still, by session_uid. Blender makes another when the image is reloaded or changed.
_latest: dict[int, tuple[Texture, object]] = {}


def frame_to_show(user: Any, scene_frame: int) -> int:
    """The frame of a sequence or a movie, by the settings of its ImageUser."""
    length, elapsed = user.frame_duration, scene_frame - user.frame_start
    if length == 0:
        return 0
    frame = elapsed % length + 1 if user.use_cyclic else min(max(elapsed + 1, 0), length)
    return int(frame + user.frame_offset)


def _loaded(image: Any) -> Texture | None:
    return Texture.from_image(image) if image.size[0] else None


def _file_version(image: Any) -> object:
    """What changes when paint is saved, which leaves Blender's texture the same one."""
    if image.packed_file:
        return image.packed_file.as_pointer(), image.packed_file.size
    try:
        return Path(image.filepath_from_user()).stat().st_mtime_ns
    except OSError:
        return None


def _still(image: Any) -> Texture | None:
    texture = _loaded(image)
    if texture is None or image.is_dirty:
        _latest.pop(image.session_uid, None)
        return texture
    version = _file_version(image)
    before, version_before = _latest.get(image.session_uid, (None, None))
    if before is not None and before.storage is texture.storage and version == version_before:
        return before
    for gone in _latest.keys() - {each.session_uid for each in bpy.data.images}:
        _latest.pop(gone, None)
    _latest[image.session_uid] = texture, version
    return texture


def _frame(image: Any, frame: int) -> Texture | None:
    # Blender keeps one texture for an image, of the frame that it was last asked for.
    image.gl_free()
    try:
        image.gl_load(frame=frame)
    except RuntimeError:
        return None
    return _loaded(image)


def texture_of(node: Node) -> Texture | None:
    """What an image node shows now. None if Blender cannot load it."""
    image, environment = node.blender.image.original, node.builder.environment
    if image.source in ("SEQUENCE", "MOVIE"):
        node.builder.follows_frame = True
        frame = frame_to_show(node.blender.image_user, environment.scene.frame_current)
        return node.builder.once(("frame", image.session_uid, frame), lambda: _frame(image, frame))
    key = (image.session_uid,)
    if key not in environment.textures and (texture := _still(image)):
        environment.textures[key] = texture
    return environment.textures.get(key)
