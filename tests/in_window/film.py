"""Turns the camera and film effects on in a Rendered viewport, compares the screen with F12, and plays an animation."""

import sys
from pathlib import Path

import bpy
import numpy as np

from support import in_window, stage


def steps():
    scene, view = bpy.context.scene, in_window.area()
    bpy.context.preferences.view.render_display_type = "NONE"
    scene.render.engine = "PENUMBRA"
    settings = scene.penumbra
    settings.sampling.viewport = settings.sampling.render = 4
    stage.plane(20, stage.principled((0.2, 0.5, 0.3)), at=(0, 0, -1))
    lamp = stage.ball((3, -1, 1), 0.15, stage.emission((1, 0.6, 0.3), 40))
    stage.assign(scene.camera.data.dof, use_dof=True, focus_distance=10, aperture_fstop=0.2)
    space = view.spaces[0]
    space.region_3d.view_perspective, space.region_3d.view_camera_zoom = "CAMERA", -10
    space.region_3d.view_camera_offset = (0.03, 0.02)
    space.overlay.show_overlays = space.show_gizmo = False
    space.shading.type = "RENDERED"
    counters = sys.modules[f"{in_window.MODULE}.addon.device"].counters
    yield from in_window.until_still()
    plain = in_window.camera_frame(view)

    for effect in (settings.bloom, settings.flare, settings.vignette, settings.aberration, settings.grade):
        effect.enabled = True
    settings.grade.saturation = 0.5
    bpy.ops.penumbra.take_over_view()
    yield from in_window.until_still()
    graded = in_window.camera_frame(view)
    final = yield from in_window.f12(*graded.shape[1::-1])
    in_window.save("film.png", np.hstack([plain, graded, final]))
    yield from in_window.until_still()

    settings.bloom.enabled = settings.flare.enabled = False
    yield from in_window.until_still()
    before = counters["draw calls"]
    settings.vignette.strength = 0.3
    yield from in_window.until_still()
    draws_for_a_slider = counters["draw calls"] - before

    settings.quality = "DRAFT"
    settings.exposure.enabled = settings.trails.enabled = scene.render.use_motion_blur = True
    yield from in_window.until_still()
    metered = in_window.camera_frame(view).mean()
    bpy.data.lights["Light"].energy *= 4
    scene.world.node_tree.nodes["Background"].inputs["Strength"].default_value *= 4
    yield from in_window.until_still()
    adapted = in_window.camera_frame(view).mean()

    for frame, x in ((1, 3), (12, -3)):
        lamp.location.y = x
        lamp.keyframe_insert("location", frame=frame)
    with in_window.inside(view):
        bpy.ops.screen.animation_play()
    while scene.frame_current < 7:
        yield
    playing = in_window.camera_frame(view)
    with in_window.inside(view):
        bpy.ops.screen.animation_cancel(restore_frame=False)
    yield from in_window.until_still()
    in_window.save("playing.png", np.hstack([playing, in_window.camera_frame(view)]))
    settings.exposure.enabled = settings.trails.enabled = False
    stage.resize(64, 36)
    with in_window.inside(view):
        bpy.ops.penumbra.save_color_cube(filepath=str(in_window.FOLDER / "cube.png"))
        bpy.ops.penumbra.read_color_cube(filepath=str(in_window.FOLDER / "cube.png"))
    yield from in_window.until_still()
    return {
        "lut": Path(settings.grade.lut_file).name,
        "change": float(np.abs(graded - plain).mean()),
        "error": float(np.abs(graded - final).mean()),
        "draws_for_a_slider": draws_for_a_slider,
        "adapted": float(adapted / metered),
    }
