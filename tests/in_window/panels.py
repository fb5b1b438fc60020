"""Opens each tab of the Properties editor under our engine, then the sidebars, so that every panel draws."""

import bpy

from support import in_window, stage

TABS = ("RENDER", "VIEW_LAYER", "WORLD", "OBJECT", "MATERIAL", "OUTPUT")


def noting_draws(panel, drawn):
    draw = panel.draw

    def noted(self, context):
        draw(self, context)
        drawn.add(panel.__name__)

    panel.draw, panel.bl_options = noted, getattr(panel, "bl_options", set()) - {"DEFAULT_CLOSED"}
    bpy.utils.register_class(panel)


def steps():
    scene, drawn = bpy.context.scene, set()
    scene.render.engine, scene.penumbra.tone.curve, scene.penumbra.toon.enabled = "PENUMBRA", "AGX", True
    bpy.context.view_layer.use_pass_cryptomatte_object = bpy.data.objects["Cube"].is_shadow_catcher = True
    bpy.context.view_layer.cycles.use_pass_volume_indirect, scene.camera.data.type = True, "PANO"
    stage.add(bpy.data.lightprobes.new("Probe", "VOLUME"))
    notice = 'Material "Bark", node "Image Texture": the image "bark.png" could not be loaded; it is drawn magenta'
    in_window.module("final.notices").publish(scene, (notice,))
    panels = [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("PENUMBRA_PT_")]
    panels = [it for it in panels if it.bl_region_type != "HEADER" and it.__name__ != "PENUMBRA_PT_node"]
    panels.sort(key=lambda it: hasattr(it, "bl_parent_id"))
    for panel in reversed(panels):
        bpy.utils.unregister_class(panel)
    for panel in panels:
        noting_draws(panel, drawn)

    editor = in_window.area()
    for kind, category in (("VIEW_3D", "Penumbra"), ("ShaderNodeTree", "Options")):
        editor.ui_type = kind
        yield 0.3
        editor.spaces.active.show_region_ui = True
        yield 0.7
        next(it for it in editor.regions if it.type == "UI").active_panel_category = category
        editor.tag_redraw()
        yield 0.7
        in_window.save(f"{kind}.png", in_window.screen(editor))
    editor.ui_type = "PROPERTIES"
    shots = []
    for tab, name in (*((tab, "Cube") for tab in TABS), ("DATA", "Light"), ("DATA", "Camera"), ("DATA", "Probe")):
        bpy.context.view_layer.objects.active = bpy.data.objects[name]
        yield 0.3
        editor.spaces[0].context = tab
        yield 0.5
        shots.append(in_window.screen(editor))
        in_window.save(f"{tab} {name}.png", shots[-1])
        editor.spaces[0].search_filter = "e"  # searching draws what is folded, too
        yield 0.3
        editor.spaces[0].search_filter = ""
    return {"tabs": len({shot.tobytes() for shot in shots}), "undrawn": sorted({it.__name__ for it in panels} - drawn)}
