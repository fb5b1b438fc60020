"""Our panels in the Properties editor, and which of Blender's own stay visible beside them."""

import textwrap
from typing import Any

import bpy

from .. import notices
from ..render.outputs import OUTPUTS
from ..settings import MaterialSettings, Settings
from ..settings.declaration import Section, declarations
from .layout import ENGINE, EnginePanel, draw_sections, draw_settings, section_panel

# Panels for any engine list BLENDER_RENDER. These of EEVEE's show only settings that Penumbra honours too.
EEVEE_PANELS = {
    "DATA_PT_camera_dof",
    "DATA_PT_camera_dof_aperture",
    "DATA_PT_preview",
    "EEVEE_MATERIAL_PT_context_material",
    "EEVEE_MATERIAL_PT_displacement",
    "EEVEE_MATERIAL_PT_surface",
    "EEVEE_WORLD_PT_mist",
    "EEVEE_WORLD_PT_surface",
    "MATERIAL_PT_preview",
    "OBJECT_PT_light_linking",
    "OBJECT_PT_shading",
    "OBJECT_PT_shadow_linking",
    "VIEWLAYER_PT_layer_passes",
    "VIEWLAYER_PT_layer_passes_aov",
    "VIEWLAYER_PT_override",
}
MOST_NOTICES = 12
REPLACED_PANELS = {"DATA_PT_light"}


def _column(panel: Any, owner: Any, *names: str, heading: str = "") -> None:
    panel.layout.use_property_split = True
    column = panel.layout.column(heading=heading)
    for name in names:
        column.prop(owner, name)


class PENUMBRA_PT_quality(EnginePanel, bpy.types.Panel):
    bl_label = "Penumbra"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.menu("PENUMBRA_MT_presets", icon="PRESET")
        draw_settings(layout, Settings, context.scene.penumbra)
        letters = max(int(context.region.width / context.preferences.system.ui_scale / 7) - 8, 20)
        for message in notices.of(context.scene)[:MOST_NOTICES]:
            column = layout.box().column(align=True)
            for index, line in enumerate(textwrap.wrap(message, letters, max_lines=5)):
                column.label(text=line, icon="BLANK1" if index else "ERROR", translate=False)


class PENUMBRA_PT_film(EnginePanel, bpy.types.Panel):
    bl_label = "Film"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 2

    def draw(self, context: Any) -> None:
        _column(self, context.scene.render, "filter_size", "film_transparent", "preview_pixel_size")


class PENUMBRA_PT_passes(EnginePanel, bpy.types.Panel):
    bl_label = "Data and Light"
    bl_context = "view_layer"
    bl_parent_id = "VIEWLAYER_PT_layer_passes"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        column = layout.column(heading="Include")
        for output in (output for output in OUTPUTS.values() if output.switch):
            owner, _, name = output.switch.rpartition(".")
            column.prop(context.view_layer.path_resolve(owner) if owner else context.view_layer, name, text=output.name)
        layout.prop(context.view_layer, "pass_alpha_threshold")


class PENUMBRA_PT_material(EnginePanel, bpy.types.Panel):
    bl_label = "Penumbra"
    bl_context = "material"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.material is not None and not context.material.grease_pencil

    def draw(self, context: Any) -> None:
        material = context.material
        draw_settings(self.layout, MaterialSettings, material.penumbra)
        _column(self, material, "displacement_method", "pass_index")
        _column(self, material, "use_backface_culling", "use_backface_culling_shadow")
        draw_sections(self.layout, MaterialSettings, material.penumbra)


class PENUMBRA_PT_visibility(EnginePanel, bpy.types.Panel):
    bl_label = "Ray Visibility"
    bl_context = "object"
    bl_parent_id = "OBJECT_PT_visibility"

    def draw(self, context: Any) -> None:
        is_light = context.object.type == "LIGHT"
        names = (
            ("visible_diffuse", "visible_glossy") if is_light else ("visible_camera", "visible_shadow", "is_holdout")
        )
        _column(self, context.object, *names)


class PENUMBRA_PT_light(EnginePanel, bpy.types.Panel):
    bl_label = "Shadow and Influence"
    bl_context = "data"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.light is not None

    def draw(self, context: Any) -> None:
        light = context.light
        _column(self, light, "use_shadow", "diffuse_factor", "specular_factor")
        if light.type != "SUN":
            _column(self, light, "use_custom_distance", *(["cutoff_distance"] if light.use_custom_distance else []))
        if light.type == "AREA":
            _column(self, light, "spread")


_classes: list[Any] = []


def _blenders_panels() -> list[Any]:
    panels: list[Any] = [each for each in bpy.types.Panel.__subclasses__() if hasattr(each, "COMPAT_ENGINES")]
    names = EEVEE_PANELS | {"DATA_PT_EEVEE_light"}
    return [
        panel
        for panel in panels
        if panel.__name__ in names
        or ("BLENDER_RENDER" in panel.COMPAT_ENGINES and panel.__name__ not in REPLACED_PANELS)
    ]


def register() -> None:
    sections = [section_panel(name, it) for name, it in declarations(Settings).items() if isinstance(it, Section)]
    _classes.extend((PENUMBRA_PT_quality, *sections, PENUMBRA_PT_film, PENUMBRA_PT_passes))
    _classes.extend((PENUMBRA_PT_material, PENUMBRA_PT_visibility, PENUMBRA_PT_light))
    for each in _classes:
        bpy.utils.register_class(each)
    for panel in _blenders_panels():
        panel.COMPAT_ENGINES.add(ENGINE)


def unregister() -> None:
    for panel in _blenders_panels():
        panel.COMPAT_ENGINES.discard(ENGINE)
    while _classes:
        bpy.utils.unregister_class(_classes.pop())
