"""Gives a scene the preset and the settings of a command line, and tells which of them will do nothing."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..errors import PenumbraError
from ..final.view_layer import wanted_outputs
from ..settings import Settings, overrides
from ..settings.presets import PRESETS, Preset
from ..sync.settings import read_settings
from ..ui import preset_files, preset_reader


def find_preset(name: str) -> Preset:
    """One of Penumbra's own, one that was saved in Blender, or a file."""
    names = [*PRESETS, *preset_files.saved_names()]
    if known := name if name in names else next((each for each in names if each.casefold() == name.casefold()), None):
        return preset_files.named(known)
    if Path(name).suffix.lower() == ".json" or Path(name).is_file():
        return preset_reader.read(Path(name))
    raise PenumbraError(f"There is no preset '{name}'. Name a .json file, or one of: {', '.join(names)}")


def assign(scene: Any, values: Mapping[str, Any]) -> None:
    for path, value in values.items():
        owner, _, name = f"penumbra.{path}".rpartition(".")
        setattr(scene.path_resolve(owner), name, value)


def idle_warnings(scene: Any, values: Mapping[str, Any]) -> Iterator[str]:
    """An effect that is off still shapes its own render pass."""
    outputs = [output for layer in scene.view_layers if layer.use for output in wanted_outputs(layer)]
    in_passes = {f"{section}.enabled" for output in outputs for section in output.sections}
    yield from overrides.idle_warnings(read_settings(Settings, scene.penumbra), values, in_passes)
    camera = scene.camera
    for section, is_asked_for, switch in (
        ("dof", camera.type != "CAMERA" or camera.data.dof.use_dof, f"Depth of Field on the camera '{camera.name}'"),
        ("motion_blur", scene.render.use_motion_blur, "Motion Blur in Render Properties"),
    ):
        paths = [path for path in values if path.startswith(f"{section}.")]
        if paths and not is_asked_for and values.get(f"{section}.enabled", True):
            yield f"{paths[0]} does nothing unless the file turns on {switch}"


def current(scene: Any, paths: Mapping[str, Any]) -> dict[str, Any]:
    values = {path: scene.penumbra.path_resolve(path) for path in paths}
    return {path: value if isinstance(value, str | int | float) else tuple(value) for path, value in values.items()}


def animation_warnings(scene: Any, assigned: Mapping[str, Any]) -> Iterator[str]:
    """`assigned` is what `current` gave before the frame changed."""
    for path, value in current(scene, assigned).items():
        if value != assigned[path]:
            yield f"{path} does nothing: the file animates or drives that setting"
