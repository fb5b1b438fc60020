"""Disables the extension at the worst moments: in a frame, an animation and a preview, and under a live viewport."""

import bpy
import addon_utils
import numpy as np

from support import artist, in_window, stage


def enable():
    addon_utils.enable(in_window.MODULE)
    bpy.context.scene.render.engine = "PENUMBRA"


def interrupt(waits, **options):
    """Returns how the render ended."""
    scene, handlers, ends = bpy.context.scene, bpy.app.handlers, []
    scene.penumbra.sampling.render = 4096
    handlers.render_cancel.append(lambda *_: ends.append("cancelled"))
    handlers.render_complete.append(lambda *_: ends.append("completed"))
    yield from artist.start_render(**options)
    assert bpy.types.RenderEngine.bl_rna_get_subclass_py("PENUMBRA")
    addon_utils.disable(in_window.MODULE)
    if waits:
        yield from artist.until_rendered()
        yield 0.5
        assert bpy.types.RenderEngine.bl_rna_get_subclass_py("PENUMBRA") is None
    enable()
    yield from artist.until_rendered()
    handlers.render_cancel.pop(), handlers.render_complete.pop()
    scene.penumbra.sampling.render = 1
    return ends


def steps():
    bpy.context.preferences.view.render_display_type = "NONE"
    artist.build_scene()
    before = yield from in_window.f12(96, 64)
    ends = {"frame": (yield from interrupt(waits=True))}
    ends["frame, enabled again at once"] = yield from interrupt(waits=False)

    stage.assign(bpy.context.scene.render, filepath=str(in_window.FOLDER / "frames/#"), use_persistent_data=True)
    ends["animation"] = yield from interrupt(waits=True, animation=True)
    bpy.context.scene.frame_current = 1

    stage.principled().asset_generate_preview()
    while not bpy.app.is_job_running("RENDER_PREVIEW"):
        yield 0.01
    for _ in range(20):
        yield 0.1
        addon_utils.disable(in_window.MODULE)
        enable()  # at once, or Blender would spend seconds drawing with EEVEE
        artist.show_rendered()
    after = yield from in_window.f12(96, 64)
    return {"ends": ends, "contrast": float(before.std()), "difference": float(np.abs(after - before).max())}
