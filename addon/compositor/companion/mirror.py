"""Copies onto the companion what the engine reads from a scene. Only what differs is written."""

from typing import Any

import bpy

from ...settings import Settings
from ...settings.declaration import walk
from . import layers

_RENDER_PREFIXES = (
    *("resolution_", "pixel_aspect_", "border_", "use_border", "use_crop_to_border", "use_multiview", "views_format"),
    *("fps", "frame_map_", "motion_blur_", "use_motion_blur"),
    *("film_transparent", "filter_size", "use_simplify", "simplify_", "hair_"),
)
_SCENE_PATHS = (
    *("world", "frame_start", "frame_end", "frame_step"),
    *(
        f"render.{each.identifier}"
        for each in bpy.types.RenderSettings.bl_rna.properties
        if each.identifier.startswith(_RENDER_PREFIXES) and not each.is_readonly
    ),
    *(f"penumbra.{path}" for path, _ in walk(Settings)),
)
_LAYER_PATHS = ("material_override", "world_override", "pass_alpha_threshold")


def assign(root: Any, path: str, value: Any) -> None:
    owner_path, _, name = path.rpartition(".")
    owner = root.path_resolve(owner_path) if owner_path else root
    if getattr(owner, name) != value:
        setattr(owner, name, value)


def _camera_markers(scene: Any) -> list[tuple[int, Any]]:
    return [(each.frame, each.camera) for each in scene.timeline_markers if each.camera]


def layer_of(companion: Any) -> Any:
    """If it is gone, any will do: the engine refuses to render."""
    scene = companion.background_set
    return scene.view_layers.get(layers.name_for_companion(companion)) or layers.first_rendered(scene)


def _follow_views(source: Any, target: Any) -> None:
    while len(target.views) > len(source.views):
        target.views.remove(target.views[-1])
    while len(target.views) < len(source.views):
        target.views.new("View")
    for theirs, ours in zip(source.views, target.views, strict=True):
        for name in ("name", "camera_suffix", "use"):
            assign(ours, name, getattr(theirs, name))


def follow(scene: Any, companion: Any) -> None:
    for path in _SCENE_PATHS:
        assign(companion, path, scene.path_resolve(path))
    layer = layer_of(companion)
    for path in _LAYER_PATHS:
        assign(companion.view_layers[0], path, layer.path_resolve(path))
    _follow_views(scene.render, companion.render)
    markers = _camera_markers(scene)
    if markers != _camera_markers(companion):
        companion.timeline_markers.clear()
        for frame, camera in markers:
            companion.timeline_markers.new(camera.name, frame=frame).camera = camera
    if not markers or companion.camera is None:  # with markers it switches by itself, on any frame that it visits
        assign(companion, "camera", scene.camera)
