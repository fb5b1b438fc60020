"""Renders the frame range in Draft. Blender's own playblast cannot draw with an add-on's engine.

It renders a linked copy of the scene, so the scene's own settings are never touched.
"""

import re
from typing import Any

import bpy

from .layout import ENGINE

FOLDER = "playblast"
COPY_MARK = "penumbra_playblast"
VIEW_MENU: Any = bpy.types.VIEW3D_MT_view
WATCH_SECONDS = 0.25  # between looks for the end of the render


def playblast_path(output_path: str) -> str:
    """In a folder of its own, where it cannot overwrite finished frames."""
    return re.sub(r"[^/\\]*$", lambda name: f"{FOLDER}/{name[0]}", output_path, count=1)


def _shows_lines(context: Any) -> bool:
    """Whether the overlay of this viewport, or else of any in the window, draws ink."""
    areas = [context.area] if context.area and context.area.type == "VIEW_3D" else getattr(context.screen, "areas", ())
    overlays = [area.spaces.active.shading.penumbra for area in areas if area.type == "VIEW_3D"]
    return any(each.enabled and each.mode == "EFFECTS" and each.lines for each in overlays)


def _draft_copy(context: Any) -> Any:
    copy = context.scene.copy()
    copy.name, copy[COPY_MARK] = f"{context.scene.name} Playblast", True
    copy.compositing_node_group = None
    render, settings = copy.render, copy.penumbra
    render.engine, render.filepath = ENGINE, playblast_path(render.filepath)
    render.use_sequencer = render.use_freestyle = render.use_placeholder = False
    render.use_overwrite = True
    settings.quality, settings.svg.enabled = "DRAFT", False
    settings.lines.enabled |= _shows_lines(context)
    if copy.use_preview_range:
        copy.frame_start, copy.frame_end = copy.frame_preview_start, copy.frame_preview_end
    for layer in copy.view_layers:
        layer.use = layer.name == context.view_layer.name
    return copy


def _remove_copies() -> float | None:
    if bpy.app.is_job_running("RENDER"):
        return WATCH_SECONDS
    for scene in [each for each in bpy.data.scenes if each.get(COPY_MARK)]:
        bpy.data.scenes.remove(scene)
    return None


class PENUMBRA_OT_playblast(bpy.types.Operator):
    """Render the frame range in Draft, into a "playblast" folder at the output path. No setting is changed"""

    bl_idname = "penumbra.playblast"
    bl_label = "Render Draft Playblast"

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("The scene needs a camera, and no other render may be running")
        return context.scene.camera is not None and not bpy.app.is_job_running("RENDER")

    def invoke(self, context: Any, _event: Any) -> Any:
        return self._render(context, "INVOKE_DEFAULT")

    def execute(self, context: Any) -> Any:
        return self._render(context, "EXEC_DEFAULT")

    def _render(self, context: Any, how: Any) -> Any:
        copy = _draft_copy(context)
        path = copy.render.filepath
        try:
            bpy.ops.render.render(how, animation=True, scene=copy.name)
        except RuntimeError as error:
            self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
            return {"CANCELLED"}
        finally:
            if _remove_copies():
                bpy.app.timers.register(_remove_copies)
        self.report({"INFO"}, f"The playblast goes to {path}")
        return {"FINISHED"}


def draw_button(menu: Any, _context: Any) -> None:
    menu.layout.operator_context = "INVOKE_DEFAULT"
    menu.layout.operator(PENUMBRA_OT_playblast.bl_idname, icon="RENDER_ANIMATION")


def register() -> None:
    bpy.utils.register_class(PENUMBRA_OT_playblast)
    VIEW_MENU.append(draw_button)


def unregister() -> None:
    VIEW_MENU.remove(draw_button)
    if bpy.app.timers.is_registered(_remove_copies):
        bpy.app.timers.unregister(_remove_copies)
    bpy.utils.unregister_class(PENUMBRA_OT_playblast)
