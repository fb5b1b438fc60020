"""Notices and buttons under the panels of the camera and film effects."""

from typing import Any

import bpy

from ..errors import PenumbraError
from ..formats.lut_files import read_lut
from ..render.post.tone import blender_look
from ..settings.post import Grade, Tone
from ..sync import view_transform
from ..sync.settings import read_settings
from .layout import draw_notice, footers, leads
from .post_operators import OPERATORS


def _dof(layout: Any, context: Any) -> None:
    camera = context.scene.camera
    if camera is None or camera.type != "CAMERA":
        draw_notice(layout, context, "The scene has no camera to focus", "INFO")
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


def _shutter_curve(layout: Any, context: Any) -> None:
    scene = context.scene
    column = layout.column()
    column.active = scene.penumbra.motion_blur.enabled and scene.render.use_motion_blur
    header, body = column.panel("penumbra_shutter_curve", default_closed=True)
    header.label(text="Shutter Curve")
    if body:
        body.template_curve_mapping(scene.render, "motion_blur_shutter_curve")


def _tone(layout: Any, context: Any) -> None:
    try:
        blender_look(read_settings(Tone, context.scene.penumbra.tone))
    except PenumbraError as error:
        draw_notice(layout, context, str(error), "ERROR")
    if notice := view_transform.stacking_notice(context.scene):
        draw_notice(layout, context, notice, "ERROR")
        layout.operator("penumbra.take_over_view", text="Set View to Standard")


def _grade(layout: Any, context: Any) -> None:
    scene = context.scene
    grade = read_settings(Grade, scene.penumbra.grade)
    if grade.enabled and grade.lut_file:
        try:
            read_lut(grade.lut_file)
        except PenumbraError as error:
            draw_notice(layout, context, str(error), "ERROR")
    if grade.enabled and scene.penumbra.tone.curve == "NONE" and view_transform.shapes_the_picture(scene.view_settings):
        view = scene.view_settings.view_transform
        draw_notice(
            layout, context, f"The grade comes before the {view} view. Most LUTs are meant to come after", "INFO"
        )
        layout.operator("penumbra.take_over_view")
    column = layout.column(align=True)
    column.operator("penumbra.save_color_cube", icon="RENDER_STILL")
    column.operator("penumbra.read_color_cube", icon="IMPORT")
    layout.operator("penumbra.export_grade", icon="EXPORT")


LEADS = {"dof": _dof, "motion_blur": _motion_blur}
FOOTERS = {"motion_blur": _shutter_curve, "tone": _tone, "grade": _grade}


def register() -> None:
    for operator in OPERATORS:
        bpy.utils.register_class(operator)
    leads.update(LEADS)
    footers.update(FOOTERS)


def unregister() -> None:
    for name in LEADS:
        del leads[name]
    for name in FOOTERS:
        del footers[name]
    for operator in reversed(OPERATORS):
        bpy.utils.unregister_class(operator)
