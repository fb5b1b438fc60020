"""Keeps the artist out of companions when a scene is deleted.

Blender counts a companion as a scene like any other: it lets the artist's only scene be deleted, and shows the nearest
scene in its place.
"""

from typing import Any

import bpy

from . import messages, upkeep

_DELETING_OPERATORS = ("SCENE_OT_delete", "OUTLINER_OT_delete", "OUTLINER_OT_scene_operation")
REFUSAL = "The only scene of a file cannot be deleted, so it is back"


def _own_scenes() -> list[Any]:
    return [scene for scene in bpy.data.scenes if scene.is_editable and not upkeep.is_companion(scene)]


def undo_if_no_scene_is_left() -> None:
    """From a timer only: undoing frees all data."""
    context: Any = bpy.context
    undo: Any = bpy.ops.ed.undo
    manager = context.window_manager
    if _own_scenes() or not manager.operators or manager.operators[-1].bl_idname not in _DELETING_OPERATORS:
        return
    with context.temp_override(window=manager.windows[0]):
        if undo.poll():
            undo()
    if _own_scenes():
        messages.pop_up("Delete Scene", REFUSAL, "INFO")


def leave_companions() -> None:
    """If only companions are left, as after a script's deletion, the file gets an empty scene."""
    if not upkeep.companions():
        return
    home = next(iter(_own_scenes()), None) or bpy.data.scenes.new("Scene")
    for manager in bpy.data.window_managers:
        for window in manager.windows:
            if upkeep.is_companion(window.scene):
                window.scene = home
