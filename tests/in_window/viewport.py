"""Switches to Rendered, moves a light, and compares the screen with F12 before and after."""

import sys

import bpy
import numpy as np

from support import in_window, stage


def steps():
    scene, view = bpy.context.scene, in_window.area()
    bpy.context.preferences.view.render_display_type = "NONE"
    scene.render.engine = "PENUMBRA"
    scene.penumbra.sampling.viewport = scene.penumbra.sampling.render = 4
    stage.plane(20, stage.principled((0.2, 0.5, 0.3)), at=(0, 0, -1))
    space = view.spaces[0]
    space.region_3d.view_perspective, space.region_3d.view_camera_zoom = "CAMERA", -10
    space.overlay.show_overlays = space.show_gizmo = False
    space.shading.type = "RENDERED"
    counters = sys.modules[f"{in_window.MODULE}.addon.device"].counters

    shots, errors = [], []
    for place in ((4, 1, 6), (-1, -4, 3)):
        uploads = counters["vertex uploads"]
        bpy.data.objects["Light"].location = place
        yield from in_window.until_still()
        uploads = counters["vertex uploads"] - uploads
        shots.append(in_window.camera_frame(view))
        final = yield from in_window.f12(*shots[-1].shape[1::-1])
        errors.append(float(np.abs(shots[-1] - final).mean()))
        in_window.save(f"light {place}.png", np.hstack([shots[-1], final]))
        yield from in_window.until_still()
    in_window.save("window.png", in_window.screen())
    change = float(np.abs(shots[0][:100, :100] - shots[1][:100, :100]).mean())
    return {"errors": errors, "change": change, "uploads": uploads}
