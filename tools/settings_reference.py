"""Writes docs/settings.md from the settings' declarations: make docs"""

import math
from collections.abc import Iterator

from ..addon.settings import Settings
from ..addon.settings.conditions import Condition, condition_of
from ..addon.settings.declaration import Section, Setting, declarations
from ..addon.settings.groups import GROUPS
from ..addon.settings.overrides import accepted
from ..addon.ui.properties import OWNERS
from .checkout import ROOT

PAGE = ROOT / "docs/settings.md"
INTRODUCTION = """# Settings

<!-- Written from the declarations in addon/settings/: make docs -->

Every setting, by its label in the panels. The last column is for [scripts](scripting.md) and
[the command line](command-line.md): `scene.penumbra.shadows.filter = "PCF"`, or `--set shadows.filter=PCF`.
"""
PLACES = {
    "Scene": ("Render Properties", "scene"),
    "Material": ("Material Properties", "material"),
    "Object": ("Object Properties", "object"),
    "ViewLayer": ("View Layer Properties", "view_layer"),
    "View3DShading": ("The viewport overlay", "space.shading"),
}
_GROUP_OF = {name: title for title, sections in GROUPS.items() for name in sections if len(sections) > 1}


def page() -> str:
    lines = [INTRODUCTION]
    for owner, group in OWNERS.items():
        place, name = PLACES[owner.__name__]
        lines += _group(f"## {place}\n\nIn Python, these are under `{name}.penumbra`.", group, "", ())
    return "\n".join(lines)


def _group(heading: str, group: type, prefix: str, panels: tuple[str, ...]) -> Iterator[str]:
    yield f"{heading}\n"
    members = declarations(group)
    settings = {name: each for name, each in members.items() if isinstance(each, Setting)}
    if rows := [_row(prefix + name, each, condition_of(group, name)) for name, each in settings.items()]:
        yield "\n".join(["| Setting | What it does | Default | Python |", "| --- | --- | --- | --- |", *rows, ""])
    for name, each in members.items():
        if isinstance(each, Section):
            inner = (*filter(None, [_GROUP_OF.get(name) if group is Settings else None]), *panels, each.label)
            yield from _group(f"### {' > '.join(inner)}\n\n{each.tooltip}.", each.group, f"{prefix}{name}.", inner)


def _row(path: str, setting: Setting, condition: Condition | None) -> str:
    needs = f". Needs {condition.needs}" if condition else ""
    label = f"{'Advanced > ' * setting.advanced}**{setting.label}**"
    options = "".join(f"<br>*{option.label}*: {option.tooltip}" for option in setting.options)
    takes = ", ".join(f"`{option.name}`" for option in setting.options) or accepted(setting)
    return f"| {label} | {setting.tooltip}{needs}{options} | {_default(setting)} | `{path}`<br>{takes} |"


def _default(setting: Setting) -> str:
    """As the panel shows it."""
    value = setting.default
    match setting.kind:
        case "choice":
            return next(option.label for option in setting.options if option.name == value)
        case "toggle":
            return "On" if value else "Off"
        case "color":
            return ", ".join(f"{channel:g}" for channel in value)
        case "number" | "integer":
            return f"{math.degrees(value):.4g}°" if setting.unit == "ANGLE" else f"{value:g}"
    return str(value or "")


def main() -> None:
    PAGE.write_text(page(), encoding="utf-8")
