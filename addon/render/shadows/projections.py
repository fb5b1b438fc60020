"""Where each light's shadow maps look."""

import itertools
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
FINE_SLICES = 4  # where there are too few cascades for the whole view, the nearest keep their ratio
ANCHOR_STEP = 256.0  # metres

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
class Cascade:
    """The column of a sun's light that passes through a sphere."""

    centre: tuple[float, ...]
    half_width: float
    before: float  # how far from the centre it reaches, toward the sun
    after: float


@dataclass(frozen=True)
class ShadowViews:
    kind: Projection
    origin: Floats
    axes: Floats
    near: float
    far: float
    tangent: float = 1.0
    cascades: tuple[Cascade, ...] = ()

    @property
    def count(self) -> int:
        return {Projection.CASCADES: len(self.cascades), Projection.CONE: 1, Projection.CUBE: 6}[self.kind]

    def boxes(self, size: int) -> list[tuple[Floats, float, float, float]]:
        """Each cascade's centre, half width, near and far, in shadow space.

        Centres move by whole texels, so that edges hold still.
        """
        if not self.cascades:
            return []
        texels = np.array([each.half_width for each in self.cascades])[:, None] * (2 / size)
        centres, origin = np.array([each.centre for each in self.cascades]) @ self.axes, self.origin @ self.axes
        across, depths = np.rint(centres[:, :2] / texels) * texels - origin[:2], (origin[2] - centres[:, 2]).tolist()
        return [
            (centre, each.half_width, depth - each.before, depth + each.after)
            for centre, depth, each in zip(across, depths, self.cascades, strict=True)
        ]

    def cameras(self, size: int) -> list[Camera]:
        if self.kind == Projection.CASCADES:
            place = placed(self.axes, self.origin)
            return [Camera(place, orthographic(*box)) for box in self.boxes(size)]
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
    nearest = max(camera.clip_range[0], -minus_nearest)
    # A ground comes near in any view. What is not much deeper than it is far away tells where detail starts.
    are_props = (extents[0] > nearest) & (extents[0] < -extents[1] * CASCADE_RATIO**2)
    first_prop = max(-float(extents[1].max(where=are_props, initial=-np.inf)), nearest)
    slices = _slices(camera, nearest, min(camera.clip_range[1], farthest), first_prop)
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


def _slices(camera: Camera, nearest: float, farthest: float, first_prop: float) -> list[tuple[float, float]]:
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
    count = MAX_CASCADES - 1
    kept = max(first, last - count + 1)
    if first_prop < CASCADE_RATIO ** (kept - 1):
        kept = math.floor(math.log(first_prop, CASCADE_RATIO))
        far_ends = np.linspace(kept + FINE_SLICES, last + 1, count - FINE_SLICES + 1)
        ends = [*range(kept, kept + FINE_SLICES), *np.ceil(far_ends).tolist()]
    else:
        ends = list(range(kept, last + 2))
    depths = [0.0 if kept > first else CASCADE_RATIO**kept, *(CASCADE_RATIO**end for end in ends[1:])]
    return list(itertools.pairwise(depths))


def fit_cascades(light: Light, spheres: tuple[Sphere, ...], clusters: Clusters) -> tuple[Cascade, ...]:
    """Each reaches only as far as its column is within the scene's box, in coarse steps, which keeps depths fine."""
    sides, toward = list(zip(*clusters.bounds.tolist(), strict=True)), light.axes[:, 2].tolist()
    cascades = []
    for centre, radius in spheres:
        half_width = radius * 1.15  # room for the steps, and to blend into the next
        reaches = []
        for sign in (1, -1):
            exits = [
                (max(high - at if sign * way > 0 else at - low, 0) + 1.5 * half_width) / abs(way)
                for (low, high), at, way in zip(sides, centre, toward, strict=True)
                if way
            ]
            reaches.append(radius * 2 ** math.ceil(math.log2(min(exits) / radius)))
        cascades.append(Cascade(centre, half_width, *(reaches if radius < spheres[-1][1] else (radius, radius))))
    return tuple(cascades)


def sun_views(light: Light, cascades: tuple[Cascade, ...]) -> ShadowViews:
    """Shadow space starts near the finest cascade, where its precision is needed."""
    anchor, radius = np.rint(np.array(cascades[0].centre) / ANCHOR_STEP) * ANCHOR_STEP, cascades[-1].before
    return ShadowViews(Projection.CASCADES, anchor, light.axes, -radius, radius, cascades=cascades)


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
