"""A checking mode for caches and replays: with PENUMBRA_CHECK_CACHES=1, each sample is also rendered from nothing."""

import os
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats
from ..device import counters, is_compile_limited
from ..errors import PenumbraError
from ..scene.camera import Camera
from ..scene.scene import Scene
from ..settings import Settings
from .renderer import Picture, Renderer

# Of a pixel's value plus the image's mean. Two fresh renders differ by a few roundings of a 16-bit float.
TOLERANCE = 0.01


class StaleCacheError(PenumbraError):
    pass


def make_renderer(replays: bool = False) -> Renderer:
    is_checking = os.environ.get("PENUMBRA_CHECK_CACHES", "0") not in ("", "0")
    return (CheckedRenderer if is_checking else Renderer)(replays)


@dataclass
class _Reference:
    picture: Picture
    renderer: Renderer
    subject: object  # the scene and the camera that `renderer` has seen, and no others


class CheckedRenderer(Renderer):
    def __init__(self, replays: bool = False) -> None:
        super().__init__(replays)
        self._references: WeakKeyDictionary[Picture, _Reference] = WeakKeyDictionary()

    def add_sample(
        self,
        picture: Picture,
        scene: Scene,
        camera: Camera,
        settings: Settings,
        still: tuple[Scene, Camera] | None = None,
    ) -> None:
        before, replays = self.cache.entries(), counters["replays"]
        super().add_sample(picture, scene, camera, settings, still)
        if is_compile_limited():  # the fresh render would get other stand-ins
            return
        suspects = {name for entry, name in self.cache.entries().items() if entry in before}
        suspects |= {"a replay"} if counters["replays"] > replays else set()

        reference = self._reference(picture, scene, camera)
        reference.renderer.add_sample(reference.picture, scene, camera, settings, still)
        counters["checked samples"] += 1
        for name, mean in picture.means.items():
            if wrong := _count_differing(mean.read(), reference.picture.means[name].read()):
                raise StaleCacheError(
                    f"{name} differs from a fresh render in {wrong} pixels. It reused: {', '.join(sorted(suspects))}"
                )

    def _reference(self, picture: Picture, scene: Scene, camera: Camera) -> _Reference:
        """The samples of one image may share work, so they share a renderer until the shutter's time moves on."""
        reference = self._references.get(picture)
        if reference is None or reference.subject != (scene, camera):
            outputs = [*picture.outputs, *picture.mattes]
            twin = reference.picture if reference else Picture(picture.size, picture.samples, outputs)
            reference = self._references[picture] = _Reference(twin, Renderer(), (scene, camera))
            if scene.gi_freeze:  # a drag shows old bounced light on purpose, so only its replay can be checked
                reference.renderer.cache = self.cache
        return reference


def _count_differing(image: Floats, fresh: Floats) -> int:
    margin = TOLERANCE * (np.abs(fresh) + np.minimum(np.abs(fresh).mean(axis=(0, 1)), 1)) + 1e-6
    return int((~(np.abs(image - fresh) <= margin)).any(axis=2).sum())
