"""The buttons under the messages of Not Shown as Intended."""

from typing import Any

import bpy

from ..final import notices
from ..final.view_layer import lacking_passes
from .post_operators import Reporting


class PENUMBRA_OT_match_eevee(Reporting, bpy.types.Operator):
    """Light the scene as EEVEE does without baked probes: the world shines through walls. Turns Indirect Light off"""

    bl_idname = "penumbra.match_eevee"
    bl_label = "Match EEVEE's World Light"
    bl_options = {"UNDO"}

    def run(self, scene: Any) -> str:
        scene.penumbra.gi.enabled = False
        return "Indirect Light is off, so the world reaches everywhere. Tick it under Lighting to go back"


def _turn_off_passes(scene: Any) -> None:
    for layer in scene.view_layers:
        for switch in lacking_passes(layer):
            setattr(layer.cycles, switch, False)


def _add_world(scene: Any) -> None:
    scene.world = scene.world or bpy.data.worlds.new("World")


def _use_perspective(scene: Any) -> None:
    if scene.camera and scene.camera.type == "CAMERA":
        scene.camera.data.type = "PERSP"


# By their labels: the words by which their message is known, and what they do.
EDITS = {
    "Turn Off These Passes": ("passes are not supported", _turn_off_passes),
    "Add a World": ("no light and no world", _add_world),
    "Make It Perspective": ("is drawn in perspective", _use_perspective),
}
# The same for problems that another operator mends.
OPERATORS = {
    "Find Missing Files...": ("could not be loaded", "file.find_missing_files"),
    "Set View to Standard": ("adds a second tone curve", "penumbra.take_over_view"),
    PENUMBRA_OT_match_eevee.bl_label: ("EEVEE lets the world", PENUMBRA_OT_match_eevee.bl_idname),
}


class PENUMBRA_OT_fix_problem(Reporting, bpy.types.Operator):
    """Change the scene so that this message no longer applies"""

    bl_idname = "penumbra.fix_problem"
    bl_label = "Fix"
    bl_options = {"UNDO", "INTERNAL"}
    __annotations__ = {"fix": bpy.props.EnumProperty(items=[(label, label, "") for label in EDITS])}

    def run(self: Any, scene: Any) -> str:
        words, edit = EDITS[self.fix]
        edit(scene)
        notices.publish(scene, tuple(message for message in notices.of(scene) if words not in message))
        return "Done"


def label_for(message: str) -> str | None:
    return next((label for label, (words, _) in (EDITS | OPERATORS).items() if words in message), None)


def draw_fix(layout: Any, message: str) -> None:
    label = label_for(message)
    if label in EDITS:
        layout.operator(PENUMBRA_OT_fix_problem.bl_idname, text=label).fix = label
    elif label:
        layout.operator(OPERATORS[label][1], text=label)


CLASSES = (PENUMBRA_OT_match_eevee, PENUMBRA_OT_fix_problem)
