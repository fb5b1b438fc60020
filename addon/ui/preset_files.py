"""Applies presets to a scene, and keeps those that the artist saves as JSON files."""

import json
import ntpath
from pathlib import Path
from typing import Any

import bpy

from ..errors import PenumbraError
from ..formats.safe_write import replacing
from ..settings.declaration import FORMAT_VERSION, Setting
from ..settings.presets import LOOK_SECTIONS, PRESETS, Preset
from .preset_reader import SETTINGS, read
from .responses import new_response, stored_response

LOOK = [path for path in SETTINGS if path.partition(".")[0] in LOOK_SECTIONS]


def folder() -> Path:
    return Path(bpy.utils.user_resource("SCRIPTS", path="presets/penumbra"))


def saved_names() -> list[str]:
    return sorted((each.stem for each in folder().glob("*.json")), key=str.casefold)


def file_of(name: str) -> Path:
    if not name or name != name.strip(" .") or not name.isprintable() or set(name) & set('/\\:*?"<>|'):
        raise PenumbraError(f"'{name}' cannot be a preset's name: it must also do as the name of a file")
    return folder() / f"{name}.json"


def _owner(scene: Any, path: str) -> tuple[Any, str]:
    owner, _, name = f"penumbra.{path}".rpartition(".")
    return scene.path_resolve(owner), name


def named(name: str) -> Preset:
    return PRESETS.get(name) or read(file_of(name))


def apply(scene: Any, name: str) -> list[str]:
    return apply_preset(scene, named(name))


def apply_preset(scene: Any, preset: Preset) -> list[str]:
    """Returns what could not be applied."""
    left_out = [path for path in preset.settings if path not in SETTINGS]
    values = {path: SETTINGS[path].default for path in LOOK} | preset.settings
    for path in (path for path in values if path in SETTINGS):
        value = values[path]
        if SETTINGS[path].kind == "response":
            value = new_response(value) if value else None
        setattr(*_owner(scene, path), value)
    try:
        scene.view_settings.view_transform, scene.view_settings.look = preset.view
    except TypeError:  # another colour configuration
        left_out.append(f"the view transform {preset.view[0]}")
    return left_out


def save(scene: Any, name: str, with_lighting: bool) -> Path:
    if name in PRESETS:
        raise PenumbraError(f"'{name}' is one of Penumbra's own presets: choose another name")
    if ntpath.isreserved(name):
        raise PenumbraError(f"'{name}' cannot be a preset's name: on Windows, no file can be called that")
    path, view = file_of(name), scene.view_settings
    settings = {
        each: _stored(SETTINGS[each], getattr(*_owner(scene, each))) for each in (SETTINGS if with_lighting else LOOK)
    }
    text = json.dumps(
        {"format": FORMAT_VERSION, "view": [view.view_transform, view.look], "settings": settings}, indent=1
    )
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")
    return path


def remove(name: str) -> None:
    try:
        file_of(name).unlink()
    except OSError as error:
        raise PenumbraError(f"The preset '{name}' could not be removed: {error.strerror}") from error


def _stored(setting: Setting, value: Any) -> Any:
    if setting.kind == "response":
        return value and stored_response(value)
    if setting.kind == "path":
        return value and bpy.path.abspath(value)  # it is to work from other files too
    return list(value) if setting.kind == "color" else value
