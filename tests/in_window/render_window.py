"""F12 as it is out of the box, in a window of its own, and a script's render that blocks."""

import bpy
import OpenImageIO as oiio

from support import artist, in_window, keyboard


def result():
    path = in_window.FOLDER / f"{len(list(in_window.FOLDER.iterdir()))}.png"  # OpenImageIO remembers files by name
    bpy.data.images["Render Result"].save_render(str(path))
    return oiio.ImageBuf(str(path)).get_pixels(oiio.FLOAT)[..., :3]


def start(samples):
    bpy.context.scene.penumbra.sampling.render = samples
    yield from artist.start_render()


def close_window(index):
    with bpy.context.temp_override(window=bpy.context.window_manager.windows[index]):
        bpy.ops.wm.window_close()


def steps():
    artist.build_scene()
    bpy.context.scene.penumbra.sampling.render = 48
    yield
    bpy.ops.render.render()
    blocking = result()

    artist.operate(bpy.ops.wm.window_new)
    yield 0.5
    yield from start(48)
    close_window(1)
    yield from artist.until_rendered()
    closed = result()

    yield from start(4096)
    close_window(1)  # now the render's own, for which Blender stops the render
    yield from artist.until_rendered()

    cancelled = []
    bpy.app.handlers.render_cancel.append(lambda *_: cancelled.append(True))
    yield from start(4096)
    keyboard.press(keyboard.ESCAPE)
    yield from artist.until_rendered()
    return {
        "contrast": float(blocking.std()),
        "closed": float(abs(closed - blocking).max()),
        "stopped": float(abs(result() - blocking).mean()),
        "cancelled": bool(cancelled),
    }
