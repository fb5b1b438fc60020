"""Compares the viewport compositor, which works in half floats, with the same nodes in full floats."""

import sys

import bpy
import numpy as np

from support import in_window, stage


def settled(view):
    shot = None
    for _ in range(120):
        yield 2
        shot, before = in_window.screen(in_window.region(view)), shot
        if before is not None and np.array_equal(shot, before):
            break
    return shot


def steps():
    scene, view, result = bpy.context.scene, in_window.area(), {}
    wiring = sys.modules[f"{in_window.MODULE}.nodes"].wiring
    stage.plane(8, at=(0, 0, -1))
    scene.eevee.taa_samples, scene.eevee.use_shadows = 1, False
    space = view.spaces[0]
    space.region_3d.view_perspective, space.region_3d.view_camera_zoom = "CAMERA", -12
    space.overlay.show_overlays = space.show_gizmo = False
    space.shading.type = "RENDERED"
    yield 5
    plain = yield from settled(view)
    tree = wiring.scene_tree(scene)
    node = wiring.set_up_pipeline(tree, scene)
    wiring.link_passes(node, scene)
    for name in ("Occlusion", "Reflections", "Outline", "Fog", "Depth of Field", "Flare", "Grade"):
        node.inputs[name].default_value = True
    node.inputs["Grain"].default_value, scene.camera.data.dof.aperture_fstop = False, 0.5
    space.shading.use_compositor = "ALWAYS"
    half = yield from settled(view)
    scene.render.compositor_precision = "FULL"
    full = yield from settled(view)
    in_window.save("viewport.png", np.vstack([half, full]))
    result["effect"], result["half against full"] = (float(abs(each - full).mean()) for each in (plain, half))
    passes = tree.nodes.new("CompositorNodePenumbraPasses")
    tree.links.new(passes.outputs["Shadow"], tree.nodes["Group Output"].inputs[0])
    neutral = yield from settled(view)
    result["shadow pass"] = float(neutral[len(neutral) // 2, neutral.shape[1] // 2].min())
    return result
