"""A seeded random working session. Now and then the viewports must equal fresh ones, and at the end F12."""

import os
import time
from random import Random

import bpy
import numpy as np

from support import artist, in_window

STEPS = int(os.environ.get("PENUMBRA_SESSION_STEPS", "500"))
SEED = int(os.environ.get("PENUMBRA_SESSION_SEED", "1"))
STEPS_PER_CHECK = 20
WEIGHTS = {
    "undo": 12,
    "redo": 6,
    "escape": 1,
    "load_file": 1,
    "load_file_in_mid_frame": 1,
    "disable_and_enable": 1,
    "f12": 2,
}
USUAL_WEIGHT = 3
KEEP_HISTORY = {"undo", "redo", "delete_and_undo", "paint_and_undo", "sculpt", "paint"}


def shots():
    yield from in_window.until_drawn()
    return np.hstack([in_window.screen(in_window.region(view))[30:-60, 4:-20] for view in artist.views()])


def perform(name, random):
    print(f"{time.process_time():.1f} s:", name, flush=True)
    yield from artist.ACTIONS[name](random) or ()
    if name not in KEEP_HISTORY:
        artist.operate(bpy.ops.ed.undo_push, message=name)
    yield


def staleness(label):
    """Leaving Rendered frees a viewport's engine, and with it all that it remembers."""
    kept = yield from shots()
    for view in artist.views():
        view.spaces[0].shading.type = "WIREFRAME"
        view.spaces[0].shading.type = "RENDERED"
    fresh = yield from shots()
    difference = float(np.abs(kept - fresh).max())
    if difference > 0.02:
        in_window.save(f"stale {label}.png", np.vstack([kept, fresh]))
        print("stale:", label, difference, flush=True)
    return difference, fresh


def steps():
    random, preferences = Random(SEED), bpy.context.preferences
    preferences.view.render_display_type, preferences.view.smooth_view = "NONE", 0
    artist.build_scene()
    bpy.ops.wm.save_as_mainfile(filepath=str(in_window.FOLDER / "first.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(in_window.FOLDER / "first.blend"))  # undo stops here
    yield
    artist.show_rendered()
    before = yield from shots()
    differences, changes = {}, {}
    for name in artist.ACTIONS:
        yield from perform(name, random)
        differences[name], after = yield from staleness(name)
        changes[name] = float(np.abs(after - before).max()) if after.shape == before.shape else 1.0
        before = after
    weights = [WEIGHTS.get(name, USUAL_WEIGHT) for name in artist.ACTIONS]
    for step, name in enumerate(random.choices(list(artist.ACTIONS), weights, k=STEPS), start=1):
        yield from perform(name, random)
        if step % STEPS_PER_CHECK == 0:
            differences[f"step {step}"], _ = yield from staleness(f"step {step}")

    if len(artist.views()) > 1:
        yield from perform("second_viewport", random)
    if artist.views()[0].spaces[0].local_view:
        yield from perform("local_view", random)
    bpy.context.scene.render.preview_pixel_size = "1"
    yield from in_window.until_drawn()
    shown = in_window.camera_frame(artist.views()[0])
    final = yield from in_window.f12(*shown.shape[1::-1])
    in_window.save("last.png", np.hstack([shown, final]))
    return {"differences": differences, "changes": changes, "from F12": float(np.abs(shown - final).mean())}
