"""What goes wrong with a companion. Blender only prints such an error, and composites blank passes."""

import signal
import sys
from itertools import takewhile
from typing import Any

import bpy

from . import upkeep

_failures: dict[int, str] = {}  # of the latest render, by the artist's scene
_RENDER_OPTIONS = {"-f", "--render-frame", "-a", "--render-anim"}


def pop_up(title: str, message: str, icon: str) -> None:
    context: Any = bpy.context
    manager = context.window_manager
    if not bpy.app.background:
        with context.temp_override(window=manager.windows[0]):
            manager.popup_menu(lambda menu, _: menu.layout.label(text=message), title=title, icon=icon)


def note_failure(rendered: Any, message: str) -> None:
    """Of the engine, in any scene. Call it on the main thread."""
    if upkeep.is_companion(rendered) and (scene := rendered.background_set) and failure_of(scene) != message:
        _failures[scene.session_uid] = message
        pop_up("Penumbra Passes", message, "ERROR")
        if _is_command_line_render():
            # Blender takes it as Ctrl+C: it writes no picture and exits with a failure. Python has no other way.
            signal.raise_signal(signal.SIGINT)


def _is_command_line_render() -> bool:
    """A script that calls the render operator is left to decide for itself."""
    options = takewhile(lambda each: each not in ("--", "-c", "--command"), sys.argv)
    return bool(bpy.app.background and not bpy.app.module and _RENDER_OPTIONS.intersection(options))


def failure_of(scene: Any) -> str:
    return _failures.get(scene.session_uid, "")


def forget_failure(scene: Any) -> None:
    _failures.pop(scene.session_uid, None)
