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
        bpy.ops.wm.quit_blender()
        return None

    bpy.app.timers.register(advance, first_interval=0.5, persistent=True)


def area(kind="VIEW_3D"):
    return next(each for each in bpy.context.window_manager.windows[0].screen.areas if each.type == kind)


def region(of):
    return next(each for each in of.regions if each.type == "WINDOW")


def inside(of):
    """A context for operators that belong to this area."""
    return bpy.context.temp_override(window=bpy.context.window_manager.windows[0], area=of, region=region(of))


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
