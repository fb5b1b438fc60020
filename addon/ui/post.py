"""Notices and buttons under the panels of the camera and film effects."""

import textwrap
from typing import Any

import bpy

from ..errors import PenumbraError
from ..formats.lut_files import read_lut
from ..render.post.tone import blender_look
from ..settings.post import Grade, Tone
from ..sync import view_transform
from ..sync.settings import read_settings
from .layout import footers
from .post_operators import OPERATORS

CHARACTER_WIDTH = 7  # pixels, at an interface scale of 1


def _notice(layout: Any, context: Any, text: str, icon: str) -> None:
    """A label does not wrap by itself."""
    room = context.region.width / context.preferences.system.ui_scale - 70
    column = layout.box().column(align=True)
    for index, line in enumerate(textwrap.wrap(text, max(int(room / CHARACTER_WIDTH), 16))):
        column.label(text=line, icon="BLANK1" if index else icon)


def _dof(layout: Any, context: Any) -> None:
    camera = context.scene.camera
    if camera is None or camera.type != "CAMERA":
        _notice(layout, context, "The scene has no camera to focus", "INFO")
        return
    dof = camera.data.dof
    layout.prop(dof, "use_dof", text="Use in Camera")
    column = layout.column()
    column.active = dof.use_dof
    column.prop(dof, "focus_object" if dof.focus_object else "focus_distance")
    column.prop(dof, "aperture_fstop")


def _motion_blur(layout: Any, context: Any) -> None:
    render = context.scene.render
    layout.prop(render, "use_motion_blur", text="Use in Scene")
    column = layout.column()
    column.active = render.use_motion_blur
    column.prop(render, "motion_blur_shutter")
    column.prop(render, "motion_blur_position", text="Position")
    header, body = column.panel("penumbra_shutter_curve", default_closed=True)
    header.label(text="Shutter Curve")
    if body:
        body.template_curve_mapping(render, "motion_blur_shutter_curve")


def _tone(layout: Any, context: Any) -> None:
    try:
        blender_look(read_settings(Tone, context.scene.penumbra.tone))
    except PenumbraError as error:
        _notice(layout, context, str(error), "ERROR")
    if notice := view_transform.stacking_notice(context.scene):
        _notice(layout, context, notice, "ERROR")
        layout.operator("penumbra.take_over_view", text="Set View to Standard")


def _grade(layout: Any, context: Any) -> None:
    scene = context.scene
    grade = read_settings(Grade, scene.penumbra.grade)
    if grade.enabled and grade.lut_file:
        try:
            read_lut(grade.lut_file)
        except PenumbraError as error:
            _notice(layout, context, str(error), "ERROR")
    if grade.enabled and scene.penumbra.tone.curve == "NONE" and view_transform.shapes_the_picture(scene.view_settings):
        view = scene.view_settings.view_transform
        _notice(layout, context, f"The grade comes before the {view} view. Most LUTs are meant to come after", "INFO")
        layout.operator("penumbra.take_over_view")
    column = layout.column(align=True)
    column.operator("penumbra.save_color_cube", icon="RENDER_STILL")
    column.operator("penumbra.read_color_cube", icon="IMPORT")
    layout.operator("penumbra.export_grade", icon="EXPORT")


FOOTERS = {"dof": _dof, "motion_blur": _motion_blur, "tone": _tone, "grade": _grade}


def register() -> None:
    for operator in OPERATORS:
        bpy.utils.register_class(operator)
    footers.update(FOOTERS)


def unregister() -> None:
    for name in FOOTERS:
        del footers[name]
    for operator in reversed(OPERATORS):
        bpy.utils.unregister_class(operator)
