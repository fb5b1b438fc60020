"""A glowing box in red and cyan stereo: where each eye sees it, in the Rendered viewport and in F12."""

import bpy
import numpy as np
import OpenImageIO as oiio

from support import artist, in_window, stage


def offset(channel):
    """Of the box from the centre, in pixels."""
    return float(np.nonzero(channel > 0.76)[1].mean() + 0.5 - channel.shape[1] / 2)


def steps():
    scene = bpy.context.scene
    bpy.context.preferences.view.render_display_type = "NONE"
    bpy.data.batch_remove(list(bpy.data.objects))
    stage.resize(320, 180)
    stage.box((0, 0, 0), surface=stage.emission(strength=2))
    stage.assign(stage.camera((0, -7, 0)).data.stereo, interocular_distance=0.5, convergence_distance=3)
    stage.assign(scene.render, engine="PENUMBRA", preview_pixel_size="2")
    stage.assign(scene.penumbra.sampling, viewport=4, render=4)
    scene.penumbra.gi.method = "NONE"
    artist.show_rendered()
    yield from in_window.until_drawn()
    view = in_window.area()
    width, scene.render.use_multiview = in_window.camera_frame(view).shape[1], True
    yield from in_window.until_still()
    shown = in_window.screen(in_window.region(view))[200:-200]
    in_window.save("viewport.png", in_window.screen())
    view.spaces[0].shading.type, view.spaces[0].shading.penumbra.enabled = "SOLID", True
    yield from in_window.until_still()  # the overlay too

    scene.frame_end, scene.render.filepath = 1, str(in_window.FOLDER / "#")
    artist.operate(bpy.ops.render.render, "INVOKE_DEFAULT", animation=True)
    yield 0.5
    yield from artist.until_rendered()
    eyes = [oiio.ImageBuf(str(in_window.FOLDER / f"1_{eye}.png")).get_pixels(oiio.FLOAT)[..., 0] for eye in "LR"]
    return {"viewport": [offset(shown[..., eye]) / width for eye in (0, 1)], "F12": [offset(it) / 320 for it in eyes]}
