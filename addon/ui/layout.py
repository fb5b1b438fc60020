"""Panel rows and panels, made from the settings' declarations."""

import textwrap
from collections.abc import Callable, Container
from typing import Any

import bpy

from ..settings import Settings
from ..settings.conditions import Situation, is_active
from ..settings.declaration import Section, Setting, declarations

ENGINE = "PENUMBRA"
CHARACTER_WIDTH, ICON_WIDTH = 6.2, 20  # pixels, at an interface scale of 1

type Footer = Callable[[Any, Any], None]  # (layout, context)

# By a section's name: Blender's own settings that its panel starts with, and the buttons and notices that it ends with.
leads: dict[str, Footer] = {}
footers: dict[str, Footer] = {}
# By a section's name: the checkbox of an effect that also needs one of Blender's, and whether both are on.
switches: dict[str, Footer] = {}
conditions: dict[str, Callable[[Any], bool]] = {}  # (scene)
# By a kind of setting: what is drawn in place of its plain row. It takes (layout, properties, name).
widgets: dict[str, Callable[[Any, Any, str], None]] = {}


def draw_notice(layout: Any, context: Any, text: str, icon: str = "NONE") -> None:
    """A label does not wrap by itself."""
    has_icon = icon != "NONE"
    room = context.region.width / context.preferences.system.ui_scale - 55 - ICON_WIDTH * has_icon
    column = layout.box().column(align=True)
    for index, line in enumerate(textwrap.wrap(text, max(int(room / CHARACTER_WIDTH), 16), max_lines=12)):
        column.label(text=line, icon="BLANK1" if index and has_icon else icon, translate=False)


def _shown(group: type, properties: Any, advanced: bool) -> dict[str, Setting]:
    return {
        name: declared
        for name, declared in declarations(group).items()
        if isinstance(declared, Setting)
        and name != "enabled"
        and declared.advanced == advanced
        and (declared.shown_if is None or getattr(properties, declared.shown_if[0]) in declared.shown_if[1])
    }


def _use_split(layout: Any, properties: Any) -> None:
    layout.use_property_split = True
    layout.use_property_decorate = not isinstance(properties.id_data, bpy.types.Screen)  # a screen takes no keys


def _row(layout: Any, group: type, properties: Any, name: str) -> Any:
    """Greyed out while other settings leave this one without effect."""
    context: Any = bpy.context
    scene = properties.id_data if isinstance(properties.id_data, bpy.types.Scene) else context.scene
    # Under another engine, the overlay and the Passes node show the occlusion by itself.
    has_occlusion_pass = context.engine != ENGINE or context.view_layer.use_pass_ambient_occlusion
    row = layout.column()
    row.active = is_active(group, name, Situation(properties, scene.penumbra, has_occlusion_pass))  # type: ignore[union-attr]
    return row


def _draw_main(layout: Any, group: type, properties: Any) -> None:
    _use_split(layout, properties)
    column = layout.column()
    for name, declared in _shown(group, properties, advanced=False).items():
        row = _row(column, group, properties, name)
        if widget := widgets.get(declared.kind):
            widget(row, properties, name)
        else:
            row.prop(properties, name)


def _draw_advanced(layout: Any, group: type, properties: Any) -> None:
    if advanced := _shown(group, properties, advanced=True):
        header, body = layout.panel(f"{type(properties).__name__}_advanced", default_closed=True)
        header.label(text="Advanced")
        for name in advanced if body else ():
            _row(body, group, properties, name).prop(properties, name)


def draw_settings(layout: Any, group: type, properties: Any) -> None:
    """A row for each setting of `group` but `enabled`, with the advanced ones folded."""
    _draw_main(layout, group, properties)
    _draw_advanced(layout, group, properties)


def draw_switch(layout: Any, properties: Any, name: str) -> None:
    """The checkbox in a section's header. `name` is given for a section of the scene."""
    if name in switches:
        switches[name](layout, bpy.context)
    elif hasattr(properties, "enabled"):
        layout.prop(properties, "enabled", text="")


def draw_sections(layout: Any, group: type, properties: Any, only: Container[str] | None = None) -> None:
    """A folded sub-panel for each section of `group`."""
    for name, declared in declarations(group).items():
        if isinstance(declared, Section) and (only is None or name in only):
            inner, scenes = getattr(properties, name), name if group is Settings else ""
            header, body = layout.panel(type(inner).__name__, default_closed=True)
            header.use_property_split = False
            draw_switch(header, inner, scenes)
            header.label(text=declared.label)
            if body:
                _draw_section(body, declared.group, inner, scenes)


def _draw_section(layout: Any, group: type, properties: Any, name: str) -> None:
    """`name` is given for a section of the scene. Its footer stays lit while it is off, as buttons there turn it on."""
    _use_split(layout, properties)
    column = layout.column()
    column.active = conditions[name](bpy.context.scene) if name in conditions else getattr(properties, "enabled", True)
    if name in leads:
        leads[name](column, bpy.context)
    _draw_main(column, group, properties)
    draw_sections(column, group, properties)
    _draw_advanced(column, group, properties)
    if name in footers:
        footers[name](layout, bpy.context)


class EnginePanel:
    """Mix-in for a panel of the Properties editor that shows under our engine."""

    bl_space_type: Any = "PROPERTIES"
    bl_region_type: Any = "WINDOW"
    bl_context: Any = "render"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.engine == ENGINE)


def section_panel(name: str, section: Section, parent: str = "") -> type:
    """The render panel of `scene.penumbra.<name>`, with a checkbox in its header if it has `enabled`."""

    def draw_header(panel: Any, context: Any) -> None:
        draw_switch(panel.layout, getattr(context.scene.penumbra, name), name)

    def draw(panel: Any, context: Any) -> None:
        _draw_section(panel.layout, section.group, getattr(context.scene.penumbra, name), name)

    members = {"bl_label": section.label, "bl_options": {"DEFAULT_CLOSED"}, "bl_order": 1, "draw": draw}
    if parent:
        members["bl_parent_id"] = parent
    if "enabled" in declarations(section.group):
        members["draw_header"] = draw_header
    return type(f"PENUMBRA_PT_{name}", (EnginePanel, bpy.types.Panel), members)
