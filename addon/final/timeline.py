"""The scene at other times than the frame that is being rendered: for the shutter, and for effects with a memory."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import PenumbraError
from ..scene.camera import Camera, Motion, Pose
from ..scene.materials import Attribute
from ..scene.scene import Scene
from ..sync.scene import SceneSync
from . import views

SHUTTER_OPENS = {"START": 0.0, "CENTER": -0.5, "END": -1.0}  # in shutter lengths from the frame


@dataclass(frozen=True)
class Moment:
    scene: Scene
    camera: Camera

    @property
    def pose(self) -> Pose:
        return Pose(self.scene.geometry, self.camera)

    def between(self, before: Pose, after: Pose, shares: tuple[float, float] = (0.0, 0.0)) -> "Moment":
        return replace(self, camera=replace(self.camera, motion=Motion(before, after, shares)))


class Timeline:
    """Moves a render's dependency graph in time, within a `with` block. Times are in frames."""

    def __init__(self, engine: Any, depsgraph: Any, sync: SceneSync, attributes: frozenset[Attribute]) -> None:
        self._engine, self.depsgraph, self._sync, self._attributes = engine, depsgraph, sync, attributes
        scene = depsgraph.scene
        self.frame: int = scene.frame_current
        self.time = self._at = float(scene.frame_current + scene.frame_subframe)
        self.camera = self._active_camera()
        if self.camera.type != "CAMERA":
            raise PenumbraError(f'The scene\'s camera, "{self.camera.name}", is not a camera object')
        self.border: tuple[float, float, float, float] | None = None
        self.reframe: Callable[[Moment], Moment] | None = None  # it comes before the border
        self._whole = self._read()

    def __enter__(self) -> "Timeline":
        return self

    def __exit__(self, *_: object) -> None:
        self._go_to(self.time)

    def _active_camera(self) -> Any:
        camera = (self._engine.camera_override or self.depsgraph.scene.camera).original
        return views.camera_of(self.depsgraph.scene, camera, self._engine.active_view_get())

    def _go_to(self, time: float) -> None:
        if time != self._at:
            self._engine.frame_set(math.floor(time), time % 1)
            self._sync.changes.note(self.depsgraph)
            self._at = time

    def _read(self, keeps_subdivision: bool = False) -> Moment:
        engine, obj = self._engine, self.camera.evaluated_get(self.depsgraph)
        scene = self._sync.update(self.depsgraph, self._attributes, keeps_subdivision=keeps_subdivision)
        return Moment(scene, views.eye(engine, self.depsgraph, obj))

    def _cropped(self, moment: Moment) -> Moment:
        moment = self.reframe(moment) if self.reframe else moment
        return replace(moment, camera=moment.camera.cropped(*self.border)) if self.border else moment

    @property
    def present(self) -> Moment:
        return self._cropped(self._whole)

    def at(self, time: float) -> Moment:
        """Always through the frame's own camera, so that nothing blurs across a cut."""
        return self.present if time == self.time else self._cropped(self.whole_frame_at(time))

    def whole_frame_at(self, time: float) -> Moment:
        self._go_to(time)
        return self._whole if time == self.time else self._read(keeps_subdivision=True)

    def is_same_shot(self, time: float) -> bool:
        """Whether markers leave the frame's camera active then."""
        self._go_to(time)
        return bool(self._active_camera() == self.camera)

    def with_neighbours(self) -> Moment:
        """The present, moving between the previous frame and the next."""
        return self.present.between(self.at(self.time - 1).pose, self.at(self.time + 1).pose)

    def shutter_moments(self, samples: int, steps: int) -> Iterator[Moment]:
        """A moment for each sample. Samples share a few moments, each of which blurs over its slice of the time."""
        steps = min(steps, samples)
        firsts = [step * samples // steps for step in range(steps + 1)]
        shares = np.array(firsts) / samples
        bounds, middles = self._shutter_times(shares), self._shutter_times((shares[1:] + shares[:-1]) / 2)
        times = [bounds[0], *middles, bounds[-1]]
        before, now = self.at(times[0]), self.at(times[1])
        for step in range(steps):
            after = self.at(times[step + 2])
            earlier, middle, later = times[step : step + 3]
            back = (middle - bounds[step]) / max(middle - earlier, 1e-9)
            moment = now.between(
                before.pose, after.pose, (back, (bounds[step + 1] - middle) / max(later - middle, 1e-9))
            )
            yield from itertools.repeat(moment, firsts[step + 1] - firsts[step])
            before, now = now, after

    def _shutter_times(self, shares: Any) -> list[float]:
        """When these shares of the light have come through the shutter."""
        render = self.depsgraph.scene_eval.render
        mapping, edges = render.motion_blur_shutter_curve, np.linspace(0, 1, 257)
        mapping.initialize()
        openings = [max(mapping.evaluate(mapping.curves[0], each), 1e-6) for each in (edges[1:] + edges[:-1]) / 2]
        places = np.interp(shares, np.cumsum([0, *openings]) / sum(openings), edges)
        offsets = (places + SHUTTER_OPENS[render.motion_blur_position]) * render.motion_blur_shutter
        return [self.time + round(each, 6) for each in offsets.tolist()]
