"""Settings written as text, such as `shadows.filter=PCF`, for the command line."""

import dataclasses
import difflib
from typing import Any

from ..errors import PenumbraError
from .declaration import Setting, walk

_TRUTH = {"1": True, "true": True, "on": True, "yes": True, "0": False, "false": False, "off": False, "no": False}


def parse(group: type, assignment: str) -> tuple[str, Any]:
    """The dotted path and the checked value of one `path=value`."""
    path, equals, text = (part.strip() for part in assignment.partition("="))
    known = dict(walk(group))
    if not equals:
        raise PenumbraError(f"--set takes NAME=VALUE, not '{assignment}'")
    if path not in known:
        near = difflib.get_close_matches(path, known, n=1)
        raise PenumbraError(f"There is no setting '{path}'" + (f"; did you mean '{near[0]}'?" if near else ""))
    try:
        return path, _value(known[path], text)
    except (ValueError, KeyError):
        raise PenumbraError(f"{path} takes {accepted(known[path])}, not '{text}'") from None


def replaced[Group](values: Group, path: str, value: Any) -> Group:
    """A copy of `values` in which the setting at the dotted `path` is `value`."""
    name, _, rest = path.partition(".")
    inner = replaced(getattr(values, name), rest, value) if rest else value
    return dataclasses.replace(values, **{name: inner})  # type: ignore[type-var]


def accepted(setting: Setting) -> str:
    """The values that a setting takes, in words."""
    limits = "from {:g} to {:g}".format(*setting.range)
    return {
        "toggle": "true or false",
        "integer": f"a whole number {limits}",
        "number": f"a number {limits}" + (" (radians)" if setting.unit == "ANGLE" else ""),
        "color": f"R,G,B {limits}",
        "choice": "one of " + ", ".join(option.name for option in setting.options),
        "path": "a file",
        "text": "a name",
        "response": "a node group, which is chosen in Blender",
    }[setting.kind]


def _value(setting: Setting, text: str) -> Any:
    def within_range(value: float) -> float:
        if not setting.range[0] <= value <= setting.range[1]:
            raise ValueError
        return value

    match setting.kind:
        case "toggle":
            return _TRUTH[text.lower()]
        case "integer":
            return within_range(int(text))
        case "number":
            return within_range(float(text))
        case "color":
            red, green, blue = (within_range(float(part)) for part in text.split(","))
            return red, green, blue
        case "choice":
            return {option.name: option.name for option in setting.options}[text.upper()]
        case "path" | "text":
            return text
        case "response":
            raise ValueError
