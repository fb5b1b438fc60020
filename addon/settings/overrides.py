"""Settings written as text, such as `shadows.filter=PCF`, for the command line."""

import dataclasses
import difflib
from collections.abc import Collection, Iterator, Mapping
from operator import attrgetter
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


def idle_warnings(settings: Any, values: Mapping[str, Any], ignored: Collection[str] = ()) -> Iterator[str]:
    """For those of `values` that other `settings` leave without effect, except through the switches in `ignored`."""
    known, idle = dict(walk(type(settings))), dict[str, list[str]]()
    for path in values:
        parts = path.split(".")
        switches = [".".join([*parts[:depth], "enabled"]) for depth in range(1, len(parts))]
        needs: dict[str, tuple[object, ...]] = {each: (True,) for each in switches if each in known and each != path}
        if condition := known[path].shown_if:
            needs[".".join([*parts[:-1], condition[0]])] = condition[1]
        if unmet := [
            f"--set {name}={' or '.join(str(each).lower() if isinstance(each, bool) else str(each) for each in wanted)}"
            for name, wanted in needs.items()
            if name not in ignored and attrgetter(name)(settings) not in wanted
        ]:
            idle.setdefault(" and ".join(unmet), []).append(path)
    for remedy, paths in idle.items():
        yield f"{', '.join(paths)} {'do' if paths[1:] else 'does'} nothing without {remedy}"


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
            if not float(text).is_integer():
                raise ValueError
            return within_range(int(float(text)))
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
