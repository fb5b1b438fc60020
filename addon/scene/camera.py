"""A point of view: the scene's camera, a viewport's, or a light's."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, Self

import numpy as np

from ..arrays import Floats
from .geometry import Geometry
from .lens import Lens

_CLIP_PLANES = np.concatenate([np.eye(3, 4), -np.eye(3, 4)]) + np.array([0, 0, 0, 1])


class Optics(Protocol):
    """All of a camera that stays the same while it moves and turns."""

    @property
    def clip_from_view(self) -> Floats: ...
    @property
    def window_from_uv(self) -> tuple[float, float, float, float]: ...
    @property
    def lens(self) -> Lens: ...
    @property
    def motion(self) -> "Motion | None": ...
    @property
    def is_orthographic(self) -> bool: ...
    @property
    def clip_range(self) -> tuple[float, float]: ...
    @property
    def unproject(self) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Camera:
    world_from_view: Floats  # without scale; it looks down -Z
    clip_from_view: Floats
    window_from_uv: tuple[float, float, float, float] = (1.0, 1.0, 0.0, 0.0)  # where a border lies in the whole frame
    lens: Lens = Lens()
    motion: "Motion | None" = None

    @property
    def is_orthographic(self) -> bool:
        return bool(self.clip_from_view[3, 3] == 1)

    @property
    def origin(self) -> Floats:
        return self.world_from_view[:3, 3]

    @property
    def forward(self) -> Floats:
        return -self.world_from_view[:3, 2]

    @cached_property
    def clip_range(self) -> tuple[float, float]:
        scale, offset = (float(each) for each in self.clip_from_view[2, 2:])
        if self.is_orthographic:
            return (offset + 1) / scale, (offset - 1) / scale
        # In a 32-bit matrix, a very distant far plane rounds to infinity.
        return offset / (scale - 1), offset / min(scale + 1, -1e-9)

    @cached_property
    def unproject(self) -> Floats:
        """(scale x, scale y, offset x, offset y) from uv to view space; for a perspective, at a depth of 1."""
        (scale_x, _, *shifts_x), (_, scale_y, *shifts_y) = self.clip_from_view[:2].tolist()
        x, y = (shifts_x[1], shifts_y[1]) if self.is_orthographic else (-shifts_x[0], -shifts_y[0])
        return np.array([2 / scale_x, 2 / scale_y, (-1 - x) / scale_x, (-1 - y) / scale_y])

    @cached_property
    def planes(self) -> Floats:
        """The frustum's six planes in world space, facing inward."""
        return np.asarray(_CLIP_PLANES @ self.clip_from_view @ np.linalg.inv(self.world_from_view))

    def corners(self, near: float | Floats, far: float | Floats) -> Floats:
        """(..., 8, 3): the corners, in view space, of the frustum between two depths, or between each pair of them."""
        depths = np.array([near] * 4 + [far] * 4).T[..., None]
        scale_x, scale_y, x, y = self.unproject.tolist()
        at_one = np.array([(x, y, -1), (x + scale_x, y, -1), (x, y + scale_y, -1), (x + scale_x, y + scale_y, -1)] * 2)
        return np.asarray(
            at_one * np.where((False, False, True), depths, 1) if self.is_orthographic else at_one * depths
        )

    def cropped(self, left: float, bottom: float, width: float, height: float) -> Self:
        """The camera that sees only this rectangle of the image, given in shares of its size."""
        if (left, bottom, width, height) == (0, 0, 1, 1):
            return self
        crop = np.eye(4)
        crop[0, 0], crop[1, 1] = 1 / width, 1 / height
        crop[:2, 3] = (1 - 2 * left - width) / width, (1 - 2 * bottom - height) / height
        scale_x, scale_y, x, y = self.window_from_uv
        window = (scale_x * width, scale_y * height, x + scale_x * left, y + scale_y * bottom)
        return dataclasses.replace(self, clip_from_view=crop @ self.clip_from_view, window_from_uv=window)

    def through_lens(self, point: Floats) -> Self:
        """The pinhole at this point of the lens, in metres from its centre. What is in focus stays where it is."""
        view_from_pinhole, focus = placed(np.eye(3), np.array([*point, 0])), self.lens.focus_distance
        shear = np.eye(4)
        if self.is_orthographic:  # its rays cannot be sheared, so it turns about the focus
            back = np.array([*point, focus]) / np.linalg.norm([*point, focus])
            view_from_pinhole = placed(axes_around(back, np.array([1.0, 0, 0])), focus * (back - (0, 0, 1)))
        else:
            shear[:2, 2] = -point / focus
        world_from_view, clip_from_view = self.world_from_view @ view_from_pinhole, self.clip_from_view @ shear
        return dataclasses.replace(self, world_from_view=world_from_view, clip_from_view=clip_from_view)

    def uncropped(self) -> Self:
        """The camera of the whole frame, whatever border this one has."""
        width, height, left, bottom = self.window_from_uv
        return self.cropped(-left / width, -bottom / height, 1 / width, 1 / height)

    def sees_the_same(self, other: "Camera") -> bool:
        return (
            np.array_equal(self.world_from_view, other.world_from_view)
            and np.array_equal(self.clip_from_view, other.clip_from_view)
            and self.lens == other.lens
        )


@dataclass(frozen=True, eq=False)
class Pose:
    """Where everything is at some time."""

    geometry: Geometry
    camera: Camera


@dataclass(frozen=True, eq=False)
class Motion:
    """What a camera sees move: the poses just before and just after its own."""

    before: Pose
    after: Pose
    shares: tuple[float, float] = (0.0, 0.0)  # of the way to each of the two, over which the image is blurred

    def is_still(self, geometry: Geometry, camera: Camera) -> bool:
        return all(
            pose.geometry is geometry and pose.camera.sees_the_same(camera) for pose in (self.before, self.after)
        )


def perspective(tangent: float, near: float, far: float) -> Floats:
    """A square frustum; `tangent` is that of half its angle."""
    matrix = np.diag([1 / tangent, 1 / tangent, (far + near) / (near - far), 0.0])
    matrix[2, 3], matrix[3, 2] = 2 * far * near / (near - far), -1
    return matrix


def orthographic(centre: Floats, half_width: float, near: float, far: float) -> Floats:
    matrix = np.diag([1 / half_width, 1 / half_width, 2 / (near - far), 1.0])
    matrix[:3, 3] = *(-centre / half_width), (far + near) / (near - far)
    return matrix


def placed(axes: Floats, origin: Floats) -> Floats:
    """A 4x4 matrix from a rotation and a position."""
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = axes, origin
    return matrix


def axes_around(z: Floats, x_hint: Floats | None = None) -> Floats:
    """A rotation whose third column is along `z`, and whose first is as near to `x_hint` as it can be."""
    # In plain floats: NumPy takes ten times as long on single vectors, and a scene may move a thousand lamps.
    third = _unit(z.tolist()) or [0.0, 0.0, 1.0]
    least = min(range(3), key=lambda axis: abs(third[axis]))
    first = x_hint is not None and _unit(_across(x_hint.tolist(), third), 1e-12)
    first = first or _unit(_across([float(axis == least) for axis in range(3)], third))
    second = [third[i - 2] * first[i - 1] - third[i - 1] * first[i - 2] for i in range(3)]
    return np.array([first, second, third]).T


def _unit(vector: list[float], shortest: float = 0.0) -> list[float]:
    """Empty if it is too short to have a direction."""
    length = math.hypot(*vector)
    return [each / length for each in vector] if length > shortest else []


def _across(vector: list[float], normal: list[float]) -> list[float]:
    along = math.sumprod(vector, normal)
    return [each - along * other for each, other in zip(vector, normal, strict=True)]
