"""Which parts of which faces of the cube a panorama needs, and at what resolution."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import device
from ...arrays import Floats, Mask
from ...device import Block, Texture
from ...scene.camera import Camera, perspective, placed
from ...scene.panorama import Panorama
from ..tiling import Border, Size

REACH = 1.12  # of a face, as the tangent of half its angle. Beyond 1 it overlaps its neighbours
OVERSAMPLING = 1.25  # a face's pixels to one of the image, where they are largest: this keeps the image sharp
FILTER_SHARE = 2 / 3  # of the pixel filter's size, for a face. Stitching adds the rest
BORDER_PIXELS = 3
GRID = 129
# A face's right, up and backward in the camera's view space: front, right, back, left, top and bottom.
_X, _Y, _Z = np.eye(3)
AXES = [
    np.column_stack(each)
    for each in ((_X, _Y, _Z), (_Z, _Y, -_X), (-_X, _Y, -_Z), (-_Z, _Y, _X), (_X, _Z, -_Y), (_X, -_Z, _Y))
]


@dataclass(frozen=True)
class PanoramicImage:
    """The whole frame of a panoramic camera, or a border of it."""

    panorama: Panorama
    size: Size
    border: Border = (0.0, 0.0, 1.0, 1.0)

    @property
    def frame_size(self) -> tuple[float, float]:
        return self.size[0] / self.border[2], self.size[1] / self.border[3]

    @cached_property
    def block(self) -> Block:
        """What panorama/projection.glsl reads."""
        lens, (start, end) = self.panorama, np.reshape(self.panorama.window, (2, 2))
        return Block(
            {
                "projection": int(lens.projection),
                "corner": start + (end - start) * self.border[:2],
                "pixel": (end - start) / self.frame_size,
                "half_angle": lens.half_angle,
                "constant_term": lens.coefficients[0],
                "coefficients": lens.coefficients[1:],
            }
        )

    @property
    def grid_spacing(self) -> Floats:
        return np.asarray(np.array(self.size) / (GRID - 1))

    def directions(self, offset: tuple[float, float] = (0.0, 0.0)) -> Floats:
        """(GRID, GRID, 4), as direction_at() in GLSL gives them. `offset` is in pixels."""
        grid, params = Texture((GRID, GRID), "RGBA32F"), Block({"spacing": self.grid_spacing, "offset": offset})
        inputs: device.Inputs = {"panorama": self.block, "params": params}
        device.fullscreen("panorama/directions.frag.glsl", inputs, {"direction": grid})
        return grid.read().astype(np.float64)


@dataclass(frozen=True, eq=False)
class Face:
    """Places on it are on the plane at a depth of 1."""

    axes: Floats
    corner: Floats  # the bottom left one
    density: float  # pixels to a unit
    size: Size
    region: tuple[int, int, int, int]  # left, bottom, right and top of the image's pixels that it has a share in
    frame_side: float  # the image's longer side in this face's pixels, which lines and patterns take their size from

    def camera(self, whole: Camera) -> Camera:
        """Clipping distances are radial in a panorama. The near plane stays within that sphere, even at a corner."""
        near, far = whole.clip_range
        square = Camera(np.eye(4), perspective(1.0, near / math.hypot(REACH, REACH, 1), far))
        part = square.cropped(*(self.corner + 1) / 2, *np.array(self.size) / self.density / 2)
        width, height = (side / self.frame_side for side in self.size)
        left, bottom = (self.corner * self.density / self.frame_side + 0.5).tolist()
        return replace(
            whole,
            world_from_view=whole.world_from_view @ placed(self.axes, np.zeros(3)),
            clip_from_view=part.clip_from_view,
            window_from_uv=(width, height, left, bottom),
        )


def _grown(mask: Mask) -> Mask:
    padded = np.pad(mask, 1)
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, (3, 3)).any(axis=(2, 3)))


def plan_faces(image: PanoramicImage) -> list[Face]:
    here = image.directions()
    is_seen, density = _grown(here[..., 3] > 0), _density(PanoramicImage(image.panorama, _rounded(image.frame_size)))
    faces = []
    for axes in AXES:
        local = here[..., :3] @ axes
        is_on_face = is_seen & (np.abs(local[..., :2]).max(axis=2) < -local[..., 2] * REACH)
        if not is_on_face.any():
            continue
        near_face = _grown(is_on_face)
        places = (local[near_face, :2] / np.maximum(-local[near_face, 2:], 1e-3)).clip(-REACH, REACH) * density
        low, high = np.floor(places.min(axis=0)) - BORDER_PIXELS, np.ceil(places.max(axis=0)) + BORDER_PIXELS
        cells = np.argwhere(_grown(near_face))[:, ::-1] * image.grid_spacing
        left, bottom = _rounded(np.maximum(cells.min(axis=0) - BORDER_PIXELS, 0))
        right, top = _rounded(np.minimum(cells.max(axis=0) + BORDER_PIXELS, image.size))
        frame_side = max(image.frame_size) * OVERSAMPLING
        faces.append(Face(axes, low / density, density, _rounded(high - low), (left, bottom, right, top), frame_side))
    return faces


def _rounded(pair: Floats | tuple[float, float]) -> Size:
    return round(float(pair[0])), round(float(pair[1]))


def _density(whole: PanoramicImage) -> float:
    """Pixels to a radian where the lens has most, leaving out those that are slivers, as at a pole."""
    here, step = whole.directions(), max(whole.size) / 1024
    angles = [
        np.linalg.norm(whole.directions(offset)[..., :3] - here[..., :3], axis=2) / step
        for offset in ((step, 0.0), (0.0, step))
    ]
    is_seen = here[..., 3] > 0
    if not is_seen.any():
        return 1.0
    longer, shorter = np.maximum(*angles)[is_seen], np.minimum(*angles)[is_seen]
    finest = min(float(np.quantile(longer, 0.1)), float(np.quantile(shorter, 0.75)))
    return OVERSAMPLING / max(finest, 1e-7)
