"""The half of a window test that runs inside the real Blender.

A script has a generator `steps()`. Each `yield` lets Blender redraw, for the seconds yielded if any; what it returns
goes back to the test as JSON.
"""

import json
import os
import runpy
import struct
import sys
import time
import traceback
from pathlib import Path

import bpy
import numpy as np
import OpenImageIO as oiio
from bpy_extras.view3d_utils import location_3d_to_region_2d

from support import stage

FOLDER = Path(os.environ["PENUMBRA_FOLDER"])
MODULE = "bl_ext.user_default.penumbra"


def run():
    bpy.context.preferences.view.show_splash = False
    steps = runpy.run_path(os.environ["PENUMBRA_STEPS"])["steps"]()

    def advance():
        try:
            return next(steps) or 0.05
        except StopIteration as finished:
            (FOLDER / "result.json").write_text(json.dumps(finished.value))
        except Exception:
            traceback.print_exc()
            save("failure.png", screen())
            os._exit(1)  # quitting would wait for a render that is still running
        bpy.ops.wm.quit_blender()
        return None

    bpy.app.timers.register(advance, first_interval=0.5, persistent=True)


def module(name):
    return sys.modules[f"{MODULE}.addon.{name}"]


def window():
    return bpy.context.window_manager.windows[0]


def area(kind="VIEW_3D"):
    return next(each for each in window().screen.areas if each.type == kind)


def region(of):
    return next(each for each in of.regions if each.type == "WINDOW")


def inside(of):
    """A context for operators that belong to this area."""
    return bpy.context.temp_override(window=window(), area=of, region=region(of))


def screen(part=None):
    """What the screen shows, as RGB from 0 to 1 with the top row first; only one region or area if given."""
    data = (FOLDER / "Xvfb_screen0").read_bytes()
    header = struct.unpack(">25I", data[:100])
    width, height, stride, colors = header[4], header[5], header[12], header[19]
    rows = np.frombuffer(data, np.uint8, height * stride, header[0] + 12 * colors).reshape(height, -1, 4)
    pixels = rows[:, :width, 2::-1] / 255
    return pixels[height - part.y - part.height : height - part.y, part.x : part.x + part.width] if part else pixels


def save(name, pixels):
    oiio.ImageBuf(np.ascontiguousarray(pixels, dtype=np.float32)).write(str(FOLDER / name), "uint8")


def until_still(quiet_seconds=1.5, most_seconds=240):
    """Use with `yield from`: waits until Penumbra has stopped drawing."""
    counters = sys.modules[f"{MODULE}.addon.device"].counters
    start, seen, quiet_steps = time.monotonic(), None, 0
    while quiet_steps * 0.25 < quiet_seconds:
        assert time.monotonic() - start < most_seconds, "the viewport never came to rest"
        yield 0.25
        quiet_steps = quiet_steps + 1 if counters["draw calls"] == seen else 0
        seen = counters["draw calls"]


def until_drawn():
    """Use with `yield from`: a quicker `until_still`, for viewports that draw at every turn until they are done."""
    counters, seen, quiet_turns = sys.modules[f"{MODULE}.addon.device"].counters, None, 0
    while quiet_turns < 3:
        yield 0.03
        quiet_turns = quiet_turns + 1 if counters["draw calls"] == seen else 0
        seen = counters["draw calls"]


def camera_frame(view):
    """The screen's pixels within the camera's frame."""
    scene, part = bpy.context.scene, region(view)
    corners = [scene.camera.matrix_world @ each for each in scene.camera.data.view_frame(scene=scene)]
    points = np.array([location_3d_to_region_2d(part, view.spaces[0].region_3d, each) for each in corners])
    (left, bottom), (right, top) = points.min(axis=0).round().astype(int), points.max(axis=0).round().astype(int)
    return screen(part)[part.height - top : part.height - bottom, left:right]


def f12(width, height):
    """Use with `yield from`: renders on Blender's render thread, and returns the picture as it is displayed."""
    stage.resize(width, height)
    with inside(area()):
        bpy.ops.render.render("INVOKE_DEFAULT")
    yield 0.5
    while bpy.app.is_job_running("RENDER"):
        yield 0.25
    path = str(FOLDER / "f12.png")
    bpy.data.images["Render Result"].save_render(path)
    buffer = oiio.ImageBuf(path)
    pixels = buffer.get_pixels(oiio.FLOAT)[..., :3]
    (FOLDER / "f12.png").unlink()
    return pixels
