"""F12, animations and `blender -b`: every view of one view layer of one frame, into Blender's render result."""

from dataclasses import replace
from functools import partial
from typing import Any

import bpy

from ..compositor.companion import layers
from ..errors import PenumbraError
from ..render.checking import make_renderer
from ..render.core.frame import Problems
from ..render.outputs import COMBINED, Output
from ..render.outputs.motion import VECTOR
from ..render.post import lut
from ..scene.scene import Scene
from ..settings import Settings
from ..sync.scene import SceneSync
from ..sync.settings import read_settings
from . import main_thread, notices
from .cryptomatte import write_manifests
from .earlier_frames import EarlierFrames
from .panorama import PanoramaFiller
from .results import ResultFiller
from .svg_export import export_svg
from .timeline import Timeline
from .view_layer import wanted_outputs
from .warm_up import warm_up

MATERIAL_PREVIEW_SAMPLES = 4


class _MainThreadSync(SceneSync):
    """Reading a scene uploads its images."""

    def update(self, depsgraph: Any, attributes: Any = frozenset(), *_: Any, **options: Any) -> Scene:
        update = partial(super().update, **options)
        return main_thread.call(update, depsgraph, attributes, layers.object_filter(depsgraph.scene))


class FinalRender:
    """It lives as long as its engine, which is one still or one whole animation."""

    def __init__(self) -> None:
        self.renderer = make_renderer()
        self._sync = _MainThreadSync()
        self._view_layer = ""
        self._earlier: dict[tuple[str, str], EarlierFrames] = {}  # by view layer and stereo view
        self._reported: set[str] = set()
        self._is_warm = bpy.app.background  # nobody is waiting at a window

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
        for output in outputs[1:]:
            for name in output.pass_names:
                engine.add_pass(name, len(output.pass_channels), output.pass_channels, layer=self._view_layer)
        views = [view.name for view in engine.get_result().views]  # without Stereoscopy, one that has no name
        for index, view in enumerate(views):
            engine.active_view_set(view)
            with Timeline(engine, depsgraph, self._sync, attributes) as timeline:
                self._fill(engine, timeline, settings, outputs, (index, len(views)))
            if engine.test_break():
                break
        write_manifests(engine.get_result(), self._view_layer, outputs, timeline.present.scene.geometry)
        self._report(engine, timeline)

    def _fill(
        self, engine: Any, timeline: Timeline, settings: Settings, outputs: list[Output], view_count: tuple[int, int]
    ) -> None:
        if not (self._is_warm or engine.is_preview):
            warm_up(self.renderer, engine, timeline.present, settings, [it for it in outputs if it is not VECTOR])
            self._is_warm = True
            if engine.test_break():
                return
        view = engine.active_view_get()
        result = engine.begin_result(0, 0, engine.resolution_x, engine.resolution_y, layer=self._view_layer, view=view)
        try:
            earlier = self._earlier.setdefault((self._view_layer, view), EarlierFrames(self.renderer))
            past = main_thread.call(earlier.recall, engine, timeline, settings)
            filler = PanoramaFiller if timeline.camera.data.type == "PANO" else ResultFiller
            filler(self.renderer, engine, timeline, result, settings, outputs, past, view_count).run()
            if settings.svg.enabled and not (engine.is_preview or engine.test_break()):
                main_thread.call(export_svg, self.renderer, engine, timeline, settings)
        finally:
            engine.end_result(result)

    def _report(self, engine: Any, timeline: Timeline) -> None:
        scene, camera, problems = timeline.depsgraph.scene, timeline.camera, self.renderer.problems
        warnings = [*timeline.present.scene.warnings, *problems.warnings]
        if engine.use_spherical_stereo(camera):
            warnings.append(f'Camera "{camera.name}" has plain stereo: Spherical Stereo is not supported')
        warnings += notices.about_settings(scene, camera, timeline.depsgraph.view_layer)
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
