"""The companion scene, through which the Penumbra Passes node brings our passes into another engine's render.

Its background set is the artist's scene, and it has our engine. Blender renders it at the artist's size and frame
because a Render Layers node names it. Each view layer that a node asks for has one.
"""

from typing import Any

import bpy

from . import deletion, messages, mirror, upkeep

DELAY = 0.1  # seconds in which changes are gathered

_is_refreshing = False


def refresh(scene: Any = None) -> None:
    """Make, update and remove companions, as the file's Passes nodes need. A node that scenes share serves `scene`."""
    global _is_refreshing
    _is_refreshing = True
    try:
        deletion.leave_companions()
        upkeep.refresh(scene or bpy.context.scene)
    finally:
        _is_refreshing = False


def _refresh_when_idle() -> float | None:
    """F12 calls its handlers from the render thread, so the main thread leaves companions alone until it ends."""
    if bpy.app.is_job_running("RENDER"):
        return 1.0
    deletion.undo_if_no_scene_is_left()
    refresh()
    return None


def schedule() -> None:
    """Refresh soon. Blender does not allow it inside its updates of nodes and of the dependency graph."""
    if not (_is_refreshing or bpy.app.timers.is_registered(_refresh_when_idle)):
        bpy.app.timers.register(_refresh_when_idle, first_interval=DELAY)


def _on_change(scene: Any, *_: Any) -> None:
    for companion in upkeep.companions():
        schedule()
        camera = (companion.background_set or scene).camera
        if companion.camera is None and camera:  # Blender asks for one before it calls any handler of a render
            companion.camera = camera


def _on_file(*_: Any) -> None:
    if not bpy.app.is_job_running("RENDER"):
        refresh()


def _on_render(scene: Any, *_: Any) -> None:
    messages.forget_failure(scene)
    refresh(scene)


def _on_frame(scene: Any, *_: Any) -> None:
    """By now the scene has this frame's animated values."""
    for companion in upkeep.companions():
        if companion.background_set == scene:
            mirror.follow(scene, companion)


HANDLERS = {
    "depsgraph_update_post": _on_change,
    "undo_post": _on_change,
    "redo_post": _on_change,
    "load_post": _on_file,
    "save_pre": _on_file,
    "render_init": _on_render,
    "render_pre": _on_frame,
}


def register() -> None:
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).append(bpy.app.handlers.persistent(handler))


def unregister() -> None:
    for name, handler in HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
    if bpy.app.timers.is_registered(_refresh_when_idle):
        bpy.app.timers.unregister(_refresh_when_idle)
