"""Small meshes from formulas. Each function links one object into the scene and returns it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import bpy
import bmesh
import numpy as np
from mathutils import Euler, Matrix, Vector

from ..showcase import add

type Point = Sequence[float]


def _linked(mesh: Any, surface: Any, at: Point, turn: Point = (0, 0, 0)) -> Any:
    mesh.materials.append(surface)
    mesh.shade_smooth()
    mesh.set_sharp_from_angle(angle=math.radians(50))
    obj = add(mesh, tuple(at))
    obj.rotation_euler = turn
    return obj


def sheet(
    surface: Any,
    place: Callable[[float, float], Point],
    steps: tuple[int, int],
    at: Point = (0, 0, 0),
    turn: Point = (0, 0, 0),
) -> Any:
    """The points `place(u, v)`, for u and v from 0 to 1. Edges that meet are welded."""
    across, along = steps
    points = [place(i / across, j / along) for j in range(along + 1) for i in range(across + 1)]
    firsts = [j * (across + 1) + i for j in range(along) for i in range(across)]
    mesh: Any = bpy.data.meshes.new(surface.name)
    mesh.from_pydata(points, [], [(it, it + 1, it + across + 2, it + across + 1) for it in firsts])
    editable: Any = bmesh.new()
    editable.from_mesh(mesh)
    bmesh.ops.remove_doubles(editable, verts=editable.verts, dist=1e-5)
    editable.to_mesh(mesh)
    editable.free()
    return _linked(mesh, surface, at, turn)


def box(surface: Any, at: Point, size: Point, bevel: float = 0.004, turn: Point = (0, 0, 0)) -> Any:
    editable: Any = bmesh.new()
    bmesh.ops.create_cube(editable, size=1, matrix=Matrix.Diagonal((*size, 1)))
    mesh: Any = bpy.data.meshes.new(surface.name)
    editable.to_mesh(mesh)
    editable.free()
    obj = _linked(mesh, surface, at, turn)
    if bevel:
        modifier = obj.modifiers.new("Bevel", "BEVEL")
        modifier.width, modifier.segments, modifier.harden_normals = bevel, 1 if bevel < 0.01 else 4, True
        mesh.set_sharp_from_angle(angle=math.pi)
    return obj


def cushion(surface: Any, at: Point, size: Point, turn: Point = (0, 0, 0), roundness: Point = (0.25, 0.5)) -> Any:
    """A superellipsoid. `roundness` is that of its outline from above, then from the side: 1 is round, 0 square."""

    def bent(angle: float, power: float) -> tuple[float, float]:
        x, y = (round(each(angle), 9) for each in (math.cos, math.sin))
        return math.copysign(abs(x) ** power, x), math.copysign(abs(y) ** power, y)

    def place(u: float, v: float) -> Point:
        (x, y), (out, z) = bent(u * math.tau, roundness[0]), bent((v - 0.5) * math.pi, roundness[1])
        return x * out * size[0] / 2, y * out * size[1] / 2, z * size[2] / 2

    return sheet(surface, place, (48, 24), at, turn)


def egg(surface: Any, at: Point, size: Point | float, turn: Point = (0, 0, 0)) -> Any:
    return cushion(surface, at, (size,) * 3 if isinstance(size, int | float) else size, turn, (1, 1))


def _rounded(points: Sequence[Point], times: int) -> Any:
    """Chaikin's corner cutting, which keeps the two ends."""
    path = np.array(points, float)
    for _ in range(times):
        cuts = np.stack([0.75 * path[:-1] + 0.25 * path[1:], 0.25 * path[:-1] + 0.75 * path[1:]], axis=1)
        path = np.concatenate([path[:1], cuts.reshape(-1, path.shape[1]), path[-1:]])
    return path


def lathe(surface: Any, at: Point, profile: Sequence[Point], smoothing: int = 0, turn: Point = (0, 0, 0)) -> Any:
    """`profile` is (radius, height), from the bottom up."""
    path = _rounded(profile, smoothing)

    def place(u: float, v: float) -> Point:
        radius, height = path[round(v * (len(path) - 1))]
        return radius * math.cos(u * math.tau), radius * math.sin(u * math.tau), height

    return sheet(surface, place, (40, len(path) - 1), at, turn)


def disc(surface: Any, at: Point, radius: float, height: float) -> Any:
    return lathe(surface, at, [(0, 0), (radius, 0), (radius, height), (0, height)])


def tube(surface: Any, points: Sequence[Point], radii: Sequence[float] | float, smoothing: int = 2) -> Any:
    """Along a rounded path, with closed ends."""
    each = [radii] * len(points) if isinstance(radii, int | float) else radii
    path = _rounded(
        [(*point, radius) for point, radius in zip(points, each, strict=True)], smoothing * (len(points) > 2)
    )
    tangents = [Vector(it).normalized() for it in np.gradient(path[:, :3], axis=0)]
    side, rings = tangents[0].orthogonal(), []
    for (*centre, radius), tangent in zip(path, tangents, strict=True):
        side = (side - tangent * side.dot(tangent)).normalized()
        rings.append((Vector(centre), side * radius, tangent.cross(side) * radius))
    rings = [(rings[0][0], Vector(), Vector()), *rings, (rings[-1][0], Vector(), Vector())]

    def place(u: float, v: float) -> Point:
        centre, first, second = rings[round(v * (len(rings) - 1))]
        return tuple(centre + first * math.cos(u * math.tau) + second * math.sin(u * math.tau))

    return sheet(surface, place, (14, len(rings) - 1))


def leaf(surface: Any, at: Point, length: float, width: float, turn: Point) -> Any:
    """It grows along its Y axis, and droops."""

    def place(u: float, v: float) -> Point:
        across = (u - 0.5) * width * math.sin(math.pi * v**0.9) ** 0.7 if 0 < v < 1 else 0.0
        return across, v * length, 0.3 * abs(across) - 0.25 * length * v * v

    return sheet(surface, place, (4, 8), at, turn)


def move(objects: Sequence[Any], at: Point, turn: Point = (0, 0, 0)) -> None:
    """Put things that were built around the origin in their place."""
    placement = Matrix.Translation(at) @ Euler(turn).to_matrix().to_4x4()
    for obj in objects:
        obj.matrix_basis = placement @ obj.matrix_basis
