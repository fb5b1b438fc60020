"""Writes docs/settings.md from the settings' declarations: make docs"""

from collections.abc import Iterator

from ..addon.settings.declaration import Section, Setting, declarations
from ..addon.settings.overrides import accepted
from ..addon.ui.properties import OWNERS
from .checkout import ROOT

PAGE = ROOT / "docs/settings.md"
INTRODUCTION = """# Settings

Generated from the declarations in `addon/settings/` by `make docs`.

Scripts write `scene.penumbra.shadows.filter = "PCF"`; the command takes `--set shadows.filter=PCF`.
"""


def page() -> str:
    lines = [INTRODUCTION]
    for owner, group in OWNERS.items():
        name = {"ViewLayer": "view_layer", "View3DShading": "space.shading"}.get(owner.__name__, owner.__name__.lower())
        lines += _group(f"## `{name}.penumbra`", group, "")
    return "\n".join(lines)


def _group(heading: str, group: type, prefix: str) -> Iterator[str]:
    yield f"{heading}\n"
    members = declarations(group)
    if rows := [_row(prefix + name, each) for name, each in members.items() if isinstance(each, Setting)]:
        yield "\n".join(["| Name | Default | Takes | Meaning |", "| --- | --- | --- | --- |", *rows, ""])
    for name, each in members.items():
        if isinstance(each, Section):
            yield from _group(f"### {each.label}\n\n{each.tooltip}.", each.group, f"{prefix}{name}.")


def _row(path: str, setting: Setting) -> str:
    options = "".join(f"<br>`{option.name}`: {option.tooltip}" for option in setting.options)
    takes = "one of these" if options else accepted(setting)
    return f"| `{path}` | {_shown(setting.default)} | {takes} | {setting.tooltip}{options} |"


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_shown, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.4g}" if isinstance(value, float) else str(value if value is not None else "")


def main() -> None:
    PAGE.write_text(page(), encoding="utf-8")
