"""Renders the small pictures of earlier frames that automatic exposure and trails look back on."""

from dataclasses import fields, replace
from functools import partial
from typing import Any

from ..render.core.graph import FrameGraph
from ..render.optics import film_of
from ..render.outputs import COMBINED
from ..render.outputs.motion import VECTOR
from ..render.post import history
from ..render.renderer import Picture, Renderer
from ..settings import Settings
from ..sync.settings import read_settings
from .timeline import Moment, Timeline


def _looks_the_same(one: Moment, other: Moment) -> bool:
    contents = (field.name for field in fields(one.scene) if field.name != "frame")
    return one.camera.sees_the_same(other.camera) and all(
        getattr(one.scene, name) == getattr(other.scene, name) for name in contents
    )


class EarlierFrames:
    """Of one view of one view layer. Always the whole frame, so that a border is exposed like the rest."""

    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self._history_window = history.HistoryWindow()
        self._last: tuple[float, Moment] | None = None
        self._still: dict[object, history.FrameSummary] = {}  # the last summary, if nothing moved in it

    def recall(self, engine: Any, timeline: Timeline, settings: Settings) -> history.History | None:
        return self._renderer.with_working_effects(settings, partial(self._recall, engine, timeline))

    def _recall(self, engine: Any, timeline: Timeline, settings: Settings) -> history.History | None:
        if not history.is_needed(settings):
            return None
        render = timeline.depsgraph.scene.render
        full = (engine.resolution_x, engine.resolution_y)
        scale = min(history.summary_texels(settings) / max(full), 1)
        size = (max(round(full[0] * scale), 1), max(round(full[1] * scale), 1))
        take = partial(self._summary, engine, timeline, size, settings)
        shot = (size, timeline.camera.session_uid)
        return self._history_window.recall(
            self._renderer.pool, timeline.frame, render.fps / render.fps_base, shot, settings, take
        )

    def _summary(
        self, engine: Any, timeline: Timeline, size: tuple[int, int], wanted: Settings, frame: int
    ) -> history.FrameSummary | None:
        if engine.test_break() or not timeline.is_same_shot(frame):
            return None
        engine.update_stats("", f"Looking back at frame {frame}")
        last_frame, last = self._last or (None, None)
        if wanted.trails.enabled and last_frame != frame - 1:
            last, self._still = timeline.whole_frame_at(frame - 1), {}
        moment = timeline.whole_frame_at(frame)
        self._last = frame, moment
        settings = read_settings(Settings, timeline.depsgraph.scene_eval.penumbra)
        settings = replace(settings, quality="DRAFT", dof=replace(settings.dof, enabled=False))
        # While nothing changes, one picture serves all frames.
        is_still, key = last is not None and _looks_the_same(moment, last), (size, settings, wanted)
        before = last if wanted.trails.enabled else None
        frame_summary = (is_still and self._still.get(key)) or self._render(moment, before, size, settings, wanted)
        self._still = {key: frame_summary} if is_still or before is None else {}
        return frame_summary

    def _render(
        self, moment: Moment, before: Moment | None, size: tuple[int, int], settings: Settings, wanted: Settings
    ) -> history.FrameSummary:
        picture = Picture(size, 1, (COMBINED, VECTOR) if before else (COMBINED,))
        moving = moment.between(before.pose, moment.pose) if before else moment
        self._renderer.add_sample(picture, moving.scene, moving.camera, settings)
        graph = FrameGraph(self._renderer.pool, self._renderer.timings)
        image, vectors = picture.means[COMBINED.name], picture.means.get(VECTOR.name)
        frame_summary = history.frame_summary(graph, image, film_of(moment.camera, size), wanted, vectors)
        graph.execute()
        self._renderer.release(picture)
        return frame_summary
