"""Tries the Rendered viewport's Scene Lights, Scene World, Render Pass and render regions."""

import bpy
import numpy as np

from support import in_window, stage


def steps():
    scene, view = bpy.context.scene, in_window.area()
    bpy.context.preferences.view.render_display_type = "NONE"
    scene.render.engine, scene.view_settings.view_transform = "PENUMBRA", "Standard"
    stage.assign(scene.penumbra, quality="DRAFT").gi.enabled = scene.penumbra.reflections.enabled = False
    scene.penumbra.vignette.enabled = True
    bpy.data.objects["Cube"].data.materials[0] = stage.diffuse((0.8, 0.2, 0.05))
    space = view.spaces[0]
    space.region_3d.view_perspective, space.region_3d.view_camera_zoom = "CAMERA", -10
    space.overlay.show_overlays = space.show_gizmo = False
    shading = stage.assign(space.shading, type="RENDERED")

    def shot(name):
        view.tag_redraw()
        yield 0.3
        yield from in_window.until_still(0.75)
        in_window.save(f"{name}.png", in_window.screen(view))
        return in_window.camera_frame(view)

    def middle(picture):
        height, width = picture.shape[:2]
        return picture[height // 2 - 10 : height // 2 + 10, width // 2 - 10 : width // 2 + 10].mean((0, 1)).tolist()

    whole = yield from shot("whole")
    height, width = whole.shape[:2]
    stage.assign(scene.render, use_border=True, border_min_x=0.5, border_max_x=0.9, border_min_y=0.1, border_max_y=0.7)
    part = yield from shot("region")
    inside = np.s_[int(0.32 * height) : int(0.88 * height), int(0.52 * width) : int(0.88 * width)]
    outside = np.s_[int(0.4 * height) : int(0.6 * height), int(0.44 * width) : int(0.48 * width)]
    found = {
        "inside": float(np.abs(part - whole)[inside].mean()),
        "outside": float(np.ptp(part[outside], axis=2).max()),
    }
    scene.render.use_border = scene.penumbra.vignette.enabled = False

    for name in ("Diffuse Color", "Diffuse Direct", "Depth", "UV", "Object Index"):
        shading.penumbra_pass = name
        found[name] = middle((yield from shot(name)))
    shading.penumbra_pass, shading.use_scene_lights_render = "Combined", False
    found["no lamps"] = middle((yield from shot("no lamps")))

    stage.assign(shading, use_scene_world_render=False, studiolight_background_alpha=1, studiolight_rotate_z=1)
    stage.assign(shading, studio_light="sunset.exr", studiolight_intensity=0.5)
    studio = yield from shot("studio")
    shading.use_scene_world_render = True
    stage.hdri("sunset")
    tree = scene.world.node_tree
    next(it for it in tree.nodes if it.type == "TEX_ENVIRONMENT").texture_mapping.rotation.z = 1
    next(it for it in tree.nodes if it.type == "BACKGROUND").inputs["Strength"].default_value = 0.5
    found["studio"] = float(np.abs((yield from shot("world")) - studio).mean())
    return found
