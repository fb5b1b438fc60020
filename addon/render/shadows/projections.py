"""Where each light's shadow maps look."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...arrays import Floats
from ...scene.camera import Camera, axes_around, orthographic, perspective, placed
from ...scene.clusters import Clusters
from ...scene.lights import Light

MAX_CASCADES = 8  # the last of them holds the whole scene
CASCADE_RATIO = 2.5
WIDEST_CONE = math.radians(60)
CASCADE_STEPS = 16  # a cascade follows the camera in steps of its radius over this, so most redraws keep its map

type Sphere = tuple[tuple[float, ...], float]  # centre and radius

_AXIS_PLANES = np.concatenate([np.eye(3, 4), -np.eye(3, 4)])

# For each face of a cube, as occluder_toward() numbers them: its view's axes, as columns, in the light's axes.
CUBE_FACES = [np.roll(np.eye(3), -axis, axis=1) * (side, 1, side) for axis in range(3) for side in (1, -1)]


class Projection(IntEnum):
    """As in shadows/maps.glsl."""

    CASCADES = 1
    CONE = 2
    CUBE = 3


@dataclass(frozen=True)
class ShadowViews:
    kind: Projection
    origin: Floats
    axes: Floats
    near: float
    far: float
    tangent: float = 1.0
    spheres: tuple[Sphere, ...] = ()  # what each cascade holds, in world space

    @property
    def count(self) -> int:
        return {Projection.CASCADES: len(self.spheres), Projection.CONE: 1, Projection.CUBE: 6}[self.kind]

    def cascades(self, size: int) -> list[tuple[Floats, float]]:
        """Centre and half width in shadow space. Centres move by whole texels, so that edges hold still."""
        if not self.spheres:
            return []
        half_widths = [radius * 1.15 for _, radius in self.spheres]  # room for the steps, and to blend into the next
        texels = np.array(half_widths)[:, None] * (2 / size)
        centres = np.array([centre for centre, _ in self.spheres]) @ self.axes[:, :2]
        return list(zip(np.rint(centres / texels) * texels - self.origin @ self.axes[:, :2], half_widths, strict=True))

    def cameras(self, size: int) -> list[Camera]:
        if self.kind == Projection.CASCADES:
            place = placed(self.axes, self.origin)
            return [Camera(place, orthographic(*cascade, self.near, self.far)) for cascade in self.cascades(size)]
        projection = perspective(self.tangent, self.near, self.far)
        return [Camera(placed(self.axes @ face, self.origin), projection) for face in CUBE_FACES[: self.count]]


def scene_sphere(clusters: Clusters) -> Sphere:
    """A sphere around everything, in coarse steps, so that it stays the same while things move within it."""
    low, high = clusters.bounds.tolist()
    radius = max(math.dist(low, high) / 2, 1e-6)
    grid = 2.0 ** math.floor(math.log2(radius / 8))
    centre = tuple(round((least + most) / 2 / grid) * grid for least, most in zip(low, high, strict=True))
    return centre, (math.ceil(radius / grid) + 1) * grid


def cascade_spheres(camera: Camera, clusters: Clusters) -> tuple[Sphere, ...]:
    """Spheres around the slices of the frustum that hold anything, then around the scene.

    Slices end at fixed depths and spheres do not turn, so a surface keeps its texel size while the camera slides.
    """
    whole, origin, turn = scene_sphere(clusters), camera.origin, camera.world_from_view[:3, :3]
    ahead = np.array([*camera.forward, -camera.forward @ origin])
    reaches = clusters.reaches(np.array([*camera.planes[[0, 1, 3, 4]], ahead, -ahead, *_AXIS_PLANES]))
    # For what is in view: its greatest depth, minus its least, and likewise along the world's axes.
    extents = reaches[4:].compress(reaches[:4].min(axis=0) >= 0, axis=1)
    farthest, minus_nearest = extents[:2].max(axis=1, initial=-np.inf).tolist()
    slices = _slices(camera, max(camera.clip_range[0], -minus_nearest), min(camera.clip_range[1], farthest))
    if not slices:
        return (whole,)
    depths = np.array(slices)
    corners = camera.corners(depths[:, 0], depths[:, 1]) @ turn.T + origin
    least = np.concatenate([depths * (1, -1), corners.min(axis=1), -corners.max(axis=1)], axis=1)
    hold_anything = (extents >= least[:, :, None]).all(axis=1).any(axis=1)
    spheres = []
    for points in corners[hold_anything].tolist():
        middle = [sum(each) / 8 for each in zip(*points, strict=True)]
        radius = 2 ** (math.ceil(16 * math.log2(max([math.dist(each, middle) for each in points]))) / 16)
        if radius < whole[1]:
            step = radius / CASCADE_STEPS
            spheres.append((tuple([round(each / step) * step for each in middle]), radius))
    return (*spheres, whole)


def _slices(camera: Camera, nearest: float, farthest: float) -> list[tuple[float, float]]:
    if farthest < nearest:
        return []
    if camera.is_orthographic:
        length = float(np.abs(camera.unproject[:2]).max())
        while (farthest - nearest) / length > MAX_CASCADES - 3:
            length *= 2
        return [
            (i * length, (i + 1) * length)
            for i in range(math.floor(nearest / length), math.floor(farthest / length) + 1)
        ]
    first, last = (math.floor(math.log(depth, CASCADE_RATIO)) for depth in (nearest, farthest))
    kept = max(first, last - MAX_CASCADES + 2)
    return [
        (0.0 if level == kept > first else CASCADE_RATIO**level, CASCADE_RATIO ** (level + 1))
        for level in range(kept, last + 1)
    ]


def sun_views(light: Light, spheres: tuple[Sphere, ...]) -> ShadowViews:
    centre, radius = spheres[-1]
    return ShadowViews(Projection.CASCADES, np.array(centre), light.axes, -radius, radius, spheres=spheres)


def clearance(light: Light, clusters: Clusters) -> float:
    """A distance from the light within which there is nothing, in coarse steps."""
    sides = zip(light.position.tolist(), *clusters.bounds.tolist(), strict=True)
    distance = math.hypot(*(max(low - at, at - high, 0) for at, low, high in sides))
    return 2.0 ** math.floor(math.log2(distance)) if distance else 0.0


def lamp_views(light: Light, reach: float, scene: Sphere, clear: float = 0.0) -> ShadowViews:
    """One frustum if a spot's cone or the whole scene fits into one, otherwise a cube.

    The farther its near plane, the finer its depths; `clear` is the light's clearance.
    """
    centre, radius = scene
    distance = float(np.linalg.norm(light.position - centre))
    far = min(distance + radius, reach * 1.01)
    # In a corner of the widest frustum, depth is a little over a third of the distance.
    near = min(max(min(far * 2e-4, 0.02), distance - radius, clear / 3), far / 2)
    cones = []
    if light.spot:  # with room for a bulb that throws a wider cone than a point
        cones.append((light.spot.widest_half_angle * 1.15 + 0.02, light.axes))
    if distance > radius:
        cones.append((math.asin(radius / distance), axes_around(light.position - centre)))
    angle, axes = min(cones, key=lambda cone: cone[0], default=(math.pi, light.axes))
    if angle < WIDEST_CONE:
        return ShadowViews(Projection.CONE, light.position, axes, near, far, math.tan(angle))
    return ShadowViews(Projection.CUBE, light.position, light.axes, near, far)
