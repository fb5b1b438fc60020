"""Notices and buttons under the panels of the camera and film effects."""

from functools import partial
from typing import Any

import bpy

from ..errors import PenumbraError
from ..formats.lut_files import read_lut
from ..render.post.tone import blender_look
from ..settings.post import Grade, Tone
from ..sync import view_transform
from ..sync.settings import read_settings
from .layout import conditions, draw_notice, footers, leads, switches
from .post_operators import OPERATORS, Reporting

SWITCHED = ("dof", "motion_blur")


def _blenders_switch(scene: Any, section: str) -> tuple[Any, str]:
    """The owner and the name of the property by which Blender asks for this effect. There may be no owner."""
    if section == "motion_blur":
        return scene.render, "use_motion_blur"
    return scene.camera.data.dof if scene.camera and scene.camera.type == "CAMERA" else None, "use_dof"


def is_acting(section: str, scene: Any) -> bool:
    owner, name = _blenders_switch(scene, section)
    return bool(owner and getattr(owner, name) and getattr(scene.penumbra, section).enabled)


class PENUMBRA_OT_turn_on(Reporting, bpy.types.Operator):
    """Turn the effect on"""

    bl_idname = "penumbra.turn_on"
    bl_label = "Turn On"
    bl_options = {"UNDO", "INTERNAL"}
    __annotations__ = {"section": bpy.props.EnumProperty(items=[(name, name, "") for name in SWITCHED])}

    def run(self: Any, scene: Any) -> str:
        owner, name = _blenders_switch(scene, self.section)
        if owner is None:
            raise PenumbraError("The scene has no camera to focus")
        setattr(owner, name, True)
        getattr(scene.penumbra, self.section).enabled = True
        return "Turned on"


def _switch(section: str, layout: Any, context: Any) -> None:
    """Blender's own checkbox, which can be animated. Where a script has turned ours off, one that sets both."""
    owner, name = _blenders_switch(context.scene, section)
    if owner and getattr(context.scene.penumbra, section).enabled:
        layout.prop(owner, name, text="")
    else:
        layout.operator(PENUMBRA_OT_turn_on.bl_idname, text="", icon="CHECKBOX_DEHLT", emboss=False).section = section


def _dof(layout: Any, context: Any) -> None:
    dof, _ = _blenders_switch(context.scene, "dof")
    if dof is None:
        draw_notice(layout, context, "The scene has no camera to focus", "INFO")
        return
    layout.prop(dof, "focus_object")
    if not dof.focus_object:
        layout.prop(dof, "focus_distance")
    layout.prop(dof, "aperture_fstop")


def _motion_blur(layout: Any, context: Any) -> None:
    layout.prop(context.scene.render, "motion_blur_shutter")
    layout.prop(context.scene.render, "motion_blur_position", text="Position")


def _shutter_curve(layout: Any, context: Any) -> None:
    scene = context.scene
    column = layout.column()
    column.active = is_acting("motion_blur", scene)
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
    for operator in (*OPERATORS, PENUMBRA_OT_turn_on):
        bpy.utils.register_class(operator)
    for name in SWITCHED:
        switches[name], conditions[name] = partial(_switch, name), partial(is_acting, name)
    leads.update(LEADS)
    footers.update(FOOTERS)


def unregister() -> None:
    for name in SWITCHED:
        del switches[name], conditions[name]
    for name in LEADS:
        del leads[name]
    for name in FOOTERS:
        del footers[name]
    for operator in (PENUMBRA_OT_turn_on, *reversed(OPERATORS)):
        bpy.utils.unregister_class(operator)
