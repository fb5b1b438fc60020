"""The part of `penumbra render` that runs in Blender."""

import argparse
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy

from .. import device, registration
from ..errors import PenumbraError
from ..final import notices
from ..formats.safe_write import replacing
from ..ui.layout import ENGINE
from . import studio

MODEL_SIZE = (1280, 960)


def run(args: argparse.Namespace, settings: dict[str, Any], file_format: str, say: Callable[[str], None]) -> None:
    device.ensure_context()
    if not hasattr(bpy.types.Scene, "penumbra"):
        registration.register()
    scene = _load(args.file)
    scene.render.engine = ENGINE
    for path, value in settings.items():
        owner, _, name = f"penumbra.{path}".rpartition(".")
        setattr(scene.path_resolve(owner), name, value)
    if size := args.size or (MODEL_SIZE if args.file.suffix.lower() != ".blend" else None):
        scene.render.resolution_x, scene.render.resolution_y = size
        scene.render.resolution_percentage = 100
    for addition in studio.complete(scene, is_model=args.file.suffix.lower() != ".blend"):
        say(f"{args.file.name} has {addition}")
    _choose_format(scene.render.image_settings, file_format, scene.render.film_transparent)

    frames = args.frames or range(scene.frame_current, scene.frame_current + 1)
    targets = {frame: _numbered(args.output, frame).absolute() for frame in frames}
    if args.skip_existing:
        targets = {frame: path for frame, path in targets.items() if not (path.is_file() and path.stat().st_size)}
        say(f"Skipping {len(frames) - len(targets)} of {len(frames)} frames, which are already written")
    _render(scene, targets, say)


def _load(path: Path) -> Any:
    ops: Any = bpy.ops
    try:
        if path.suffix.lower() == ".blend":
            ops.wm.open_mainfile(filepath=str(path.absolute()), load_ui=False, use_scripts=False)
            return bpy.context.scene
        ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        (ops.wm.obj_import if path.suffix.lower() == ".obj" else ops.import_scene.gltf)(filepath=str(path.absolute()))
    except RuntimeError as error:
        raise PenumbraError(f"{path}: it cannot be read ({_cause(error)})") from error
    scene: Any = bpy.context.scene
    if not any(obj.type == "MESH" and obj.data.polygons for obj in scene.objects):
        raise PenumbraError(f"{path}: it holds no faces to render")
    return scene


def _cause(error: RuntimeError) -> str:
    """An operator's error can hold a whole traceback."""
    lines = [line for line in str(error).splitlines() if line.strip() and not line.startswith("Location:")]
    return lines[-1].removeprefix("Error: ").removeprefix("Penumbra: ")


def _choose_format(settings: Any, file_format: str, has_alpha: bool) -> None:
    """A file that is already set to this format keeps its depth, codec and layers."""
    if not settings.file_format.startswith(file_format):
        settings.media_type, settings.file_format = "IMAGE", file_format
        settings.color_mode = "RGBA" if has_alpha and file_format != "JPEG" else "RGB"


def _numbered(pattern: Path, frame: int) -> Path:
    return pattern.with_name(re.sub("#+", lambda marks: f"{frame:0{len(marks[0])}}", pattern.name))


def _render(scene: Any, targets: dict[int, Path], say: Callable[[str], None]) -> None:
    ops: Any = bpy.ops
    said: set[str] = set()
    scene.render.use_file_extension, scene.render.use_persistent_data = False, True
    for done, (frame, path) in enumerate(targets.items(), start=1):
        start = time.perf_counter()
        scene.frame_set(frame)
        try:
            with replacing(path) as draft:
                draft.touch()  # a folder that cannot be written is found before the render, not after it
                draft.unlink()
                ops.render.render()
                bpy.data.images["Render Result"].save_render(str(draft), scene=scene)
        except RuntimeError as error:
            raise PenumbraError(_cause(error)) from error
        for message in (each for each in notices.of(scene) if each not in said):
            said.add(message)
            say(f"Warning: {message}")
        say(f"[{done}/{len(targets)}] Wrote {path} in {time.perf_counter() - start:.1f} s")
