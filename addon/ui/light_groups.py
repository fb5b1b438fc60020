"""Light groups, whose panels Blender shows only for Cycles."""

from typing import Any

import bpy

from .layout import EnginePanel


def _draw_choice(layout: Any, owner: Any, view_layer: Any) -> None:
    layout.use_property_split, layout.use_property_decorate = True, False
    row = layout.row(align=True)
    row.prop_search(owner, "lightgroup", view_layer, "lightgroups", text="Light Group", results_are_suggestions=True)
    button = row.row(align=True)
    button.enabled = bool(owner.lightgroup) and owner.lightgroup not in view_layer.lightgroups
    button.operator("scene.view_layer_add_lightgroup", icon="ADD", text="").name = owner.lightgroup


class PENUMBRA_PT_light_groups(EnginePanel, bpy.types.Panel):
    bl_label = "Light Groups"
    bl_context = "view_layer"
    bl_parent_id = "VIEWLAYER_PT_layer_passes"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        blenders: Any = bpy.types
        blenders.VIEWLAYER_PT_layer_passes_lightgroups.draw(self, context)


class PENUMBRA_PT_object_light_group(EnginePanel, bpy.types.Panel):
    bl_label = "Light Group"
    bl_context = "object"
    bl_parent_id = "OBJECT_PT_shading"

    def draw(self, context: Any) -> None:
        _draw_choice(self.layout, context.object, context.view_layer)


class PENUMBRA_PT_world_light_group(EnginePanel, bpy.types.Panel):
    bl_label = "Light Group"
    bl_context = "world"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.world is not None

    def draw(self, context: Any) -> None:
        _draw_choice(self.layout, context.world, context.view_layer)


PANELS = (PENUMBRA_PT_light_groups, PENUMBRA_PT_object_light_group, PENUMBRA_PT_world_light_group)
