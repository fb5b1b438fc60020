"""The part of `penumbra render` that runs in Blender."""

import argparse
import re
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import bpy

from ..compositor.companion import messages
from ..errors import PenumbraError
from ..final import notices
from ..formats.safe_write import replacing, suffixed
from ..ui import preset_files
from ..ui.layout import ENGINE
from . import render_inputs, render_settings, studio

MODEL_SIZE = (1280, 960)

type Say = Callable[[str], None]


def run(args: argparse.Namespace, settings: dict[str, Any], file_format: str, say: Say) -> None:
    render_inputs.load(args.file)
    scene, said = render_inputs.choose_scene(args.file, args.scene), set()

    def warn(warnings: Iterable[str]) -> None:
        for warning in (each for each in warnings if each not in said):
            said.add(warning)
            say(f"Warning: {warning}")

    context: Any = bpy.context
    layer = context.view_layer if scene == context.scene else scene.view_layers[0]
    with context.temp_override(scene=scene, view_layer=layer):
        scene.render.engine = ENGINE
        if args.preset and (left_out := preset_files.apply_preset(scene, render_settings.find_preset(args.preset))):
            warn([f"Left out of the preset, as unknown here: {', '.join(left_out)}"])
        render_settings.assign(scene, settings)
        assigned = render_settings.current(scene, settings)
        _frame_the_shot(scene, args, say)
        _choose_format(scene.render.image_settings, file_format, scene.render.film_transparent)
        warn(render_settings.idle_warnings(scene, settings))

        targets = _targets(scene, args, say)
        scene.render.use_file_extension, scene.render.use_persistent_data = False, True
        for done, (frame, path) in enumerate(targets.items(), start=1):
            start = time.perf_counter()
            scene.frame_set(frame)
            warn(render_settings.animation_warnings(scene, assigned))
            _render(scene, path)
            warn(notices.of(scene))
            written = ", ".join(str(suffixed(path, each)) for each in _view_suffixes(scene))
            say(f"[{done}/{len(targets)}] Wrote {written} in {time.perf_counter() - start:.1f} s")


def _frame_the_shot(scene: Any, args: argparse.Namespace, say: Say) -> None:
    is_model = args.file.suffix.lower() != ".blend"
    if size := args.size or (MODEL_SIZE if is_model else None):
        scene.render.resolution_x, scene.render.resolution_y = size
        scene.render.resolution_percentage = 100
    if args.camera:
        render_inputs.choose_camera(scene, args.camera)
    for addition in studio.complete(scene, is_model):
        say(f"{args.file.name} has {addition}")


def _choose_format(settings: Any, file_format: str, has_alpha: bool) -> None:
    """A file that is already set to this format keeps its depth, codec and layers."""
    if not settings.file_format.startswith(file_format):
        settings.media_type, settings.file_format = "IMAGE", file_format
        settings.color_mode = "RGBA" if has_alpha and file_format != "JPEG" else "RGB"


def _numbered(pattern: Path, frame: int) -> Path:
    return pattern.with_name(re.sub("#+", lambda marks: f"{frame:0{len(marks[0])}}", pattern.name))


def _view_suffixes(scene: Any) -> list[str]:
    """One for each file of a frame, as Blender names them."""
    render = scene.render
    views = [each for each in (render.stereo_views if render.views_format == "STEREO_3D" else render.views) if each.use]
    is_split = render.use_multiview and render.image_settings.views_format == "INDIVIDUAL" and len(views) > 1
    return [view.file_suffix for view in views] if is_split else [""]


def _targets(scene: Any, args: argparse.Namespace, say: Say) -> dict[int, Path]:
    def is_written(path: Path) -> bool:
        files = [suffixed(path, each) for each in _view_suffixes(scene)]
        return all(each.is_file() and each.stat().st_size for each in files)

    frames = args.frames or range(scene.frame_current, scene.frame_current + 1)
    targets = {frame: _numbered(args.output, frame).absolute() for frame in frames}
    if args.skip_existing:
        targets = {frame: path for frame, path in targets.items() if not is_written(path)}
        say(f"Skipping {len(frames) - len(targets)} of {len(frames)} frames, which are already written")
    return targets


def _render(scene: Any, path: Path) -> None:
    suffixes = _view_suffixes(scene)
    is_split = len(suffixes) > 1  # then save_render writes each file, and yet reports a failure
    try:
        with replacing(path, suffixes) as draft:
            draft.touch()  # a folder that cannot be written is found before the render, not after it
            draft.unlink()
            if is_split:
                scene.render.filepath = str(draft).replace("{", "{{").replace("}", "}}")
            bpy.ops.render.render(scene=scene.name, write_still=is_split)
            if failure := messages.failure_of(scene):
                raise PenumbraError(failure.removeprefix("Penumbra: "))
            if not is_split:
                bpy.data.images["Render Result"].save_render(str(draft), scene=scene)
    except RuntimeError as error:
        raise PenumbraError(render_inputs.cause_of(error)) from error
