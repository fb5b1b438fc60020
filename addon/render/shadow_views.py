"""Where each light's shadow maps look."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..arrays import Floats
from ..scene.camera import Camera, axes_around, orthographic, perspective, placed
from ..scene.geometry import Geometry
from ..scene.lights import Light

MOST_CASCADES = 8  # the last of them holds the whole scene
CASCADE_RATIO = 2.5
WIDEST_CONE = math.radians(60)

# For each face of a cube, as occluder_toward() numbers them: its view's axes, as columns, in the light's axes.
CUBE_FACES = [np.roll(np.eye(3), -axis, axis=1) * (side, 1, side) for axis in range(3) for side in (1, -1)]


class Kind(IntEnum):
    """As in shadows/maps.glsl."""

    CASCADES = 1
    CONE = 2
    CUBE = 3


@dataclass(frozen=True)
class ShadowViews:
    kind: Kind
    origin: Floats
    axes: Floats
    near: float
    far: float
    tangent: float = 1.0
    spheres: tuple[tuple[Floats, float], ...] = ()  # what each cascade holds, in world space

    @property
    def count(self) -> int:
        return {Kind.CASCADES: len(self.spheres), Kind.CONE: 1, Kind.CUBE: 6}[self.kind]

    def cascades(self, size: int) -> list[tuple[Floats, float]]:
        """Centre and half width in shadow space. Centres move by whole texels, so that edges hold still."""
        result: list[tuple[Floats, float]] = []
        for centre, radius in self.spheres:
            half_width = radius * 1.12  # room for snapping, and for the blend into the next
            texel = 2 * half_width / size
            snapped = np.round((centre @ self.axes)[:2] / texel) * texel
            result.append((snapped - (self.origin @ self.axes)[:2], half_width))
        return result

    def cameras(self, size: int) -> list[Camera]:
        if self.kind == Kind.CASCADES:
            place = placed(self.axes, self.origin)
            return [Camera(place, orthographic(*cascade, self.near, self.far)) for cascade in self.cascades(size)]
        projection = perspective(self.tangent, self.near, self.far)
        return [Camera(placed(self.axes @ face, self.origin), projection) for face in CUBE_FACES[: self.count]]


def scene_sphere(geometry: Geometry) -> tuple[Floats, float]:
    """A sphere around everything, in coarse steps, so that it stays the same while things move within it."""
    low, high = geometry.bounds
    radius = max(float(np.linalg.norm(high - low)) / 2, 1e-6)
    grid = 2.0 ** math.floor(math.log2(radius / 8))
    return np.round((low + high) / 2 / grid) * grid, (math.ceil(radius / grid) + 1) * grid


def cascade_spheres(camera: Camera, geometry: Geometry) -> tuple[tuple[Floats, float], ...]:
    """Spheres around the slices of the frustum that hold anything, then around the scene.

    Slices end at fixed depths and spheres do not turn, so a surface keeps its texel size while the camera slides.
    """
    centres, halves = geometry.clusters.centres, geometry.clusters.halves
    whole = scene_sphere(geometry)
    in_view = geometry.clusters.facing(camera.planes[[0, 1, 3, 4]])
    if not in_view.any():
        return (whole,)
    centres, halves = centres[in_view], halves[in_view]
    depths, extents = (centres - camera.origin) @ camera.forward, halves @ np.abs(camera.forward)
    nearest = max(camera.clip_range[0], float((depths - extents).min()))
    farthest = min(camera.clip_range[1], float((depths + extents).max()))
    spheres = []
    for near, far in _slices(camera, nearest, farthest):
        corners = camera.corners(near, far)
        middle = corners.mean(axis=0)
        radius = 2 ** (math.ceil(16 * math.log2(np.linalg.norm(corners - middle, axis=1).max())) / 16)
        in_world = corners @ camera.world_from_view[:3, :3].T + camera.origin
        overlaps = ((centres + halves >= in_world.min(axis=0)) & (centres - halves <= in_world.max(axis=0))).all(axis=1)
        if radius < whole[1] and (overlaps & (depths + extents >= near) & (depths - extents <= far)).any():
            spheres.append((camera.world_from_view[:3, :3] @ middle + camera.origin, radius))
    return (*spheres, whole)


def _slices(camera: Camera, nearest: float, farthest: float) -> list[tuple[float, float]]:
    if farthest < nearest:
        return []
    if camera.is_orthographic:
        length = float(np.abs(camera.unproject[:2]).max())
        while (farthest - nearest) / length > MOST_CASCADES - 3:
            length *= 2
        return [
            (i * length, (i + 1) * length)
            for i in range(math.floor(nearest / length), math.floor(farthest / length) + 1)
        ]
    first, last = (math.floor(math.log(depth, CASCADE_RATIO)) for depth in (nearest, farthest))
    kept = max(first, last - MOST_CASCADES + 2)
    return [
        (0.0 if level == kept > first else CASCADE_RATIO**level, CASCADE_RATIO ** (level + 1))
        for level in range(kept, last + 1)
    ]


def sun_views(light: Light, spheres: tuple[tuple[Floats, float], ...]) -> ShadowViews:
    centre, radius = spheres[-1]
    return ShadowViews(Kind.CASCADES, centre, light.axes, -radius, radius, spheres=spheres)


def lamp_views(light: Light, reach: float, scene: tuple[Floats, float]) -> ShadowViews:
    """One frustum if a spot's cone or the whole scene fits into one, otherwise a cube."""
    centre, radius = scene
    distance = float(np.linalg.norm(light.position - centre))
    far = min(distance + radius, reach * 1.01)
    near = min(max(min(far * 2e-4, 0.02), distance - radius), far / 2)
    cones = []
    if light.spot:  # with room for a bulb that throws a wider cone than a point
        cones.append((light.spot.widest_half_angle * 1.15 + 0.02, light.axes))
    if distance > radius:
        cones.append((math.asin(radius / distance), axes_around(light.position - centre)))
    angle, axes = min(cones, key=lambda cone: cone[0], default=(math.pi, light.axes))
    if angle < WIDEST_CONE:
        return ShadowViews(Kind.CONE, light.position, axes, near, far, math.tan(angle))
    return ShadowViews(Kind.CUBE, light.position, light.axes, near, far)
