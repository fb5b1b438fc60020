"""Tangents for normal maps: one for each corner of a mesh, with the bitangent's sign as its fourth number."""

from typing import Any

import numpy as np

from ...arrays import Floats
from .elements import column, stored
from .topology import sums_by, units


def blender_tangents(mesh: Any, uv_name: str) -> Floats | None:
    """MikkTSpace itself, which Blender offers for meshes of triangles and quads only."""
    if column(mesh.polygons, "loop_total", 1, np.int32).max(initial=0) > 4:
        return None
    mesh.calc_tangents(uvmap=uv_name)
    tangents = np.hstack([column(mesh.loops, "tangent", 3), column(mesh.loops, "bitangent_sign")])
    mesh.free_tangents()
    return tangents


def averaged_tangents(mesh: Any, uvs: Floats) -> Floats:
    """By the rule of Mikkelsen 2008, "Simulation of Wrinkled Surfaces Revisited": corners with the same vertex,
    normal, UV and handedness share the mean of their triangles' tangents, weighted by angle."""
    triangles = column(mesh.loop_triangles, "loops", 3, np.int32)
    vertices, normals = stored(mesh, ".corner_vert"), column(mesh.corner_normals, "vector", 3)
    points = stored(mesh, "position")[vertices[triangles, 0]]
    sides, steps = points[:, 1:] - points[:, :1], uvs[triangles[:, 1:]] - uvs[triangles[:, :1]]
    areas = steps[:, 0, 0] * steps[:, 1, 1] - steps[:, 0, 1] * steps[:, 1, 0]
    along_u = (sides[:, 0] * steps[:, 1, 1:] - sides[:, 1] * steps[:, 0, 1:]) * np.sign(areas)[:, None]

    def flattened(vectors: Floats) -> Floats:
        facing = normals[triangles]
        return units(vectors - facing * (facing * vectors).sum(axis=-1, keepdims=True))

    onward, backward = (flattened(np.roll(points, shift, axis=1) - points) for shift in (-1, 1))
    angles = np.arccos(np.clip((onward * backward).sum(axis=-1, keepdims=True), -1, 1))
    signs = np.where(np.bincount(triangles.ravel(), areas.repeat(3), len(uvs)) < 0, -1.0, 1.0)[:, None]
    keys = np.hstack([vertices, normals, uvs, signs])
    _, groups = np.unique(keys.view(f"V{keys.itemsize * keys.shape[1]}").ravel(), return_inverse=True)
    sums = sums_by(groups[triangles].ravel(), (flattened(along_u[:, None]) * angles).reshape(-1, 3), len(uvs))
    return np.hstack([units(sums)[groups], signs])


def spherical_uvs(generated: Floats) -> Floats:
    """What Cycles takes tangents from where a mesh has no UV map."""
    x, y, z = generated.T
    return np.stack([0.5 - np.arctan2(x, y) / (2 * np.pi), 0.5 + np.arctan2(z, np.hypot(x, y)) / np.pi], axis=1)
