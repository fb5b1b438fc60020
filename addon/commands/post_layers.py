"""Turns the layers of an image file into what the post chain works on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import device
from ..arrays import Floats
from ..device import Texture
from ..errors import PenumbraError
from ..formats import image_layers
from ..formats.image_files import ImageFile
from ..formats.image_layers import Layer, Role
from ..render.core.graph import FrameGraph
from ..render.passes.gbuffer import BACKGROUND_DEPTH
from ..render.post import dof, occlusion
from ..render.post.film import Film
from ..render.post.plate import Plate
from ..scene.lens import Aperture
from ..settings.declaration import section
from ..settings.lighting import AmbientOcclusion
from ..settings.post import PostSettings


@dataclass(frozen=True)
class FileSettings(PostSettings):
    """What `--set` can reach."""

    ao: AmbientOcclusion = section(AmbientOcclusion, "Ambient Occlusion", "From the depth and normal layers")


@dataclass(frozen=True)
class CameraOptions:
    focus: float | None = None
    f_stop: float = 2.8
    focal_length: float = 50.0
    sensor: float = 36.0
    blades: int = 0
    shutter: float = 0.5


def _upload(pixels: Floats) -> Texture:
    if pixels.shape[2] == 1:
        return Texture.from_array(pixels[::-1], "R32F")
    return Texture.from_array(np.pad(pixels[::-1], ((0, 0), (0, 0), (0, 4 - pixels.shape[2]))))


def layer_names(file: ImageFile) -> str:
    return ", ".join(dict.fromkeys(layer.label for layer in file.layers))


class FileView:
    """One colour layer of a file, with the layers that go with it. `lacks` is told of an effect that goes without."""

    def __init__(
        self,
        file: ImageFile,
        layer: Layer,
        settings: FileSettings,
        camera: CameraOptions,
        lacks: Callable[[str, str], None],
    ) -> None:
        self._file, self._layer, self._settings, self._camera, self._lacks = file, layer, settings, camera, lacks
        shown, limit = file.display_window, device.limits().texture_size
        self.canvas = canvas = shown.union(file.data_window(layer))  # the frame, and any overscan
        if max(canvas.width, canvas.height) > limit:
            raise PenumbraError(f"{file.path} is {canvas.width} x {canvas.height}; this GPU takes {limit} a side")
        window = (shown.x - canvas.x, canvas.y + canvas.height - shown.y - shown.height, shown.width, shown.height)
        self._film = Film((canvas.width, canvas.height), window, file.pixel_aspect)

    def _companion(self, role: Role) -> Floats | None:
        layer = image_layers.companion(self._file.layers, self._layer, role)
        return self._file.read(layer, layer.pick(role), self.canvas) if layer else None

    def _has(self, effect: str, *roles: Role) -> bool:
        lacking = [role for role in roles if not image_layers.companion(self._file.layers, self._layer, role)]
        if lacking:
            names = layer_names(self._file)
            self._lacks(effect, f"{self._file.path} has no {' and no '.join(lacking)} layer. Its layers are: {names}")
        return not lacking

    @cached_property
    def _depth(self) -> Floats:
        """Some programs store it below 0, and many store 0 where there is nothing."""
        stored = self._companion("depth")
        if stored is None:
            return np.ones((*self._film.size[::-1], 1))
        return np.where(np.abs(stored) > 0, np.minimum(np.abs(stored), BACKGROUND_DEPTH), BACKGROUND_DEPTH)

    def _depth_at_centre(self) -> float:
        left, bottom, width, height = self._film.frame
        x, y, reach = int(left + width / 2), int(len(self._depth) - bottom - height / 2), int(max(width, height) / 100)
        return float(np.median(self._depth[max(y - reach, 0) : y + reach + 1, max(x - reach, 0) : x + reach + 1]))

    def plate(self, frame: int) -> Plate:
        """The picture and its motion: all that the effects with a memory need."""
        light = self._file.read_light(self._layer, self.canvas)
        if "a" not in self._layer.channels:
            light[..., 3] = 1
        is_transparent, aperture = bool((light[..., 3] < 1).any()), Aperture(self._camera.blades)
        plate = Plate(_upload(light), self._film, frame, is_transparent, is_anti_aliased=True, aperture=aperture)
        is_blurred = self._settings.motion_blur.enabled and self._has("Motion blur", "motion")
        motion = self._companion("motion") if is_blurred or self._settings.trails.enabled else None
        if motion is None:
            return plate
        # Blender's two vectors both point back in time. Other programs store one, which points ahead.
        vectors = motion if motion.shape[2] == 4 else -np.dstack([motion, motion])
        return replace(plate, velocity=_upload(vectors), shutter=(self._camera.shutter / 2,) * 2)

    def with_depth(self, graph: FrameGraph, plate: Plate) -> Plate:
        """The plate, ready for the blurs and with its occlusion."""
        settings, camera = self._settings, self._camera
        if not (settings.dof.enabled or settings.motion_blur.enabled or settings.ao.enabled):
            return plate
        depth, focal_scale = _upload(self._depth), camera.focal_length / camera.sensor
        if settings.dof.enabled and self._has("Depth of field", "depth"):
            radius = camera.focal_length / 1000 / (2 * camera.f_stop)
            plate = replace(plate, defocus=dof.thin_lens(radius, camera.focus or self._depth_at_centre(), focal_scale))
        is_occluded = settings.ao.enabled and self._has("Ambient occlusion", "depth", "normal")
        if is_occluded and (normals := self._companion("normal")) is not None:
            turn = occlusion.view_from_normals(self._depth[::-1], normals[::-1], self._film, focal_scale)
            color = occlusion.add(graph, plate, depth, _upload(normals), turn, focal_scale, settings.ao)
            plate = replace(plate, color=color)
        return replace(plate, depth=depth)
