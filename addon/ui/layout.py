"""Panel rows and panels, made from the settings' declarations."""

from collections.abc import Callable
from typing import Any

import bpy

from ..settings.declaration import Section, Setting, declarations

ENGINE = "PENUMBRA"

type Footer = Callable[[Any, Any], None]  # (layout, context)

# By a section's name: what its panel shows below the settings, such as buttons and notices.
footers: dict[str, Footer] = {}
# By a kind of setting: what is drawn in place of its plain row. It takes (layout, properties, name).
widgets: dict[str, Callable[[Any, Any, str], None]] = {}


def draw_settings(layout: Any, group: type, properties: Any) -> None:
    """A row for each setting of `group` but `enabled`, with the advanced ones folded."""
    layout.use_property_split = True
    layout.use_property_decorate = not isinstance(properties.id_data, bpy.types.Screen)  # a screen takes no keys
    shown = {
        name: declared
        for name, declared in declarations(group).items()
        if isinstance(declared, Setting)
        and name != "enabled"
        and (declared.shown_if is None or getattr(properties, declared.shown_if[0]) in declared.shown_if[1])
    }
    column = layout.column()
    for name in (name for name, declared in shown.items() if not declared.advanced):
        if widget := widgets.get(shown[name].kind):
            widget(column, properties, name)
        else:
            column.prop(properties, name)
    if advanced := [name for name, declared in shown.items() if declared.advanced]:
        header, body = layout.panel(f"{type(properties).__name__}_advanced", default_closed=True)
        header.label(text="Advanced")
        for name in advanced if body else ():
            body.prop(properties, name)


def draw_sections(layout: Any, group: type, properties: Any) -> None:
    """A folded sub-panel for each section of `group`."""
    for name, declared in declarations(group).items():
        if isinstance(declared, Section):
            inner = getattr(properties, name)
            header, body = layout.panel(type(inner).__name__, default_closed=True)
            header.use_property_split = False
            if hasattr(inner, "enabled"):
                header.prop(inner, "enabled", text="")
            header.label(text=declared.label)
            if body:
                _draw_group(body, declared.group, inner)


def _draw_group(layout: Any, group: type, properties: Any) -> None:
    layout.active = getattr(properties, "enabled", True)
    draw_settings(layout, group, properties)
    draw_sections(layout, group, properties)


class EnginePanel:
    """Mix-in for a panel of the Properties editor that shows under our engine."""

    bl_space_type: Any = "PROPERTIES"
    bl_region_type: Any = "WINDOW"
    bl_context: Any = "render"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.engine == ENGINE)


def section_panel(name: str, section: Section) -> type:
    """The render panel of `scene.penumbra.<name>`, with a checkbox in its header if it has `enabled`."""

    def draw_header(panel: Any, context: Any) -> None:
        panel.layout.prop(getattr(context.scene.penumbra, name), "enabled", text="")

    def draw(panel: Any, context: Any) -> None:
        _draw_group(panel.layout, section.group, getattr(context.scene.penumbra, name))
        if name in footers:
            footers[name](panel.layout, context)

    members = {"bl_label": section.label, "bl_options": {"DEFAULT_CLOSED"}, "bl_order": 1, "draw": draw}
    if "enabled" in declarations(section.group):
        members["draw_header"] = draw_header
    return type(f"PENUMBRA_PT_{name}", (EnginePanel, bpy.types.Panel), members)
