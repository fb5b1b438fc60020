"""The fog in a grid along the camera's frustum, lit and summed once for each image."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import device
from ...device import Block, Image, Texture
from ...scene.geometry import Flags
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame, once_per_image
from ..gi.lookup import cached_light
from ..lights.table import light_table
from ..media.medium import PARTS, Media, attenuation, scene_media, voxelize_media
from ..media.slices import EVEN, Slices
from ..passes.gbuffer import SEE_THROUGH, scene_features
from ..shadows.maps import shadows

# By whether the image is a draft: the least pixels to a cell, and the most cells across the whole frame.
CELL_PIXELS = {True: 4, False: 2}
MAX_CELLS = {True: 160, False: 320}
AMBIENT_CELLS = (24, 16, 32)


@dataclass(frozen=True)
class Froxels:
    slices: Slices
    medium: dict[str, Texture]  # scattering and phase
    optical_depth: Texture
    ambient_inscatter: Texture  # ambient light and emission
    light: Texture  # that and, where anything needs it from the grid, the lamps'

    def bindings(self, with_lamps: bool) -> Bindings:
        """For volumes/lookup.glsl."""
        light = self.light if with_lamps else self.ambient_inscatter
        inputs: device.Inputs = {
            "slices": self.slices.block,
            "fog_optical_depth": self.optical_depth,
            "fog_light": light,
        }
        return Bindings(inputs, {"FOG": 1})


@once_per_frame
def froxels(frame: Frame) -> Froxels | None:
    return _build(frame) if scene_media(frame) else None


def _slices(frame: Frame, media: Media) -> Slices | None:
    """None if no volume is in view."""
    camera, settings, is_draft = frame.camera, frame.settings.volumes, frame.sample.is_draft
    centres, halves = frame.scene.geometry.boxes
    depths, extents = (centres - camera.origin) @ camera.forward, halves @ np.abs(camera.forward)
    near, far = camera.clip_range
    if media.fills_the_world:  # out to the far plane, with most slices where the scene is
        detail = float(np.clip((depths + extents).max(initial=0) - near, (far - near) / 1000, far - near)) / 10
    else:
        near = max(near, (depths - extents)[media.instances].min())
        far = min(far, (depths + extents)[media.instances].max())
        detail = far - near if camera.is_orthographic else max(near, far / 10)
    if far <= near:
        return None
    pixels = max(CELL_PIXELS[is_draft], frame.longer_side / MAX_CELLS[is_draft]) / settings.resolution
    width, height = (math.ceil(side / max(pixels, 1)) for side in frame.size)
    return Slices(camera, (width, height), settings.slices, near, far, max(math.log((far - near) / detail), EVEN))


def _compute(
    frame: Frame, name: str, shader: str, reads: Bindings, writes: dict[str, Texture], by_column: bool = False
) -> None:
    images = {key: Image(texture) for key, texture in writes.items()}
    width, height, depth = next(iter(writes.values())).size
    size = (width, height, 1 if by_column else depth)
    run = partial(device.compute, shader, {**reads.inputs, **images}, size, reads.defines, (8, 8, 1))
    frame.graph.add(name, reads.inputs.values(), writes.values(), run)


def _light_cells(frame: Frame, sources: Bindings, lamps: Texture) -> None:
    width, height, depth = lamps.size
    for run in device.parts(depth, width * height * len(light_table(frame).lights) * device.LIGHT_COST / 4):
        inputs = {**sources.inputs, "out_lamps": Image(lamps), "params": Block.shared({"first_slice": run.start})}
        device.compute("volumes/lamps.comp.glsl", inputs, (width, height, len(run)), sources.defines, (8, 8, 1))


def _ambient_light(frame: Frame, grid: Bindings) -> Texture:
    ambient = frame.graph.texture(AMBIENT_CELLS)

    def add(sky: float, surfaces: float, emission: bool) -> None:
        params = Bindings({"params": Block({"sides": 6, "sky": sky, "surfaces": surfaces})})
        sources = grid | cached_light(frame, emission) | attenuation(frame) | params
        _compute(frame, "fog ambient light", "volumes/ambient.comp.glsl", sources, {"out_ambient": ambient})

    is_bounced, has_emitters = frame.settings.volumes.bounced_light, Feature.EMISSION in scene_features(frame)
    add(1.0, float(is_bounced or has_emitters), emission=True)
    if has_emitters and not is_bounced:
        add(0.0, -1.0, emission=False)  # which leaves the emitters' own light
    return ambient


@once_per_image
def _build(frame: Frame) -> Froxels | None:
    if (media := scene_media(frame)) is None or (slices := _slices(frame, media)) is None:
        return None
    graph, kept = frame.graph, ("scattering", "phase")
    medium = {part: (Texture if part in kept else graph.texture)(slices.size, layers=slices.count) for part in PARTS}
    graph.add(
        "fog density", [], medium.values(), partial(voxelize_media, frame, media, slices, Flags.SEEN_BY_CAMERA, medium)
    )
    grid = Bindings({"view": slices.view(0).block, "slices": slices.block})
    cells = grid | Bindings({f"medium_{part}": texture for part, texture in medium.items()})

    lit = Bindings({"ambient_light": _ambient_light(frame, grid)})
    if light_table(frame).lights and (frame.sample.is_draft or scene_features(frame) & SEE_THROUGH):
        lamps = graph.texture((*slices.size, slices.count))
        sources = cells | light_table(frame).bindings | shadows(frame)
        graph.add("fog lamp light", sources.inputs.values(), [lamps], partial(_light_cells, frame, sources, lamps))
        lit |= Bindings({"lamp_light": lamps}, {"LAMPS": 1})

    optical_depth, ambient_inscatter, light = (Texture((*slices.size, slices.count + 1)) for _ in range(3))
    sums = {"out_optical_depth": optical_depth, "out_ambient_inscatter": ambient_inscatter, "out_light": light}
    _compute(frame, "fog integration", "volumes/integrate.comp.glsl", cells | lit, sums, by_column=True)
    return Froxels(slices, {part: medium[part] for part in kept}, optical_depth, ambient_inscatter, light)
