"""Reads a preset's JSON file, which someone may have edited by hand. All of it is checked before any is applied."""

import json
import math
import re
from pathlib import Path
from typing import Any

import bpy

from ..errors import PenumbraError
from ..formats import text
from ..settings import Settings, overrides
from ..settings.declaration import FORMAT_VERSION, FORMER_DEFAULTS, Setting, walk
from ..settings.presets import Preset
from .responses import new_response

SETTINGS = dict(walk(Settings))

_STRING = r'"(?:[^"\\\n]|\\.)*"'
_COMMENT = re.compile(rf"({_STRING})|//[^\n]*|/\*.*?\*/", re.DOTALL)
_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*[\]}}])")


def read(path: Path) -> Preset:
    try:
        return _preset(_parse(path.read_bytes()))
    except FileNotFoundError:
        raise PenumbraError(f"There is no preset '{path.stem}' in {path.absolute().parent}") from None
    except OSError as error:
        raise PenumbraError(f"Cannot read the preset {path}: {error.strerror}") from error
    except PenumbraError as error:
        raise PenumbraError(f"{path}: {error}") from error


def _parse(data: bytes) -> Any:
    try:
        written = text.decode(data).replace("\r\n", "\n").replace("\r", "\n").strip("\ufeff\0\x1a")
    except UnicodeDecodeError as error:  # guessing a code page would garble the name of a file or an attribute
        line = data.count(b"\n", 0, error.start) + 1
        raise PenumbraError(f"line {line} has a letter that is not in Unicode: save the file as UTF-8") from None
    for extra in (_COMMENT, _LAST_COMMA):
        written = extra.sub(lambda found: found[1] or re.sub(r"[^\n]", " ", found[0]), written)
    if not written.strip():
        raise PenumbraError("it is empty")
    try:
        return json.loads(written)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        hint = "; write each \\ as / or as \\\\" if "escape" in error.msg else ""
        raise PenumbraError(f"not a Penumbra preset: its JSON is broken at {place} ({error.msg}){hint}") from None
    except (ValueError, RecursionError):
        raise PenumbraError("not a Penumbra preset: its JSON has a number too long, or is nested too deeply") from None


def _preset(stored: Any) -> Preset:
    if not isinstance(stored, dict) or not isinstance(stored.get("settings"), dict):
        raise PenumbraError('not a Penumbra preset: it has no "settings" with names and values')
    try:
        version = float(stored.get("format", 1))
    except (ValueError, TypeError, OverflowError):
        raise PenumbraError(f'not a Penumbra preset: its "format" is {json.dumps(stored["format"])}') from None
    if version > FORMAT_VERSION:
        raise PenumbraError("it was saved by a later version of Penumbra")
    settings: dict[str, Any] = {path: default for path, (last, default) in FORMER_DEFAULTS.items() if version <= last}
    settings |= {name.strip(): _checked(name.strip(), value) for name, value in stored["settings"].items()}
    match stored.get("view"):
        case None:
            return Preset("", settings)
        case str(transform) | [str(transform)]:
            return Preset("", settings, (transform, "None"))
        case [str(transform), str() | None as look]:
            return Preset("", settings, (transform, look or "None"))
    raise PenumbraError('its "view" must name a view transform and a look, as in ["AgX", "None"]')


def _checked(path: str, value: Any) -> Any:
    setting = SETTINGS.get(path)
    if setting is None:
        return value
    if setting.kind == "response":
        return _checked_response(path, value)
    if value is None:
        return setting.default
    if setting.kind in ("path", "text") and isinstance(value, str):
        return value
    parts = value if isinstance(value, list) and setting.kind == "color" else [value]
    parts = parts[:3] if len(parts) == 4 else parts  # Blender copies a colour with its alpha
    return overrides.parse(Settings, f"{path}={','.join(str(_held(each, setting)) for each in parts)}")[1]


def _held(value: Any, setting: Setting) -> Any:
    """A 32-bit float may lie just beyond the limit that it was held to."""
    is_number = setting.kind in ("number", "color") and type(value) in (int, float) and abs(value) < math.inf
    return min(max(value, setting.range[0]), setting.range[1]) if is_number else value


def _checked_response(path: str, value: Any) -> Any:
    before = set(bpy.data.node_groups)
    try:  # only building it tells whether Blender takes it
        return value and new_response(value) and value
    except (ValueError, LookupError, TypeError, AttributeError, RuntimeError):
        raise PenumbraError(f"not a Penumbra preset: {path} is not a ramp and a curve as Save Preset writes") from None
    finally:
        bpy.data.batch_remove(set(bpy.data.node_groups) - before)
