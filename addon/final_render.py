"""F12, animations and `blender -b`: one view layer of one frame, into Blender's render result."""

import time
from typing import Any

import numpy as np

from . import notices
from .errors import PenumbraError
from .render.frame import Problems
from .render.outputs import COMBINED, Output
from .render.renderer import Picture, Renderer
from .scene.camera import Camera
from .settings import Settings
from .sync.camera import render_camera
from .sync.scene import SceneSync
from .sync.settings import read_settings
from .view_layer import wanted_outputs

PREVIEW_SECONDS = 1.0  # between updates of the image while it is being sampled


class FinalRender:
    """It lives as long as its engine, which is one still or one whole animation."""

    def __init__(self) -> None:
        self.renderer = Renderer()
        self._sync = SceneSync()
        self._view_layer = ""
        self._reported: set[str] = set()

    def render(self, engine: Any, depsgraph: Any) -> None:
        settings = read_settings(Settings, depsgraph.scene_eval.penumbra)
        outputs = [COMBINED] if engine.is_preview else wanted_outputs(depsgraph.view_layer)
        self.renderer.problems = Problems()
        engine.update_stats("", "Reading the scene")
        # Each view layer has a graph of its own, whose updates say nothing about the last one's.
        self._sync.changes.everything |= depsgraph.view_layer.name != self._view_layer
        self._sync.changes.note(depsgraph)
        self._view_layer = depsgraph.view_layer.name
        scene = self._sync.update(depsgraph, frozenset(each.attribute for each in outputs if each.attribute))

        for output in outputs[1:]:
            engine.add_pass(output.name, len(output.channels), output.channels, layer=self._view_layer)
        width, height = engine.resolution_x, engine.resolution_y
        result = engine.begin_result(0, 0, width, height, layer=self._view_layer, view=engine.active_view_get())
        try:
            size = (result.resolution_x, result.resolution_y)  # of the border, if there is one
            camera = self._camera(engine, depsgraph, size)
            picture = Picture(size, 1 if settings.quality == "DRAFT" else settings.sampling.render, outputs)
            shown_at = time.monotonic()
            while not (picture.is_done or (picture.samples_done and engine.test_break())):
                engine.update_stats("", f"Sample {picture.samples_done + 1} of {picture.samples}")
                self.renderer.add_sample(picture, scene, camera, settings)
                engine.update_progress(picture.samples_done / picture.samples)
                if time.monotonic() - shown_at > PREVIEW_SECONDS:
                    _hand_over(result, picture, [COMBINED])
                    engine.update_result(result)
                    shown_at = time.monotonic()
            _hand_over(result, picture, outputs)
        finally:
            engine.end_result(result)
        warnings = (*scene.warnings, *self.renderer.problems.warnings)
        if not engine.is_preview:
            notices.publish(depsgraph.scene, (*self.renderer.problems.errors, *warnings))
        for warning in warnings:
            if warning not in self._reported:
                self._reported.add(warning)
                engine.report({"WARNING"}, warning)
        if self.renderer.problems.errors:
            raise PenumbraError(". ".join(self.renderer.problems.errors))

    def _camera(self, engine: Any, depsgraph: Any, size: tuple[int, int]) -> Camera:
        render = depsgraph.scene.render
        obj = (engine.camera_override or depsgraph.scene.camera).evaluated_get(depsgraph)
        if obj.type != "CAMERA":
            raise PenumbraError(f'The scene\'s camera, "{obj.name}", is not a camera object')
        if obj.data.type not in ("PERSP", "ORTHO"):
            self.renderer.problems.warnings[
                f'Camera "{obj.name}" is drawn in perspective: its type is not supported'
            ] = None
        width, height = engine.resolution_x, engine.resolution_y
        shift = (engine.camera_shift_x(obj) - obj.data.shift_x) * max(width, height) / width
        camera = render_camera(depsgraph, obj, engine.camera_model_matrix(obj), shift)
        if size == (width, height):
            return camera
        # Blender truncates the border in 32-bit floats.
        left = int(np.float32(render.border_min_x) * np.float32(width))
        bottom = int(np.float32(render.border_min_y) * np.float32(height))
        return camera.cropped(left / width, bottom / height, size[0] / width, size[1] / height)


def _hand_over(result: Any, picture: Picture, outputs: list[Output]) -> None:
    passes = {each.name: each for each in result.layers[0].passes}
    for output in outputs:
        passes[output.name].rect.foreach_set(np.ascontiguousarray(picture.read(output), dtype=np.float32).ravel())
