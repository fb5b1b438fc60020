"""Not Shown as Intended: what a check of the scene, the viewport or the latest render found."""

from typing import Any

import bpy

from .. import device
from ..final import notices
from ..final.grouping import Group, grouped
from ..sync import eevee, view_transform
from ..sync.scene import SceneSync
from . import fixes
from .layout import draw_notice
from .post_operators import Reporting

MAX_SHOWN = 40
HIDDEN_WORLD = (
    "This file was made for EEVEE, and will be darker here. EEVEE lets the world shine through walls and ceilings; "
    "in Penumbra, as in Cycles, they block it"
)

# By the session_uid of each scene that was saved with EEVEE: whether it relies on that. None until it is measured.
_from_eevee: dict[int, bool | None] = {}


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _note_eevee_scenes(*_: Any) -> None:
    _from_eevee.clear()
    data: Any = bpy.data
    if data.filepath:  # the startup file was not made for any engine
        _from_eevee.update({it.session_uid: None for it in data.scenes if it.render.engine == "BLENDER_EEVEE"})


def _measure_world() -> None:
    context: Any = bpy.context
    if context.scene.session_uid in _from_eevee:
        _from_eevee[context.scene.session_uid] = False  # so that a failure is not tried at every redraw
        _from_eevee[context.scene.session_uid] = eevee.relies_on_open_world(context.evaluated_depsgraph_get())
        for area in (area for window in context.window_manager.windows for area in window.screen.areas):
            area.tag_redraw()


def problems_of(scene: Any) -> list[Group]:
    messages = [each for each in notices.of(scene) if "second tone curve" not in each]
    messages.extend(filter(None, [view_transform.stacking_notice(scene)]))  # this one is known at any time
    gi = scene.penumbra.gi
    if _from_eevee.get(scene.session_uid) and gi.enabled and gi.method != "NONE":
        messages.insert(0, HIDDEN_WORLD)
    return grouped(messages)


class PENUMBRA_OT_check_scene(Reporting, bpy.types.Operator):
    """List what Penumbra cannot show as intended, without rendering. It sees the objects that the viewport has"""

    bl_idname = "penumbra.check_scene"
    bl_label = "Check Scene"

    def run(self, scene: Any) -> str:
        context: Any = bpy.context
        if bpy.app.background:
            device.ensure_context()
        synced = SceneSync().update(context.evaluated_depsgraph_get(), is_shown=lambda obj: not obj.hide_render)
        notices.publish(scene, (*synced.warnings, *notices.about_settings(scene, scene.camera, context.view_layer)))
        _measure_world()
        count = len(problems_of(scene))
        return f"Not shown as intended: {count}" if count else "Nothing was found that Penumbra cannot show"


def draw_problems(layout: Any, context: Any) -> None:
    is_unmeasured = _from_eevee.get(context.scene.session_uid, False) is None
    if is_unmeasured and context.engine == "PENUMBRA" and not bpy.app.timers.is_registered(_measure_world):
        bpy.app.timers.register(_measure_world)  # a panel may not evaluate the scene while it draws
    layout.operator(PENUMBRA_OT_check_scene.bl_idname, icon="VIEWZOOM")
    if not (problems := problems_of(context.scene)):
        return
    header, body = layout.panel("PENUMBRA_notices")
    header.label(text=f"Not Shown as Intended ({len(problems)})", icon="ERROR")
    for problem in problems[:MAX_SHOWN] if body else ():
        column = body.column(align=True)
        draw_notice(column, context, problem.text)
        fixes.draw_fix(column, problem.text)
    if body and len(problems) > MAX_SHOWN:
        body.label(text=f"{len(problems) - MAX_SHOWN} more: render, and see the Info editor")


_register, _unregister = bpy.utils.register_classes_factory((*fixes.CLASSES, PENUMBRA_OT_check_scene))


def register() -> None:
    _register()
    bpy.app.handlers.load_post.append(_note_eevee_scenes)


def unregister() -> None:
    bpy.app.handlers.load_post.remove(_note_eevee_scenes)
    if bpy.app.timers.is_registered(_measure_world):
        bpy.app.timers.unregister(_measure_world)
    _unregister()
