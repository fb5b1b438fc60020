"""Blender's view transform beside our tone curve: only one of the two should shape the picture."""

from typing import Any

import bpy

from ..errors import PenumbraError
from ..settings.post.color import LOOKS, VIEWS

_CURVE_OF_VIEW = {"Standard": "STANDARD"} | {view: curve for curve, view in VIEWS.items()}
_LOOK_OF_LABEL = {look.label: look.name for look in LOOKS} | {"Base Contrast": "NONE", "Medium Contrast": "NONE"}


def working_space() -> str:
    """The linear colour space that the open file renders in."""
    data: Any = bpy.data
    return str(data.colorspace.working_space)


def shapes_the_picture(view: Any) -> bool:
    """Whether `scene.view_settings` does more than encode light for the display."""
    return bool(view.view_transform not in ("Standard", "Raw") or view.look != "None")


def stacking_notice(scene: Any) -> str | None:
    """What to tell the artist if two tone curves are at work."""
    if scene.penumbra.tone.curve == "NONE" or not shapes_the_picture(scene.view_settings):
        return None
    if scene.view_settings.view_transform in ("Standard", "Raw"):
        return f"Blender's look, {scene.view_settings.look}, adds a second tone curve: set the look to None"
    return f"Blender's {scene.view_settings.view_transform} view adds a second tone curve: set the view to Standard"


def as_tone_settings(view: Any) -> tuple[str, str]:
    """The `tone.curve` and `tone.look` that do what the view does."""
    look = view.look.removeprefix(f"{view.view_transform} - ")
    if view.view_transform not in _CURVE_OF_VIEW:
        raise PenumbraError(f"No tone curve does what the view transform {view.view_transform} does")
    if look not in _LOOK_OF_LABEL:
        raise PenumbraError(f"No tone curve has the look {view.look}")
    if view.use_curve_mapping or view.use_white_balance:
        raise PenumbraError("Turn off Curves and White Balance in Color Management: a tone curve cannot take them over")
    return _CURVE_OF_VIEW[view.view_transform], _LOOK_OF_LABEL[look]


def hand_over(scene: Any) -> None:
    """Set the view to Standard. If we have no tone curve yet, ours takes over what the view did."""
    tone, view = scene.penumbra.tone, scene.view_settings
    if tone.curve == "NONE":
        tone.curve, tone.look = as_tone_settings(view)
        tone.exposure = 0
    tone.exposure += view.exposure
    view.view_transform, view.look, view.exposure = "Standard", "None", 0
