"""Our panels in the Properties editor, and which of Blender's own stay visible beside them."""

from typing import Any

import bpy

from ..final.view_layer import lacking_passes
from ..render.outputs import OUTPUTS
from ..settings import MaterialSettings, Settings
from ..settings.groups import GROUPS
from . import light_groups
from .camera import PENUMBRA_PT_panorama
from .layout import ENGINE, EnginePanel, draw_notice, draw_sections, draw_settings, leads, section_panel
from .problems import draw_problems
from .toon_nodes import draw_toon_node_button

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
CYCLES_SWITCHES = {
    "use_pass_volume_direct": "Volume Direct",
    "use_pass_shadow_catcher": "Shadow Catcher",
    "denoising_store_passes": "Denoising Data",
}
PASS_HEADINGS = {"Depth": "Data", "Diffuse Direct": "Light", "Lines": "Style"}  # by the first pass under each


def _column(layout: Any, owner: Any, *names: str, heading: str = "", **labelled: str) -> None:
    """A row for each of `names`, then one for each of `labelled` with that label in place of Blender's."""
    layout.use_property_split = True
    column = layout.column(heading=heading)
    for name in names:
        column.prop(owner, name)
    for name, label in labelled.items():
        column.prop(owner, name, text=label)


def draw_overview(layout: Any, context: Any) -> None:
    """Presets, quality, and what cannot be shown as intended."""
    layout.menu("PENUMBRA_MT_presets", icon="PRESET")
    draw_settings(layout, Settings, context.scene.penumbra)
    layout.operator("penumbra.playblast", icon="RENDER_ANIMATION")
    draw_problems(layout, context)


def draw_material(layout: Any, material: Any) -> None:
    draw_settings(layout, MaterialSettings, material.penumbra)
    _column(layout, material, displacement_method="Displacement")
    if material.displacement_method != "BUMP":
        _column(layout, material, max_vertex_displacement="Max Distance")
    culling = {"use_backface_culling": "Camera", "use_backface_culling_shadow": "Shadow"}
    _column(layout, material, heading="Backface Culling", **culling)
    _column(layout, material, "pass_index")
    draw_sections(layout, MaterialSettings, material.penumbra)
    draw_toon_node_button(layout, material)


class PENUMBRA_PT_quality(EnginePanel, bpy.types.Panel):
    bl_label = "Penumbra"

    def draw(self, context: Any) -> None:
        draw_overview(self.layout, context)


def _draw_volume_bounces(layout: Any, context: Any) -> None:
    if cycles := getattr(context.scene, "cycles", None):
        _column(layout, cycles, volume_bounces="Volume Bounces")


def _draw_film(panel: Any, context: Any) -> None:
    _column(panel.layout, context.scene.render, "filter_size", "film_transparent")


def _group_panels(title: str) -> list[type]:
    """A group's panel, then those of its sections. A group of one section is that section's panel."""
    sections, name = GROUPS[title], f"PENUMBRA_PT_{title.lower()}"
    if len(sections) == 1:
        return [section_panel(*each) for each in sections.items()]
    members = {
        "bl_label": title,
        "bl_order": 1,
        "bl_options": {"DEFAULT_CLOSED"},
        "draw": _draw_film if title == "Film" else lambda _panel, _context: None,
    }
    group = type(name, (EnginePanel, bpy.types.Panel), members)
    return [group, *(section_panel(key, section, name) for key, section in sections.items())]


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
        for title, suffix in (("Viewport", ""), ("Render", "_render")):
            header, body = layout.panel(f"PENUMBRA_simplify{suffix}")
            header.label(text=title)
            if body:
                limits = {"subdivision": "Max Subdivision", "child_particles": "Child Particles"}
                _column(body, render, **{f"simplify_{name}{suffix}": label for name, label in limits.items()})
                if not suffix:
                    _column(body, render, use_simplify_normals="Normals")


class PENUMBRA_PT_performance(EnginePanel, bpy.types.Panel):
    bl_label = "Performance"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 2

    def draw(self, context: Any) -> None:
        render = context.scene.render
        _column(self.layout, render, preview_pixel_size="Viewport Pixels")
        _column(self.layout, render, compositor_device="Compositor")
        if render.compositor_device == "GPU":
            _column(self.layout, render, compositor_precision="Precision")


class PENUMBRA_PT_passes(EnginePanel, bpy.types.Panel):
    bl_label = "Data and Light"
    bl_context = "view_layer"
    bl_parent_id = "VIEWLAYER_PT_layer_passes"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        column = layout
        for output in (output for output in OUTPUTS.values() if output.switch):
            if output.name in PASS_HEADINGS:
                column = layout.column(heading=PASS_HEADINGS[output.name])
            owner, _, name = output.switch.rpartition(".")
            column.prop(context.view_layer.path_resolve(owner) if owner else context.view_layer, name, text=output.name)
        if cycles := getattr(context.view_layer, "cycles", None):
            _column(layout, cycles, heading="Compositing", **CYCLES_SWITCHES)
        if lacking := lacking_passes(context.view_layer):
            _column(layout, cycles, heading="Not Supported", **lacking)
        layout.prop(context.view_layer, "pass_alpha_threshold")


class PENUMBRA_PT_cryptomatte(EnginePanel, bpy.types.Panel):
    """As for the shader AOVs below."""

    bl_label = "Cryptomatte"
    bl_context = "view_layer"
    bl_parent_id = "VIEWLAYER_PT_layer_passes"

    def draw(self, context: Any) -> None:
        blenders: Any = bpy.types
        blenders.VIEWLAYER_PT_layer_passes_cryptomatte.draw(self, context)


class PENUMBRA_PT_aovs(EnginePanel, bpy.types.Panel):
    """Blender's own panel, which was registered earlier and so would come above the passes."""

    bl_label = "Shader AOV"
    bl_context = "view_layer"
    bl_parent_id = "VIEWLAYER_PT_layer_passes"

    def draw(self, context: Any) -> None:
        blenders: Any = bpy.types
        blenders.VIEWLAYER_PT_layer_passes_aov.draw(self, context)


class PENUMBRA_PT_material(EnginePanel, bpy.types.Panel):
    bl_label = "Penumbra"
    bl_context = "material"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.material is not None and not context.material.grease_pencil

    def draw(self, context: Any) -> None:
        draw_material(self.layout, context.material)


class PENUMBRA_PT_material_nodes(EnginePanel, bpy.types.Panel):
    """The same in the Shader Editor's sidebar, where the other engines have theirs."""

    bl_label = "Penumbra"
    bl_space_type = "NODE_EDITOR"
    bl_region_type = "UI"
    bl_context = ""
    bl_category = "Options"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and isinstance(context.space_data.id, bpy.types.Material)

    def draw(self, context: Any) -> None:
        draw_material(self.layout, context.space_data.id)


class PENUMBRA_PT_visibility(EnginePanel, bpy.types.Panel):
    bl_label = "Ray Visibility"
    bl_context = "object"
    bl_parent_id = "OBJECT_PT_visibility"

    def draw(self, context: Any) -> None:
        is_light = context.object.type == "LIGHT"
        rays = {"visible_diffuse": "Diffuse", "visible_glossy": "Glossy"}
        if is_light:
            _column(self.layout, context.object, **rays, visible_volume_scatter="Volume Scatter")
        else:
            _column(self.layout, context.object, visible_camera="Camera", **rays, visible_shadow="Shadow")
            _column(self.layout, context.object, "is_holdout")
        _column(self.layout, context.object, is_shadow_catcher="Shadow Catcher")


class PENUMBRA_PT_light(EnginePanel, bpy.types.Panel):
    bl_label = "Shadow and Influence"
    bl_context = "data"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.light is not None

    def draw(self, context: Any) -> None:
        light = context.light
        _column(self.layout, light, use_shadow="Cast Shadow")
        _column(self.layout, light, diffuse_factor="Diffuse", specular_factor="Glossy", volume_factor="Volume Scatter")
        if light.type == "AREA":
            _column(self.layout, light, "spread")
            if hasattr(light, "cycles"):  # gone if that add-on is off
                _column(self.layout, light.cycles, is_portal="Portal")


class PENUMBRA_PT_probe(EnginePanel, bpy.types.Panel):
    bl_label = "Probe"
    bl_context = "data"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.lightprobe is not None

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        if context.lightprobe.type == "VOLUME":
            _column(self.layout, context.lightprobe, resolution_x="Resolution X", resolution_y="Y", resolution_z="Z")
            about = "Gives Indirect Light more detail here, with no bake. Resolution is for the Probes method"
            draw_notice(layout, context, about, "INFO")
        else:
            draw_notice(layout, context, "Penumbra uses only Volume probes", "INFO")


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
    leads["volumes"] = _draw_volume_bounces
    groups = [panel for title in GROUPS for panel in _group_panels(title)]
    _classes.extend((PENUMBRA_PT_quality, *groups, PENUMBRA_PT_simplify, PENUMBRA_PT_performance))
    _classes.extend((PENUMBRA_PT_passes, PENUMBRA_PT_cryptomatte, PENUMBRA_PT_aovs))
    _classes.extend((PENUMBRA_PT_panorama, PENUMBRA_PT_material_nodes))
    _classes.extend((PENUMBRA_PT_material, PENUMBRA_PT_visibility, PENUMBRA_PT_light, PENUMBRA_PT_probe))
    _classes.extend(light_groups.PANELS)
    for each in _classes:
        bpy.utils.register_class(each)
    for panel in _blenders_panels():
        panel.COMPAT_ENGINES.add(ENGINE)


def unregister() -> None:
    del leads["volumes"]
    for panel in _blenders_panels():
        panel.COMPAT_ENGINES.discard(ENGINE)
    while _classes:
        bpy.utils.unregister_class(_classes.pop())
