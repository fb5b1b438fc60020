"""Writes the strokes of a rendered frame beside its image."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy

from ..compositor.companion.layers import LAYER_KEY
from ..device import command_list
from ..formats import color_spaces, sequences
from ..formats.svg import write_svg
from ..render.core.view import View
from ..render.renderer import Renderer
from ..render.style.strokes.vectors import vector_strokes
from ..settings import Settings
from ..settings.style.strokes import Strokes
from ..sync import view_transform
from .timeline import Timeline

LONGEST_SIDE = 4096  # pixels at which visibility is tested; a larger drawing is scaled up from that


def export_svg(renderer: Renderer, engine: Any, timeline: Timeline, settings: Settings) -> None:
    """Always of the whole frame. Lines that the picture takes from the image are exported as plain strokes."""
    if LAYER_KEY in timeline.depsgraph.scene:  # a Passes node's copy of the scene
        return
    if timeline.camera.data.type == "PANO":
        renderer.problems.warnings["No SVG is written: strokes cannot be exported from a panoramic camera"] = None
        return
    style = settings.lines.strokes
    style = replace(style, use_silhouettes=True, use_creases=True, use_materials=True)
    lines = replace(settings.lines, strokes=style if style.enabled else Strokes(enabled=True))
    settings = replace(settings, lines=lines, dof=replace(settings.dof, enabled=False))
    moment, size = timeline.whole_frame_at(timeline.time), (engine.resolution_x, engine.resolution_y)
    scale = max(max(size) / LONGEST_SIDE, 1)
    view = View(moment.camera, (max(round(size[0] / scale), 1), max(round(size[1] / scale), 1)))
    names = {obj.session_uid: obj.name for obj in bpy.data.objects}
    owners = [names.get(uid, "Object") for uid in moment.scene.geometry.object_ids.tolist()]
    with renderer.pool.lending(), command_list():
        strokes = vector_strokes(renderer.frame(moment.scene, moment.camera, settings, view), owners)
    to_rec709 = color_spaces.matrix(view_transform.working_space(), color_spaces.REC709)[:3, :3]
    strokes = [
        replace(it, points=it.points * scale, radii=it.radii * scale, color=to_rec709 @ it.color) for it in strokes
    ]
    write_svg(_path(engine, timeline, settings.svg.file), size, strokes, lines.opacity)


def _path(engine: Any, timeline: Timeline, chosen: str) -> Path:
    """It names the frame, and the view layer and the stereo view if there are several."""
    scene = timeline.depsgraph.scene
    if chosen.endswith(("/", "\\")):
        path = Path(chosen) / f"{timeline.frame:04}"
    elif chosen:
        path = Path(chosen).with_suffix("") if chosen.lower().endswith(".svg") else Path(chosen)
        pattern = path if sequences.is_pattern(path) or not engine.is_animation else Path(f"{path}####")
        path = sequences.numbered(pattern, timeline.frame) if sequences.is_pattern(pattern) else pattern
    else:
        path = Path(scene.render.frame_path(frame=timeline.frame)).with_suffix("")
        path = Path(f"{path}_{timeline.frame:04}") if scene.render.is_movie_format else path
    has_layers = sum(layer.use for layer in scene.view_layers) > 1
    parts: list[str] = [timeline.depsgraph.view_layer.name if has_layers else "", engine.active_view_get()]
    return path.with_name("_".join([path.name, *(bpy.path.clean_name(each) for each in parts if each)]) + ".svg")
