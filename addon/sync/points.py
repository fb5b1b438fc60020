"""Point clouds as balls."""

import itertools
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..scene.geometry import Mesh
from ..scene.materials import Attribute
from .arrays import floats, material_slots_of, positions_of
from .attributes import Elements, read_attribute
from .meshes import assemble

DEFAULT_RADIUS = 0.01
TRIANGLE_BUDGET = 1_000_000  # a large cloud gets coarser balls, down to octahedra


def read_points(obj: Any, wanted: Iterable[Attribute]) -> Mesh | None:
    data, count = obj.data, len(obj.data.points)
    if not count:
        return None
    radii = (
        floats(data.attributes["radius"].data, "value")
        if "radius" in data.attributes
        else np.full(count, DEFAULT_RADIUS)
    )
    directions, faces, widening = _ball(next((n for n in (3, 2, 1) if count * 8 * 4**n <= TRIANGLE_BUDGET), 0))
    positions = (positions_of(data)[:, None] + directions * (radii * widening)[:, None, None]).reshape(-1, 3)
    normals = np.tile(directions, (count, 1))
    triangles = (faces + np.arange(count)[:, None, None] * len(directions)).reshape(-1, 3)
    points = np.arange(count).repeat(len(directions))
    elements = Elements(data, obj, len(points), {"POINT": points}, positions, normals)
    slots = material_slots_of(data, count).repeat(len(faces))
    return assemble(positions, normals, triangles, slots, {each: read_attribute(elements, each) for each in wanted})


@cache
def _ball(subdivisions: int) -> tuple[Floats, Ints, float]:
    """A subdivided octahedron, and the scale that gives it a sphere's area, and so a sphere's mean outline."""
    octants = [np.diag(signs)[:: np.prod(signs)] for signs in itertools.product((1, -1), repeat=3)]
    corners = np.array(octants, dtype=np.float32)
    for _ in range(subdivisions):
        middles = corners + np.roll(corners, -1, axis=1)
        middles /= np.linalg.norm(middles, axis=2, keepdims=True)
        outer = np.stack([corners, middles, np.roll(middles, 1, axis=1)], axis=2).reshape(-1, 3, 3)
        corners = np.concatenate([outer, middles])
    area = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1).sum() / 2
    directions, faces = np.unique(corners.reshape(-1, 3).round(5) + 0.0, axis=0, return_inverse=True)
    return directions, faces.reshape(-1, 3), float(np.sqrt(4 * np.pi / area))
