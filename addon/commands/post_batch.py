"""What `penumbra post` is asked to do: its settings, and which file becomes which."""

import argparse
import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path

from ..errors import PenumbraError
from ..formats import color_spaces, sequences
from ..formats.image_files import WRITABLE
from ..render.post import lut
from ..settings import Settings, overrides
from ..settings.declaration import declarations
from .post_layers import CameraOptions, FileSettings
from .post_sequence import Job, SequenceDeveloper

BAR_WIDTH = 24
# The compositor's nodes that do on an image what these of the engine's settings do on a scene.
NODES = {
    "lines": "the Outline node",
    "toon": "the Cel Shade node",
    "reflections": "the Screen Space Reflections node",
    "volumes": "the Fog node",
}


def _refuse_scene_setting(assignment: str) -> None:
    path = assignment.partition("=")[0].strip()
    section = path.partition(".")[0]
    if section in declarations(Settings) and section not in declarations(FileSettings):
        node = f", or {NODES[section]} in Blender's compositor" if section in NODES else ""
        raise PenumbraError(f"{path} needs a scene, and an image has none: use `penumbra render`{node}")


def _settings(args: argparse.Namespace) -> FileSettings:
    """An effect is on only if something asks for it: a file has no camera to do so."""
    for each in args.set:
        _refuse_scene_setting(each)
    values = dict(overrides.parse(FileSettings, each) for each in args.set)
    implied = {
        "dof.enabled": bool(args.focus or args.f_stop),
        "motion_blur.enabled": bool(args.shutter),
        "ao.enabled": False,
    }
    implied |= {f"{path.partition('.')[0]}.enabled": True for path in values if not path.startswith("tone.")}
    settings = FileSettings()
    for path, value in (implied | values).items():
        settings = overrides.replaced(settings, path, value)
    for warning in overrides.idle_warnings(settings, values):
        print(f"Warning: {warning}", file=sys.stderr)
    return settings


def _job(args: argparse.Namespace) -> Job:
    camera = {field.name: value for field in fields(CameraOptions) if (value := getattr(args, field.name)) is not None}
    settings = _settings(args)
    lut.table(settings.grade)  # refuse a bad one before any work is done
    space = color_spaces.canonical_name(args.input_space) if args.input_space else None
    if args.input_space and not space:
        raise PenumbraError(f"Blender's colour configuration has no colour space '{args.input_space}'")
    return Job(settings, CameraOptions(**camera), args.fps, args.layer, space, args.bits, args.keep_glow)


def _destination(output: str, source: Path, frame: int) -> Path:
    path = Path(output)
    if path.is_dir() or output.endswith(("/", os.sep)) or not path.suffix:
        path /= source.name
    elif sequences.is_pattern(path):
        path = sequences.numbered(path, frame)
    if path.suffix.lower() not in WRITABLE:
        raise PenumbraError(f"Cannot write {path}: its name must end in one of {', '.join(WRITABLE)}")
    return path


def _identity(path: Path) -> object:
    """Equal for two names of one file, through links and on disks that ignore case."""
    if path.exists() and (status := path.stat()).st_ino:  # some of Windows' network drives give all files 0
        return status.st_dev, status.st_ino
    return path.resolve()


def _check_destinations(inputs: Iterable[Path], outputs: Iterable[Path]) -> None:
    protected, taken = set(map(_identity, inputs)), set()
    for path in outputs:
        if (identity := _identity(path)) in protected:
            raise PenumbraError(f"{path} is an input, and inputs are never overwritten: choose another output")
        if identity in taken:
            raise PenumbraError(f"Several images would be written to {path}: name a folder, or put #### in the name")
        taken.add(identity)


def _show_progress(done: int, total: int, path: Path) -> None:
    filled = BAR_WIDTH * done // total
    line = f"[{'#' * filled:<{BAR_WIDTH}}] {done}/{total} {path}"
    if sys.stderr.isatty():  # spaces clear the line: Windows' console shows escape codes as text
        width = shutil.get_terminal_size().columns - 1
        print(f"{line:<{width}.{width}}", end="\n" if done == total else "\r", file=sys.stderr, flush=True)
    else:
        print(line, file=sys.stderr, flush=True)


def run(args: argparse.Namespace) -> None:
    job = _job(args)
    shots = sequences.gather(args.images)
    inputs = [path for shot in shots for path in shot.values()]
    if missing := next((path for path in inputs if not path.exists()), None):
        raise PenumbraError(f"Cannot read {missing}: there is no such file")
    plans = [
        {
            frame: _destination(args.output, path, frame)
            for frame, path in shot.items()
            if args.frames is None or frame in args.frames
        }
        for shot in shots
    ]
    outputs = [path for plan in plans for path in plan.values()]
    if not outputs:
        raise PenumbraError(f"No input has a frame number from {args.frames.start} to {args.frames.stop - 1}")
    _check_destinations([*inputs, Path(job.settings.grade.lut_file)], outputs)
    done = 0
    for shot, plan in zip(shots, plans, strict=True):
        developer = SequenceDeveloper(job, shot)
        for frame, path in plan.items():
            developer.develop(frame, path)
            _show_progress(done := done + 1, len(outputs), path)
