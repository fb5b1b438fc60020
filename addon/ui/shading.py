"""The Rendered viewport's part of the shading popover."""

import zlib
from typing import Any

import bpy

from ..render.outputs import COMBINED
from ..viewport.shading import AOV, PASSES
from .layout import ENGINE

_TOOLTIPS = {name: output.tooltip for name, output in PASSES.items()} | {AOV: "One of the view layer's shader AOVs"}
# Files store the numbers, which must not depend on which other passes there are.
_ITEMS = [(name, name, tooltip, zlib.crc32(name.encode()) >> 8) for name, tooltip in _TOOLTIPS.items()]


class _InPopover:
    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "HEADER"
    bl_parent_id = "VIEW3D_PT_shading"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.engine == ENGINE and context.space_data.shading.type == "RENDERED")


class PENUMBRA_PT_shading_lighting(_InPopover, bpy.types.Panel):
    bl_label = "Lighting"

    def draw(self: Any, context: Any) -> None:
        shading, column = context.space_data.shading, self.layout.column()
        column.prop(shading, "use_scene_lights_render")
        column.prop(shading, "use_scene_world_render")
        if not shading.use_scene_world_render:
            previews = column.row()
            previews.scale_y = 0.6
            previews.template_icon_view(shading, "studio_light", scale_popup=3)
            column.prop(shading, "studiolight_rotate_z", text="Rotation")
            column.prop(shading, "studiolight_intensity")
            column.prop(shading, "studiolight_background_alpha")


class PENUMBRA_PT_shading_pass(_InPopover, bpy.types.Panel):
    bl_label = "Render Pass"

    def draw(self: Any, context: Any) -> None:
        shading = context.space_data.shading
        self.layout.prop(shading, "penumbra_pass", text="")
        if shading.penumbra_pass == AOV:
            self.layout.prop_search(shading, "aov_name", context.view_layer, "aovs", text="")


_register, _unregister = bpy.utils.register_classes_factory((PENUMBRA_PT_shading_lighting, PENUMBRA_PT_shading_pass))
_SHADING: Any = bpy.types.View3DShading


def register() -> None:
    tooltip = "What Penumbra's Rendered viewport shows"
    _SHADING.penumbra_pass = bpy.props.EnumProperty(
        name="Render Pass", description=tooltip, items=_ITEMS, default=COMBINED.name
    )
    _register()


def unregister() -> None:
    _unregister()
    del _SHADING.penumbra_pass
