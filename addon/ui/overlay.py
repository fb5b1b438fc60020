"""The viewport overlay's controls: in the Overlays popover, in a sidebar tab, and the handle of the split."""

from typing import Any

import bpy

from ..settings import ObjectSettings, Settings
from ..settings.groups import GROUPS
from ..settings.overlay import OverlaySettings
from .layout import draw_sections, draw_settings
from .panels import draw_material, draw_overview


def _properties(context: Any) -> Any:
    return context.space_data.shading.penumbra


class _Switched:
    """Mix-in: the overlay's settings, under their checkbox."""

    def draw_header(self: Any, context: Any) -> None:
        self.layout.prop(_properties(context), "enabled", text="")

    def draw(self: Any, context: Any) -> None:
        self.layout.active = _properties(context).enabled
        draw_settings(self.layout, OverlaySettings, _properties(context))


class _Sidebar:
    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "UI"
    bl_category = "Penumbra"


class PENUMBRA_PT_overlay_popover(_Switched, bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "HEADER"
    bl_parent_id = "VIEW3D_PT_overlay"
    bl_label = "Penumbra"


class PENUMBRA_PT_overlay(_Switched, _Sidebar, bpy.types.Panel):
    bl_label = "Overlay"


class PENUMBRA_PT_overlay_scene(_Sidebar, bpy.types.Panel):
    """The render settings again, since the Properties editor has them only under our engine."""

    bl_label = "Scene"

    def draw(self: Any, context: Any) -> None:
        draw_overview(self.layout, context)
        for title, sections in GROUPS.items():
            body = self.layout
            if len(sections) > 1:
                header, body = self.layout.panel(f"PENUMBRA_sidebar_{title}", default_closed=True)
                header.label(text=title)
            if body:
                draw_sections(body, Settings, context.scene.penumbra, sections)


class PENUMBRA_PT_overlay_object(_Sidebar, bpy.types.Panel):
    bl_label = "Object"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.object is not None

    def draw(self, context: Any) -> None:
        draw_sections(self.layout, ObjectSettings, context.object.penumbra)


class PENUMBRA_PT_overlay_material(_Sidebar, bpy.types.Panel):
    bl_label = "Material"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.object is not None and context.object.active_material is not None

    def draw(self, context: Any) -> None:
        draw_material(self.layout, context.object.active_material)


class PENUMBRA_OT_drag_split(bpy.types.Operator):
    """Drag the border between Blender's drawing and Penumbra's"""

    bl_idname = "penumbra.drag_split"
    bl_label = "Move Split"
    bl_options = {"INTERNAL", "BLOCKING"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.region_data is not None and context.area.type == "VIEW_3D"

    def invoke(self, context: Any, event: Any) -> Any:
        self._start = _properties(context).split, event.mouse_x
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Any:
        split, mouse = self._start
        if event.type in ("ESC", "RIGHTMOUSE"):
            _properties(context).split = split
            return {"CANCELLED"}
        _properties(context).split = split + (event.mouse_x - mouse) / context.region.width
        context.area.tag_redraw()
        return {"FINISHED"} if (event.type, event.value) == ("LEFTMOUSE", "RELEASE") else {"RUNNING_MODAL"}


class PENUMBRA_GGT_split(bpy.types.GizmoGroup):
    bl_label = "Penumbra Split"
    bl_space_type = "VIEW_3D"
    bl_region_type = "WINDOW"
    bl_options = {"PERSISTENT", "SCALE"}
    HEIGHT = 0.25  # of the region: clear of the transform gizmo of an object in its middle

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(_properties(context).enabled and _properties(context).use_split)

    def setup(self, context: Any) -> None:
        handle: Any = self.gizmos.new("GIZMO_GT_button_2d")
        handle.icon, handle.draw_options, handle.scale_basis = "ARROW_LEFTRIGHT", {"BACKDROP", "OUTLINE"}, 14
        handle.color, handle.alpha, handle.color_highlight, handle.alpha_highlight = (0.1,) * 3, 0.9, (0.35,) * 3, 1
        handle.target_set_operator(PENUMBRA_OT_drag_split.bl_idname)

    def draw_prepare(self: Any, context: Any) -> None:
        place, region = self.gizmos[0].matrix_basis, context.region
        place[0][3], place[1][3] = _properties(context).split * region.width, self.HEIGHT * region.height


register, unregister = bpy.utils.register_classes_factory(
    (
        PENUMBRA_PT_overlay_popover,
        PENUMBRA_PT_overlay,
        PENUMBRA_PT_overlay_scene,
        PENUMBRA_PT_overlay_object,
        PENUMBRA_PT_overlay_material,
        PENUMBRA_OT_drag_split,
        PENUMBRA_GGT_split,
    )
)
