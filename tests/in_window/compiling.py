"""The wait for shaders in F12, and a playblast."""

import bpy

from support import artist, in_window, keyboard


def steps():
    artist.build_scene()
    artist.views()[0].spaces[0].shading.type = "SOLID"  # or it would compile them first
    bpy.context.scene.penumbra.sampling.render = 16
    bpy.context.scene.penumbra.gi.method = "VOXEL"  # which has many shaders
    in_window.module("render.gradual").SHORT_SECONDS = 0
    texts, cancelled = [], []
    bpy.app.handlers.render_stats.append(lambda text, *_: texts.append(text))
    bpy.app.handlers.render_cancel.append(lambda *_: cancelled.append(True))
    yield
    artist.operate(bpy.ops.render.render, "INVOKE_DEFAULT")
    while bpy.app.is_job_running("RENDER") and not any("Compiling shaders" in each for each in texts):
        yield 0.01
    keyboard.press(keyboard.ESCAPE)
    yield from artist.until_rendered()
    result = {"texts": list(texts), "cancelled": bool(cancelled)}

    scene = bpy.context.scene
    scene.penumbra.gi.method = "NONE"
    scene.frame_end, scene.render.filepath = 2, f"{in_window.FOLDER}/shot_#"
    bpy.context.preferences.view.render_display_type = "NONE"
    yield
    artist.operate(bpy.ops.penumbra.playblast, "INVOKE_DEFAULT")
    yield 0.5
    yield from artist.until_rendered()
    yield 1
    return result | {"scenes": len(bpy.data.scenes), "quality": scene.penumbra.quality}
