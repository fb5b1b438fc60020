"""Renders images sample by sample, and keeps what can serve the next one."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..device import Texture, TexturePool, limits
from ..errors import PenumbraError
from ..scene.camera import Camera
from ..scene.scene import Scene
from ..settings import Settings
from .frame import Frame, Memory, Problems
from .graph import FrameGraph
from .outputs import COMBINED, OUTPUTS, Output
from .sampling import Sample
from .view import View


class Picture:
    """An image in the making: for each output, the mean of the samples so far."""

    def __init__(self, size: tuple[int, int], samples: int, outputs: Sequence[Output] = (COMBINED,)) -> None:
        if max(size) > limits().texture_size:
            raise PenumbraError(f"The image is {size[0]} x {size[1]}; this GPU takes {limits().texture_size} a side")
        self.size = size
        self.samples = samples
        self.samples_done = 0
        divisors = [OUTPUTS[output.divisor] for output in outputs if output.divisor]
        self.outputs = list(dict.fromkeys([*outputs, *divisors]))
        self.means: dict[str, Texture] = {}

    @property
    def is_done(self) -> bool:
        return self.samples_done >= self.samples

    def read(self, output: Output) -> Floats:
        """(height, width, channels), bottom row first."""
        pixels = self.means[output.name].read()[..., : len(output.channels)]
        if not output.divisor:
            return pixels
        divisor = self.read(OUTPUTS[output.divisor])
        return np.asarray(np.divide(pixels, divisor, out=np.zeros_like(pixels), where=divisor > 1e-6))


class Renderer:
    """It belongs to one GPU context."""

    def __init__(self) -> None:
        self.pool = TexturePool()
        self.memory = Memory()
        self.problems = Problems()
        self.timings: dict[str, float] | None = None  # set it to {} to collect the seconds of each pass

    def frame(self, scene: Scene, camera: Camera, settings: Settings, view: View) -> Frame:
        return Frame(FrameGraph(self.pool), scene, settings, camera, view, self.memory, self.problems)

    def add_sample(self, picture: Picture, scene: Scene, camera: Camera, settings: Settings) -> None:
        sample = Sample(picture.samples_done, picture.samples)
        width, height = picture.size
        offset_x, offset_y = sample.pixel_offset(scene.film.filter_size)
        jittered = camera.cropped(offset_x / width, offset_y / height, 1, 1)
        frame = self.frame(scene, camera, settings, View(jittered, picture.size, sample=sample))
        self._accumulate(picture, frame, [each for each in picture.outputs if each.is_averaged or sample.is_draft])
        if sample.index == 0 and not sample.is_draft:
            centred = self.frame(scene, camera, settings, View(camera, picture.size))
            self._accumulate(picture, centred, [each for each in picture.outputs if not each.is_averaged])
        picture.samples_done += 1
        if picture.is_done:
            self.pool.trim()

    def _accumulate(self, picture: Picture, frame: Frame, outputs: list[Output]) -> None:
        means = {}
        for output in outputs:
            latest = output.build(frame)
            means[output.name] = frame.texture("RGBA32F")
            reads = {"latest_sample": latest, "earlier_mean": picture.means.get(output.name, latest)}
            weight = 1 / (frame.sample.index + 1)
            frame.graph.draw(
                "accumulate", "film/accumulate.glsl", reads, {"mean": means[output.name]}, {"weight": weight}
            )
        frame.graph.execute(means.values(), self.timings)
        for name in means.keys() & picture.means.keys():
            self.pool.reclaim(picture.means[name])
        picture.means |= means
