"""F12, animations and `blender -b`: one view layer of one frame, into Blender's render result."""

import itertools
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from . import main_thread, notices
from .earlier_frames import EarlierFrames
from .errors import PenumbraError
from .render.frame import Problems
from .render.outputs import COMBINED, Output
from .render.outputs.motion import VECTOR
from .render.post import lut
from .render.renderer import Picture, Renderer, post_outputs
from .scene.scene import Scene
from .settings import Settings
from .sync import view_transform
from .sync.scene import SceneSync
from .sync.settings import read_settings
from .timeline import Moment, Timeline
from .view_layer import wanted_outputs

PREVIEW_SECONDS = 1.0  # between updates of the image while it is being sampled
MATERIAL_PREVIEW_SAMPLES = 4


class _MainThreadSync(SceneSync):
    """Reading a scene uploads its images."""

    def update(self, *arguments: Any) -> Scene:
        return main_thread.call(super().update, *arguments)


class FinalRender:
    """It lives as long as its engine, which is one still or one whole animation."""

    def __init__(self) -> None:
        self.renderer = Renderer()
        self._sync = _MainThreadSync()
        self._view_layer = ""
        self._earlier: dict[tuple[str, str], EarlierFrames] = {}  # by view layer and stereo view
        self._reported: set[str] = set()

    def render(self, engine: Any, depsgraph: Any) -> None:
        settings = read_settings(Settings, depsgraph.scene_eval.penumbra)
        settings = _for_preview(settings) if engine.is_preview else settings
        outputs = [COMBINED] if engine.is_preview else wanted_outputs(depsgraph.view_layer)
        main_thread.call(lut.table, settings.grade)  # refuse a bad one before any work is done
        self.renderer.problems = Problems()
        engine.update_stats("", "Reading the scene")
        # Each view layer has a graph of its own, whose updates say nothing about the last one's.
        self._sync.changes.everything |= depsgraph.view_layer.name != self._view_layer
        self._sync.changes.note(depsgraph)
        self._view_layer = depsgraph.view_layer.name
        attributes = frozenset(each.attribute for each in outputs if each.attribute)
        with Timeline(engine, depsgraph, self._sync, attributes) as timeline:
            for output in outputs[1:]:
                engine.add_pass(output.name, len(output.channels), output.channels, layer=self._view_layer)
            width, height = engine.resolution_x, engine.resolution_y
            result = engine.begin_result(0, 0, width, height, layer=self._view_layer, view=engine.active_view_get())
            try:
                self._fill(engine, timeline, result, settings, outputs)
            finally:
                engine.end_result(result)
        self._report(engine, timeline)

    def _fill(self, engine: Any, timeline: Timeline, result: Any, settings: Settings, outputs: list[Output]) -> None:
        size = (result.resolution_x, result.resolution_y)  # of the border, if there is one
        timeline.border = _border(engine, timeline.depsgraph.scene.render, size)
        samples = 1 if settings.quality == "DRAFT" else settings.sampling.render
        picture = Picture(size, samples, [*outputs, *post_outputs(settings)])
        earlier = self._earlier.setdefault((self._view_layer, engine.active_view_get()), EarlierFrames(self.renderer))
        past = main_thread.call(earlier.recall, engine, timeline, settings)
        present = timeline.with_neighbours() if VECTOR in outputs else timeline.present

        def hand_over(shown: list[Output]) -> None:
            space = view_transform.working_space()
            self.renderer.develop(picture, present.scene, present.camera, settings, past, timeline.frame, space)
            passes = {each.name: each for each in result.layers[0].passes}
            for output in shown:
                pixels = np.ascontiguousarray(picture.read(output), dtype=np.float32)
                passes[output.name].rect.foreach_set(pixels.ravel())

        shown_at = time.monotonic()
        for moment in _moments(timeline, present, samples, settings):
            engine.update_stats("", f"Sample {picture.samples_done + 1} of {samples}")
            still = None if moment is present else (present.scene, present.camera)
            main_thread.call(self.renderer.add_sample, picture, moment.scene, moment.camera, settings, still)
            engine.update_progress(picture.samples_done / samples)
            if picture.is_done or engine.test_break():
                break
            if time.monotonic() - shown_at > PREVIEW_SECONDS:
                main_thread.call(hand_over, [COMBINED])
                engine.update_result(result)
                shown_at = time.monotonic()
        main_thread.call(hand_over, outputs)

    def _report(self, engine: Any, timeline: Timeline) -> None:
        scene, camera, problems = timeline.depsgraph.scene, timeline.camera, self.renderer.problems
        warnings = [*timeline.present.scene.warnings, *problems.warnings]
        if camera.data.type not in ("PERSP", "ORTHO"):
            warnings.append(f'Camera "{camera.name}" is drawn in perspective: its type is not supported')
        warnings.extend(filter(None, [view_transform.stacking_notice(scene)]))
        if not engine.is_preview:
            notices.publish(scene, (*problems.errors, *warnings))
        for warning in warnings:
            if warning not in self._reported:
                self._reported.add(warning)
                engine.report({"WARNING"}, warning)
        if problems.errors:
            raise PenumbraError(". ".join(problems.errors))


def _for_preview(settings: Settings) -> Settings:
    """Blender renders one for each material in a list, and again at every turn of a slider."""
    sampling = replace(settings.sampling, render=MATERIAL_PREVIEW_SAMPLES)
    return replace(settings, sampling=sampling, gi=replace(settings.gi, method="NONE"))


def _moments(timeline: Timeline, present: Moment, samples: int, settings: Settings) -> Iterator[Moment]:
    render = timeline.depsgraph.scene_eval.render
    if settings.motion_blur.enabled and render.use_motion_blur and render.motion_blur_shutter > 0:
        return timeline.shutter_moments(samples, settings.motion_blur.steps)
    return itertools.repeat(present, samples)


def _border(engine: Any, render: Any, size: tuple[int, int]) -> tuple[float, float, float, float] | None:
    width, height = engine.resolution_x, engine.resolution_y
    if size == (width, height):
        return None
    # Blender truncates the border in 32-bit floats.
    left = int(np.float32(render.border_min_x) * np.float32(width))
    bottom = int(np.float32(render.border_min_y) * np.float32(height))
    return left / width, bottom / height, size[0] / width, size[1] / height
