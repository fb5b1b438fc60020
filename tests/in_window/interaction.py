"""Orbits and drags with the mouse, and counts what the viewport does for it."""

import sys

import bpy
import numpy as np

from support import in_window, stage


def module(name):
    return sys.modules[f"{in_window.MODULE}.addon.{name}"]


def gesture(view, start, end, stride):
    """Use with `yield from`: `start` and `end` are events, between which the mouse moves. Returns the work done."""
    region, window, counters = in_window.region(view), in_window.window(), module("device").counters
    x, y = region.x + region.width // 2 + 40, region.y + region.height // 2
    for event in (("MOUSEMOVE", "NOTHING"), start):
        window.event_simulate(*event, x=x, y=y)
        yield
    for step in range(14):
        if step == 4:  # by now the gesture is under way
            before = counters.copy()
        x += stride
        window.event_simulate("MOUSEMOVE", "NOTHING", x=x, y=y)
        yield 0.01
        yield 0.01
    work = counters - before
    in_window.save(f"during {start[0]}.png", in_window.screen(region))
    window.event_simulate(*end, x=x, y=y)
    yield
    return work


def steps():
    scene, view = bpy.context.scene, in_window.area()
    scene.render.engine, scene.render.preview_pixel_size, scene.penumbra.quality = "PENUMBRA", "2", "DRAFT"
    stage.plane(30, stage.principled((0.2, 0.5, 0.3)), at=(0, 0, -1))
    bpy.ops.object.select_all(action="DESELECT")
    bpy.data.objects["Cube"].select_set(True)
    space = view.spaces[0]
    space.overlay.show_overlays = space.show_gizmo = False
    space.shading.type = "RENDERED"
    yield from in_window.until_still()

    result = {"orbit": (yield from gesture(view, ("MIDDLEMOUSE", "PRESS"), ("MIDDLEMOUSE", "RELEASE"), 2))}
    drags = module("viewport.drags")
    pause, drags.PAUSE_SECONDS = drags.PAUSE_SECONDS, 1e6  # however slow the machine is
    result["drag"] = yield from gesture(view, ("G", "PRESS"), ("RET", "PRESS"), 10)
    drags.PAUSE_SECONDS = pause
    yield from in_window.until_still()
    rested = in_window.screen(in_window.region(view))

    redraws = []
    handler = bpy.types.SpaceView3D.draw_handler_add(lambda: redraws.append(1), (), "WINDOW", "POST_VIEW")
    yield 2.0
    bpy.types.SpaceView3D.draw_handler_remove(handler, "WINDOW")

    space.shading.type = "SOLID"
    yield 0.5
    space.shading.type = "RENDERED"
    yield from in_window.until_still()
    fresh = in_window.screen(in_window.region(view))
    in_window.save("rested and fresh.png", np.hstack([rested, fresh]))
    moved = bpy.data.objects["Cube"].location.length
    return result | {"redraws at rest": len(redraws), "moved": moved, "error": float(np.abs(rested - fresh).mean())}
