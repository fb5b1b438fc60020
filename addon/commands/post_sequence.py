"""Takes the frames of one sequence of image files through the post chain."""

import sys
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..arrays import Floats
from ..device import TexturePool
from ..errors import PenumbraError
from ..formats import glow, image_layers
from ..formats.image_files import ImageFile, Window, has_straight_alpha
from ..formats.image_layers import Layer
from ..render.core.graph import FrameGraph
from ..render.post import chain, history
from ..render.post.plate import Plate
from .post_layers import CameraOptions, FileSettings, FileView, layer_names


@dataclass(frozen=True)
class Job:
    settings: FileSettings
    camera: CameraOptions
    frames_per_second: float
    layer: str | None
    input_space: str | None
    bits: int | None
    keeps_glow: bool


class SequenceDeveloper:
    def __init__(self, job: Job, files: Mapping[int, Path]) -> None:
        self._job = job
        self._files = files
        self._pool = TexturePool()
        self._look_backs: defaultdict[str, history.HistoryWindow] = defaultdict(history.HistoryWindow)  # by view
        self._left_out: set[str] = set()

    def develop(self, frame: int, output: Path) -> None:
        file = ImageFile(self._files[frame], self._job.input_space)
        layers = self._color_layers(file)[: None if output.suffix.lower() == ".exr" else 1]
        results = [self._developed(file, layer, frame) for layer in layers]
        layer, light, window = results[0]
        if "a" in layer.channels and has_straight_alpha(output, self._job.bits):
            if self._job.keeps_glow:
                results[0] = layer, glow.covered(light), window
            elif glow.is_lost(light):
                cause = f"{output.name} has no room for it. Add --keep-glow, or write an EXR"
                self._warn("Light where the image is transparent, such as a flame or bloom,", cause)
        file.write(output, results, self._job.bits)
        self._pool.trim()

    def _color_layers(self, file: ImageFile) -> list[Layer]:
        if layers := image_layers.color_layers(file.layers, self._job.layer):
            return layers
        wanted = f"colour layer '{self._job.layer}'" if self._job.layer else "colour layer"
        raise PenumbraError(f"{file.path} has no {wanted}. Its layers are: {layer_names(file)}")

    def _view(self, file: ImageFile, layer: Layer) -> FileView:
        return FileView(file, layer, self._job.settings, self._job.camera, self._warn)

    def _warn(self, effect: str, cause: str) -> None:
        if effect not in self._left_out:
            self._left_out.add(effect)
            print(f"Warning: {effect} is left out: {cause}", file=sys.stderr)

    def _developed(self, file: ImageFile, layer: Layer, frame: int) -> tuple[Layer, Floats, Window]:
        settings, view = self._job.settings, self._view(file, layer)
        plate = view.plate(frame)

        def frame_summary(other: int) -> history.FrameSummary | None:
            seen = plate if other == frame else self._earlier_plate(other, layer.view)
            if seen is None:
                return None
            graph = FrameGraph(self._pool)
            result = history.frame_summary(graph, seen.color, seen.film, settings, seen.velocity)
            graph.execute()
            return result

        rate = self._job.frames_per_second
        past = self._look_backs[layer.view].recall(self._pool, frame, rate, None, settings, frame_summary)
        graph = FrameGraph(self._pool)
        result = chain.add(graph, view.with_depth(graph, plate), settings, past)
        graph.execute([result])
        return layer, result.read()[::-1], view.canvas

    def _earlier_plate(self, frame: int, view: str) -> Plate | None:
        if frame not in self._files:
            return None
        file = ImageFile(self._files[frame], self._job.input_space)
        return next((self._view(file, it).plate(frame) for it in self._color_layers(file) if it.view == view), None)
