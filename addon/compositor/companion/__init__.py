"""The companion scene, through which the Penumbra Passes node brings our passes into another engine's render.

It is empty but for its background set, which is the artist's scene, and has our engine. Blender renders it at the
artist's size and frame because a Render Layers node names it.
"""

import threading
from typing import Any

import bpy

from . import mirror, upkeep

DELAY = 0.1  # seconds in which changes are gathered

_busy = threading.Lock()  # F12 calls its handlers from the render thread


def refresh() -> None:
    """Make, update and remove companions, as the file's Passes nodes need."""
    with _busy:
        upkeep.refresh()


def _refresh_when_idle() -> float | None:
    if bpy.app.is_job_running("RENDER"):
        return 1.0
    refresh()
    return None


def schedule() -> None:
    """Refresh soon. Blender does not allow it inside its updates of nodes and of the dependency graph."""
    if not (_busy.locked() or bpy.app.timers.is_registered(_refresh_when_idle)):
        bpy.app.timers.register(_refresh_when_idle, first_interval=DELAY)


def _on_change(*_: Any) -> None:
    if upkeep.companions():
        schedule()


def _on_milestone(*_: Any) -> None:
    refresh()


def _on_frame(scene: Any, *_: Any) -> None:
    """By now the scene has this frame's animated values."""
    with _busy:
        for companion in upkeep.companions():
            if companion.background_set == scene:
                mirror.follow(scene, companion)


HANDLERS = {
    "depsgraph_update_post": _on_change,
    "undo_post": _on_change,
    "redo_post": _on_change,
    "load_post": _on_milestone,
    "save_pre": _on_milestone,
    "render_init": _on_milestone,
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
