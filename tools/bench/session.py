"""The Rendered viewport, driven without a window."""

import time
from types import SimpleNamespace
from typing import Any

import bpy
from mathutils import Matrix

from ...addon.device import Texture
from ...addon.render.outputs import COMBINED, Output
from ...addon.viewport.drags import PAUSE_SECONDS
from ...addon.viewport.rendered import Viewport


class Session:
    """It starts at the scene's camera, or at `view_of`. Only the region, which needs a window, is made up."""

    def __init__(
        self, size: tuple[int, int], view_of: "Session | None" = None, compiles_gradually: bool = False
    ) -> None:
        scene: Any = bpy.context.scene
        self.viewport, self._depsgraph = (
            Viewport(compiles_gradually=compiles_gradually),
            bpy.context.evaluated_depsgraph_get(),
        )
        self._view: SimpleNamespace = SimpleNamespace(
            view_perspective="PERSP",
            view_matrix=view_of._view.view_matrix.copy() if view_of else scene.camera.matrix_world.inverted(),
            window_matrix=scene.camera.calc_matrix_camera(self._depsgraph, x=size[0], y=size[1]),
        )
        space = next(area for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D").spaces[0]
        region = SimpleNamespace(width=size[0], height=size[1])
        self._context = SimpleNamespace(
            scene=scene, screen=None, space_data=space, region=region, region_data=self._view
        )
        self.redraw()

    def turn(self, angle: float = 0.02) -> None:
        self._view.view_matrix @= Matrix.Rotation(angle, 4, "Z")

    def evaluate(self) -> float:
        """Let Blender evaluate an edit. Returns the seconds that we took to note what changed."""
        seconds = 0.0

        def note(_scene: Any, depsgraph: Any) -> None:
            nonlocal seconds
            start = time.thread_time()
            self.viewport.note_changes(depsgraph)
            seconds += time.thread_time() - start

        handlers: Any = bpy.app.handlers.depsgraph_update_post
        handlers.append(note)
        bpy.context.evaluated_depsgraph_get()
        handlers.remove(note)
        return seconds

    def redraw(self, output: Output = COMBINED) -> Texture:
        return self.viewport.render(self._context, self._depsgraph, output)

    def rest(self) -> None:
        while not self.viewport.is_converged:
            self.redraw()
        time.sleep(PAUSE_SECONDS)
