"""What the Toon and Lines panels have besides plain rows, and an object's panel."""

from typing import Any

import bpy

from ..settings import ObjectSettings
from ..sync import view_transform
from ..sync.style import CURVE_NODE, RAMP_NODE, response_node
from .layout import EnginePanel, draw_notice, draw_sections, footers, widgets
from .responses import STARTER, new_response


class PENUMBRA_OT_new_response(bpy.types.Operator):
    """Make a new ramp and curve for this look"""

    bl_idname = "penumbra.new_response"
    bl_label = "New Response"
    bl_options = {"UNDO", "INTERNAL"}

    def execute(self, context: Any) -> Any:
        look = getattr(context, "penumbra_look", None) or context.scene.penumbra.toon
        look.response = new_response(STARTER)
        return {"FINISHED"}


class PENUMBRA_PT_object(EnginePanel, bpy.types.Panel):
    bl_label = "Penumbra"
    bl_context = "object"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        draw_sections(self.layout, ObjectSettings, context.object.penumbra)


def _response(layout: Any, look: Any, name: str) -> None:
    row = layout.row(align=True)
    row.context_pointer_set("penumbra_look", look)
    row.prop(look, name)
    row.operator(PENUMBRA_OT_new_response.bl_idname, text="", icon="ADD")
    is_ramp, tree = look.shape == "RAMP", getattr(look, name)
    node, column = response_node(tree, RAMP_NODE if is_ramp else CURVE_NODE), layout.column()
    column.use_property_split = False
    if node and is_ramp:
        column.template_color_ramp(node, "color_ramp", expand=True)
    elif node:
        column.template_curve_mapping(node, "mapping")
    elif tree:
        column.label(text=f"This group has no {'Color Ramp' if is_ramp else 'Float Curve'}", icon="ERROR")


def _toon(layout: Any, context: Any) -> None:
    scene = context.scene
    if scene.penumbra.toon.enabled and view_transform.shapes_the_picture(scene.view_settings):
        draw_notice(layout, context, "Flat colors show as painted under the Standard view", "INFO")
        layout.prop(scene.view_settings, "view_transform", text="View")


CLASSES = (PENUMBRA_OT_new_response, PENUMBRA_PT_object)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    widgets["response"], footers["toon"] = _response, _toon


def unregister() -> None:
    del widgets["response"], footers["toon"]
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
