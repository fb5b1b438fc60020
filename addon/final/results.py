"""Takes the samples of one view of one frame, whole or in tiles, and hands the pixels to Blender."""

import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from ..render.outputs import COMBINED, Output
from ..render.outputs.motion import VECTOR
from ..render.post import chain
from ..render.post.history import History
from ..render.renderer import Picture, Renderer, post_outputs
from ..render.tiling import Border, Span, Tile
from ..settings import Settings
from ..sync import view_transform
from . import large_images, main_thread
from .timeline import Moment, Timeline

PREVIEW_SECONDS = 1.0  # between updates of the image while it is being sampled


@dataclass
class ResultFiller:
    renderer: Renderer
    engine: Any
    timeline: Timeline
    result: Any
    settings: Settings
    outputs: list[Output]
    past: History | None
    view_count: tuple[int, int]  # the views that are done, and all of them

    def __post_init__(self) -> None:
        self._size = (self.result.resolution_x, self.result.resolution_y)  # of the border, if there is one
        self._border = _border(self.engine, self.timeline.depsgraph.scene.render, self._size)
        self._samples = 1 if self.settings.quality == "DRAFT" else self.settings.sampling.render
        self._sampled = [*self.outputs, *post_outputs(self.settings)]
        self._faces = (0, 1)  # of a panorama: those that are done, and all of them

    def run(self) -> None:
        tiles = self._tiles()
        if len(tiles) > 1:
            self._fill_by_tiles(tiles)
            return
        picture, shown_at = Picture(self._size, self._samples, self._sampled), time.monotonic()
        for _ in self._sample(picture, tiles[0]):
            if time.monotonic() - shown_at > PREVIEW_SECONDS:
                main_thread.call(self._hand_over_developed, picture, [COMBINED])
                self.engine.update_result(self.result)
                shown_at = time.monotonic()
        main_thread.call(self._hand_over_developed, picture, self.outputs)

    def _tiles(self) -> list[Tile]:
        if not large_images.may_need_tiles(self._size, len(self._sampled), self.settings):
            return [Tile(Span(0, self._size[0]), Span(0, self._size[1]))]
        tile = Tile.central(self._size, large_images.TRIAL_SIDE)
        present, trial = self._aim_at(tile), Picture(tile.size, self._samples, self._sampled)
        moments = next(self._moments(present)), present
        return main_thread.call(large_images.plan_tiles, self.renderer, self._size, trial, moments, self.settings)

    def _fill_by_tiles(self, tiles: list[Tile]) -> None:
        mosaic = large_images.Mosaic(self._size, self._sampled)
        main_thread.call(self.renderer.pool.empty)
        for index in range(len(tiles)):
            self._add_tile(mosaic, tiles, index)
            if self.engine.test_break():
                break
            self._hand_over(mosaic.images.__getitem__, [COMBINED])
            self.engine.update_result(self.result)
        self._hand_over(mosaic.images.__getitem__, self.outputs)
        if not chain.is_idle(self.settings):
            self.timeline.border = self._border
            main_thread.call(self.renderer.pool.empty)
            main_thread.call(lambda: self._hand_over_developed(mosaic.picture(self.settings), [COMBINED]))
            main_thread.call(self.renderer.pool.empty)

    def _add_tile(self, mosaic: large_images.Mosaic, tiles: list[Tile], index: int) -> None:
        picture = Picture(tiles[index].size, self._samples, self._sampled)
        for _ in self._sample(picture, tiles[index], index, len(tiles)):
            pass
        main_thread.call(mosaic.add, tiles[index], picture)
        main_thread.call(self.renderer.release, picture)

    def _aim_at(self, tile: Tile) -> Moment:
        self.timeline.border = tile.border(self._size, self._border)
        return self.timeline.with_neighbours() if VECTOR in self.outputs else self.timeline.present

    def _moments(self, present: Moment) -> Iterator[Moment]:
        render, blur = self.timeline.depsgraph.scene_eval.render, self.settings.motion_blur
        if blur.enabled and render.use_motion_blur and render.motion_blur_shutter > 0:
            return self.timeline.shutter_moments(self._samples, blur.steps)
        return itertools.repeat(present, self._samples)

    def _sample(self, picture: Picture, tile: Tile, index: int = 0, tiles: int = 1) -> Iterator[None]:
        """Pauses between two samples."""
        present, which = self._aim_at(tile), f"Tile {index + 1} of {tiles}, sample" if tiles > 1 else "Sample"
        (views_done, views), (faces_done, faces) = self.view_count, self._faces
        which = f"Face {faces_done + 1} of {faces}, {which.lower()}" if faces > 1 else which
        which = f"View {views_done + 1} of {views}, {which.lower()}" if views > 1 else which
        for moment in self._moments(present):
            self.engine.update_stats("", f"{which} {picture.samples_done + 1} of {picture.samples}")
            still = None if moment is present else (present.scene, present.camera)
            main_thread.call(self.renderer.add_sample, picture, moment.scene, moment.camera, self.settings, still)
            of_face = (index + picture.samples_done / picture.samples) / tiles
            self.engine.update_progress((views_done + (faces_done + of_face) / faces) / views)
            if picture.is_done or self.engine.test_break():
                return
            yield

    def _hand_over_developed(self, picture: Picture, outputs: list[Output]) -> None:
        present, frame, space = self.timeline.present, self.timeline.frame, view_transform.working_space()
        self.renderer.develop(picture, present.scene, present.camera, self.settings, self.past, frame, space)
        self._hand_over(picture.read, outputs)

    def _hand_over(self, pixels_of: Callable[[Output], Floats], outputs: list[Output]) -> None:
        passes = {each.name: each for each in self.result.layers[0].passes}
        for output in outputs:
            names = output.pass_names
            for name, pixels in zip(names, np.split(pixels_of(output), len(names), axis=2), strict=True):
                passes[name].rect.foreach_set(np.ascontiguousarray(pixels, dtype=np.float32).ravel())


def _border(engine: Any, render: Any, size: tuple[int, int]) -> Border | None:
    width, height = engine.resolution_x, engine.resolution_y
    if size == (width, height):
        return None
    # Blender truncates the border in 32-bit floats.
    left = int(np.float32(render.border_min_x) * np.float32(width))
    bottom = int(np.float32(render.border_min_y) * np.float32(height))
    return left / width, bottom / height, size[0] / width, size[1] / height
