"""The render engine that Blender sees."""

from contextlib import suppress
from typing import Any

import bpy

from .compositor.companion import messages
from .errors import PenumbraError, message_of
from .final import main_thread
from .final.render import FinalRender
from .final.view_layer import wanted_outputs
from .ui.layout import ENGINE
from .viewport.rendered import Viewport, eye_of

RETIRE_SECONDS = 0.1  # between looks for the end of the renders that outlive the extension


class PenumbraEngine(bpy.types.RenderEngine):
    bl_idname = ENGINE
    bl_label = "Penumbra"
    bl_use_gpu_context = bpy.app.background  # with a window, see main_thread
    bl_use_preview = True
    bl_use_eevee_viewport = True  # Material Preview stays EEVEE's, as under Cycles
    bl_use_shading_nodes_custom = False
    bl_use_stereo_viewport = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._final = FinalRender()
        self._viewports: dict[str, Viewport] = {}  # by eye

    def render(self, depsgraph: Any) -> None:  # type: ignore[override]
        try:
            with main_thread.job(self.test_break):
                self._final.render(self, depsgraph)
        except Exception as error:  # Blender would print it, and then save a blank image as if all were well
            self.error_set(message := message_of(error))
            self.report({"ERROR"}, message)  # this is what makes bpy.ops.render.render() raise
            with suppress(PenumbraError), main_thread.job(self.test_break):  # the extension may be disabled by now
                main_thread.call(messages.note_failure, depsgraph.scene, message)

    def update_render_passes(self, scene: Any = None, renderlayer: Any = None) -> None:
        for output in () if _is_retiring() else wanted_outputs(renderlayer):
            for name in output.pass_names:
                channels = output.pass_channels
                self.register_pass(scene, renderlayer, name, len(channels), channels, output.kind)

    def view_update(self, context: Any, depsgraph: Any) -> None:
        for viewport in self._viewports.values():
            viewport.note_changes(depsgraph)

    def view_draw(self, context: Any, depsgraph: Any) -> None:
        if _is_retiring():
            return
        viewport = self._viewport_for(context)
        try:
            viewport.draw(context, depsgraph)
        except Exception as error:
            self.update_stats("", message_of(error))
            return
        self.update_stats(*viewport.status())
        if not viewport.is_converged:
            self.tag_redraw()

    def _viewport_for(self, context: Any) -> Viewport:
        eye = eye_of(context)
        if not context.scene.render.use_multiview:
            self._viewports.pop("RIGHT_EYE", None)
        if eye not in self._viewports:
            self._viewports[eye] = Viewport(compiles_gradually=True)
        return self._viewports[eye]


def _retire() -> float | None:
    """Blender frees an engine's type even while a job is using it, and then crashes."""
    if bpy.app.is_job_running("RENDER") or bpy.app.is_job_running("RENDER_PREVIEW"):
        return RETIRE_SECONDS
    if "bl_rna" in vars(PenumbraEngine):  # an update of the extension may have replaced it meanwhile
        bpy.utils.unregister_class(PenumbraEngine)
    return None


def _is_retiring() -> bool:
    return bool(bpy.app.timers.is_registered(_retire))


def register() -> None:
    if _is_retiring():
        bpy.app.timers.unregister(_retire)
    else:
        bpy.utils.register_class(PenumbraEngine)


def unregister() -> None:
    if _retire():
        bpy.app.timers.register(_retire, persistent=True)
