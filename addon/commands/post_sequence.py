"""Takes the frames of one sequence of image files through the post chain."""

import sys
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from .. import device
from ..arrays import Floats
from ..device import Texture, TexturePool
from ..errors import PenumbraError
from ..formats import image_layers
from ..formats.image_files import ImageFile, Window
from ..formats.image_layers import Layer, Role
from ..render.graph import FrameGraph
from ..render.post import chain, dof, memory
from ..render.post.film import Film
from ..render.post.plate import Plate
from ..scene.lens import Aperture
from ..settings.post import PostSettings

FAR = 1e10  # the depth of pixels that show nothing


@dataclass(frozen=True)
class Lens:
    focus: float | None = None
    f_stop: float = 2.8
    focal_length: float = 50.0
    sensor: float = 36.0
    blades: int = 0


@dataclass(frozen=True)
class Job:
    settings: PostSettings
    lens: Lens
    shutter: float
    frames_per_second: float
    layer: str | None
    input_space: str | None
    bits: int | None


def _upload(pixels: Floats) -> Texture:
    return Texture.from_array(pixels[::-1], {1: "R32F", 4: "RGBA32F"}[pixels.shape[2]])


def _layer_names(file: ImageFile) -> str:
    return ", ".join(dict.fromkeys(layer.label for layer in file.layers))


def _canvas(file: ImageFile, layer: Layer) -> Window:
    """Where the effects work: the frame, and any overscan."""
    canvas, limit = file.display_window.union(file.data_window(layer)), device.limits().texture_size
    if max(canvas.width, canvas.height) > limit:
        raise PenumbraError(
            f"{file.path} is {canvas.width} x {canvas.height} pixels; this GPU's limit is {limit} a side"
        )
    return canvas


def _centre_depth(depth: Floats, film: Film) -> float:
    left, bottom, width, height = film.frame
    x, y, reach = int(left + width / 2), int(len(depth) - bottom - height / 2), int(max(width, height) / 100)
    return float(np.median(depth[max(y - reach, 0) : y + reach + 1, max(x - reach, 0) : x + reach + 1]))


class SequenceDeveloper:
    def __init__(self, job: Job, files: Mapping[int, Path]) -> None:
        self._job = job
        self._files = files
        self._pool = TexturePool()
        self._look_backs: defaultdict[str, memory.LookBack] = defaultdict(memory.LookBack)  # by view
        self._lacking: set[Role] = set()

    def develop(self, frame: int, output: Path) -> None:
        file = ImageFile(self._files[frame], self._job.input_space)
        layers = self._color_layers(file)[: None if output.suffix.lower() == ".exr" else 1]
        results = [(layer, self._developed(file, layer, frame), _canvas(file, layer)) for layer in layers]
        file.write(output, results, self._job.bits)
        self._pool.trim()

    def _color_layers(self, file: ImageFile) -> list[Layer]:
        if layers := image_layers.color_layers(file.layers, self._job.layer):
            return layers
        wanted = f"colour layer '{self._job.layer}'" if self._job.layer else "colour layer"
        raise PenumbraError(f"{file.path} has no {wanted}. Its layers are: {_layer_names(file)}")

    def _developed(self, file: ImageFile, layer: Layer, frame: int) -> Floats:
        settings = self._job.settings
        plate = self._with_depth(self._plate(file, layer, frame), file, layer)

        def glimpse(other: int) -> memory.Glimpse | None:
            seen = plate if other == frame else self._earlier_plate(other, layer.view)
            if seen is None:
                return None
            graph = FrameGraph(self._pool)
            result = memory.glimpse(graph, seen.color, seen.film, settings, seen.velocity)
            graph.execute()
            return result

        rate = self._job.frames_per_second
        past = self._look_backs[layer.view].recall(self._pool, frame, rate, plate.film, settings, glimpse)
        graph = FrameGraph(self._pool)
        result = chain.add(graph, plate, settings, past)
        graph.execute([result])
        return result.read()[::-1]

    def _earlier_plate(self, frame: int, view: str) -> Plate | None:
        if frame not in self._files:
            return None
        file = ImageFile(self._files[frame], self._job.input_space)
        return next((self._plate(file, each, frame) for each in self._color_layers(file) if each.view == view), None)

    def _plate(self, file: ImageFile, layer: Layer, frame: int) -> Plate:
        canvas, shown = _canvas(file, layer), file.display_window
        light = file.read_light(layer, canvas)
        if "a" not in layer.channels:
            light[..., 3] = 1
        bottom = canvas.y + canvas.height - shown.y - shown.height
        film = Film(
            (canvas.width, canvas.height), (shown.x - canvas.x, bottom, shown.width, shown.height), file.pixel_aspect
        )
        is_transparent = bool((light[..., 3] < 1).any())
        aperture = Aperture(self._job.lens.blades)
        plate = Plate(_upload(light), film, frame, is_transparent, is_anti_aliased=True, aperture=aperture)
        settings = self._job.settings
        if not (settings.motion_blur.enabled or settings.trails.enabled):
            return plate
        motion = self._companion(file, layer, "motion", "Motion blur" if settings.motion_blur.enabled else None)
        if motion is None:
            return plate
        # Blender's two vectors both point back in time. Other programs store one, which points ahead.
        vectors = motion if motion.shape[2] == 4 else -np.dstack([motion, motion])
        return replace(plate, velocity=_upload(vectors), shutter=(self._job.shutter / 2,) * 2)

    def _with_depth(self, plate: Plate, file: ImageFile, layer: Layer) -> Plate:
        settings, lens = self._job.settings, self._job.lens
        if not (settings.dof.enabled or settings.motion_blur.enabled):
            return plate
        found = self._companion(file, layer, "depth", "Depth of field" if settings.dof.enabled else None)
        depth = (
            np.ones((*plate.film.size[::-1], 1))
            if found is None
            else np.where(np.abs(found) > 0, np.abs(found).clip(0, FAR), FAR)
        )
        plate = replace(plate, depth=_upload(depth))
        if settings.dof.enabled and found is not None:
            focus = lens.focus or _centre_depth(depth, plate.film)
            radius = lens.focal_length / 1000 / (2 * lens.f_stop)
            plate = replace(plate, defocus=dof.thin_lens(radius, focus, lens.focal_length / lens.sensor))
        return plate

    def _companion(self, file: ImageFile, color: Layer, role: Role, effect: str | None) -> Floats | None:
        if layer := image_layers.companion(file.layers, color, role):
            return file.read(layer, layer.pick(role), _canvas(file, color))
        if effect and role not in self._lacking:
            self._lacking.add(role)
            message = f"{effect} is left out: {file.path} has no {role} layer. Its layers are: {_layer_names(file)}"
            print(f"warning: {message}", file=sys.stderr)
        return None
