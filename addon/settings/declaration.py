"""How a setting is declared, once, as a field of a frozen dataclass.

The Blender property, the panel row, the uniform, `--set`, the reference page and node sockets all come from it.
"""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

# Raise this when a saved value changes its meaning: see docs/compatibility.md.
FORMAT_VERSION = 2
# Blender does not save a default. For a scene's setting: the last format in which it had another, and that one.
FORMER_DEFAULTS = {"lines.strokes.enabled": (1, False), "lines.samples": (1, 2)}

type Color = tuple[float, float, float]
type Response = tuple[tuple[float, ...], ...]  # at even steps from 0 to 1: a ramp's RGB, then a curve's value
type Kind = Literal["toggle", "integer", "number", "color", "choice", "path", "text", "response"]


@dataclass(frozen=True)
class Option:
    """One value of a choice. Files store `number`, so it never changes."""

    number: int
    name: str
    label: str
    tooltip: str


@dataclass(frozen=True)
class Setting:
    kind: Kind
    default: Any
    label: str
    tooltip: str
    range: tuple[float, float] = (0.0, 1.0)
    soft_range: tuple[float, float] | None = None  # what the slider covers, if less than `range`
    unit: str = "NONE"  # a Blender property subtype: FACTOR, DISTANCE, ANGLE, PIXEL, TIME_ABSOLUTE...
    options: tuple[Option, ...] = ()
    advanced: bool = False  # folded away in the panel
    shown_if: tuple[str, tuple[object, ...]] | None = None  # a sibling's name, and its values that make this matter


@dataclass(frozen=True)
class Section:
    """A nested group of settings; it gets a panel of its own."""

    group: type
    label: str
    tooltip: str


def _declare(kind: Kind, default: Any, label: str, tooltip: str, **details: Any) -> Any:
    return dataclasses.field(
        default=default, metadata={"declaration": Setting(kind, default, label, tooltip, **details)}
    )


def toggle(default: bool, label: str, tooltip: str, **details: Any) -> Any:
    return _declare("toggle", default, label, tooltip, **details)


def integer(default: int, label: str, tooltip: str, range: tuple[int, int], **details: Any) -> Any:
    return _declare("integer", default, label, tooltip, range=range, **details)


def number(default: float, label: str, tooltip: str, range: tuple[float, float], **details: Any) -> Any:
    return _declare("number", float(default), label, tooltip, range=range, **details)


def color(default: Color, label: str, tooltip: str, **details: Any) -> Any:
    return _declare("color", tuple(map(float, default)), label, tooltip, **details)


def choice(default: str, label: str, tooltip: str, *options: Option, **details: Any) -> Any:
    return _declare("choice", default, label, tooltip, options=options, **details)


def path(label: str, tooltip: str, **details: Any) -> Any:
    """A file. The renderer receives it as an absolute path, or empty."""
    return _declare("path", "", label, tooltip, **details)


def text(label: str, tooltip: str, **details: Any) -> Any:
    return _declare("text", "", label, tooltip, **details)


def response(label: str, tooltip: str, **details: Any) -> Any:
    """A node group with a Color Ramp and a Float Curve. The renderer receives them sampled, or nothing."""
    return _declare("response", (), label, tooltip, **details)


def section(group: type, label: str, tooltip: str) -> Any:
    return dataclasses.field(default_factory=group, metadata={"declaration": Section(group, label, tooltip)})


def declarations(group: type) -> Mapping[str, Setting | Section]:
    return {field.name: field.metadata["declaration"] for field in dataclasses.fields(group)}


def walk(group: type, prefix: str = "") -> Iterator[tuple[str, Setting]]:
    """Every setting under `group`, with its dotted path."""
    for name, declared in declarations(group).items():
        if isinstance(declared, Section):
            yield from walk(declared.group, f"{prefix}{name}.")
        else:
            yield prefix + name, declared


def switch_of(group: type) -> tuple[str, object]:
    """The setting that turns a section off, and its value then: `enabled`, or else its first, at the default."""
    name, first = next(iter(declarations(group).items()))
    assert isinstance(first, Setting)
    return ("enabled", False) if "enabled" in declarations(group) else (name, first.default)


def uniforms(values: Any) -> dict[str, Any]:
    """A group's numbers, integers and colours, as the `params` of a pass."""
    convert: dict[str, Any] = {"number": float, "integer": int, "color": lambda rgb: tuple(map(float, rgb))}
    return {
        name: convert[declared.kind](getattr(values, name))
        for name, declared in declarations(type(values)).items()
        if isinstance(declared, Setting) and declared.kind in convert
    }


def option_number(group: type, name: str, value: str) -> int:
    """The fixed number of a choice's value, for GLSL."""
    declared = declarations(group)[name]
    assert isinstance(declared, Setting)
    return next(option.number for option in declared.options if option.name == value)
