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
    "DATA_PT_EEVEE_light",
    "DATA_PT_EEVEE_light_distance",
    "DATA_PT_lightprobe_animation",
    "EEVEE_MATERIAL_PT_context_material",
    "EEVEE_MATERIAL_PT_displacement",
    "EEVEE_MATERIAL_PT_surface",
    "EEVEE_MATERIAL_PT_volume",
    "EEVEE_WORLD_PT_mist",
    "EEVEE_WORLD_PT_surface",
    "EEVEE_WORLD_PT_volume",
    "MATERIAL_PT_preview",
    "OBJECT_PT_light_linking",
    "OBJECT_PT_shading",
    "OBJECT_PT_shadow_linking",
    "VIEWLAYER_PT_layer_passes",
    "VIEWLAYER_PT_layer_passes_aov",
    "VIEWLAYER_PT_override",
}
REPLACED_PANELS = {
    "DATA_PT_light",
    "DATA_PT_lightprobe",
    "DATA_PT_lightprobe_display",
    "DATA_PT_lightprobe_parallax",
    "DATA_PT_lightprobe_visibility",
    "RENDER_PT_simplify",  # it would sort above all of ours
}
MOST_NOTICES = 40


def _column(panel: Any, owner: Any, *names: str, heading: str = "", **labelled: str) -> None:
    """A row for each of `names`, then one for each of `labelled` with that label in place of Blender's."""
    panel.layout.use_property_split = True
    column = panel.layout.column(heading=heading)
    for name in names:
        column.prop(owner, name)
    for name, label in labelled.items():
        column.prop(owner, name, text=label)


class PENUMBRA_PT_quality(EnginePanel, bpy.types.Panel):
    bl_label = "Penumbra"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.menu("PENUMBRA_MT_presets", icon="PRESET")
        draw_settings(layout, Settings, context.scene.penumbra)
        if messages := notices.of(context.scene):
            header, body = layout.panel("PENUMBRA_notices")
            header.label(text=f"Not Shown as Intended ({len(messages)})", icon="ERROR")
            if body:
                _draw_notices(body, context, messages)


def _draw_notices(layout: Any, context: Any, messages: tuple[str, ...]) -> None:
    letters = max(int(context.region.width / context.preferences.system.ui_scale / 7) - 4, 20)
    for message in messages[:MOST_NOTICES]:
        column = layout.box().column(align=True)
        for line in textwrap.wrap(message, letters, max_lines=8):
            column.label(text=line, translate=False)
    if len(messages) > MOST_NOTICES:
        layout.label(text=f"{len(messages) - MOST_NOTICES} more: render, and see the Info editor")


class PENUMBRA_PT_film(EnginePanel, bpy.types.Panel):
    bl_label = "Film"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 2

    def draw(self, context: Any) -> None:
        _column(self, context.scene.render, "filter_size", "film_transparent", "preview_pixel_size")


class PENUMBRA_PT_simplify(EnginePanel, bpy.types.Panel):
    bl_label = "Simplify"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 2

    def draw_header(self, context: Any) -> None:
        layout: Any = self.layout
        layout.prop(context.scene.render, "use_simplify", text="")

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        render = context.scene.render
        layout.active = render.use_simplify
        _column(self, render, simplify_subdivision="Max Subdivision Viewport", simplify_subdivision_render="Render")
        _column(
            self, render, simplify_child_particles="Child Particles Viewport", simplify_child_particles_render="Render"
        )
        _column(self, render, use_simplify_normals="Skip Custom Normals in Viewport")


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
        culling = {"use_backface_culling": "Camera", "use_backface_culling_shadow": "Shadow"}
        _column(self, material, heading="Backface Culling", **culling)
        draw_sections(self.layout, MaterialSettings, material.penumbra)


class PENUMBRA_PT_visibility(EnginePanel, bpy.types.Panel):
    bl_label = "Ray Visibility"
    bl_context = "object"
    bl_parent_id = "OBJECT_PT_visibility"

    def draw(self, context: Any) -> None:
        is_light = context.object.type == "LIGHT"
        rays = {"visible_diffuse": "Diffuse", "visible_glossy": "Glossy"}
        if is_light:
            _column(self, context.object, **rays, visible_volume_scatter="Volume Scatter")
        else:
            _column(self, context.object, visible_camera="Camera", **rays, visible_shadow="Shadow")
            _column(self, context.object, "is_holdout")


class PENUMBRA_PT_light(EnginePanel, bpy.types.Panel):
    bl_label = "Shadow and Influence"
    bl_context = "data"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.light is not None

    def draw(self, context: Any) -> None:
        light = context.light
        _column(self, light, use_shadow="Cast Shadow")
        _column(self, light, diffuse_factor="Diffuse", specular_factor="Glossy", volume_factor="Volume Scatter")
        if light.type == "AREA":
            _column(self, light, "spread")


class PENUMBRA_PT_probe(EnginePanel, bpy.types.Panel):
    bl_label = "Probe"
    bl_context = "data"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.lightprobe is not None

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        if context.lightprobe.type == "VOLUME":
            _column(self, context.lightprobe, resolution_x="Resolution X", resolution_y="Y", resolution_z="Z")
            layout.label(text="Places the probes of Indirect Light, without a bake", icon="INFO")
        else:
            layout.label(text="Penumbra uses only Volume probes", icon="INFO")


_classes: list[Any] = []


def _blenders_panels() -> list[Any]:
    panels: list[Any] = [each for each in bpy.types.Panel.__subclasses__() if hasattr(each, "COMPAT_ENGINES")]
    # The node editor's copy of a panel shares that panel's set of engines.
    return [
        panel
        for panel in panels
        if panel.__name__ in EEVEE_PANELS
        or ("BLENDER_RENDER" in panel.COMPAT_ENGINES and panel.__name__.removeprefix("NODE_") not in REPLACED_PANELS)
    ]


def register() -> None:
    sections = [section_panel(name, it) for name, it in declarations(Settings).items() if isinstance(it, Section)]
    _classes.extend((PENUMBRA_PT_quality, *sections, PENUMBRA_PT_film, PENUMBRA_PT_simplify, PENUMBRA_PT_passes))
    _classes.extend((PENUMBRA_PT_material, PENUMBRA_PT_visibility, PENUMBRA_PT_light, PENUMBRA_PT_probe))
    for each in _classes:
        bpy.utils.register_class(each)
    for panel in _blenders_panels():
        panel.COMPAT_ENGINES.add(ENGINE)


def unregister() -> None:
    for panel in _blenders_panels():
        panel.COMPAT_ENGINES.discard(ENGINE)
    while _classes:
        bpy.utils.unregister_class(_classes.pop())
