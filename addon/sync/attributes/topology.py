"""What follows from how a mesh's vertices are joined. Each function gives a number for each of Blender's vertices."""

from typing import Any

import numpy as np

from ...arrays import Floats, Ints
from .elements import column, stored
from .hashing import random_of


def sums_by(groups: Ints, values: Floats, count: int) -> Floats:
    return np.stack([np.bincount(groups, axis, count) for axis in values.T], axis=1)


def units(vectors: Floats) -> Floats:
    return np.array(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30))


def pointiness(mesh: Any) -> Floats:
    """The angle between a vertex's normal and its mean edge, over pi, blurred once. Coincident vertices are one."""
    positions, welded = np.unique(stored(mesh, "position"), axis=0, return_inverse=True)
    count = len(positions)
    normals = units(sums_by(welded, column(mesh.vertex_normals, "vector", 3), count))
    edges = np.unique(np.sort(welded[stored(mesh, ".edge_verts")], axis=1), axis=0)
    starts, ends = np.concatenate([edges, edges[:, ::-1]]).T
    degrees = np.bincount(starts, minlength=count)
    mean_edges = sums_by(starts, units(positions[ends] - positions[starts]), count) / np.maximum(degrees, 1)[:, None]
    sharp = np.arccos(np.clip((normals * mean_edges).sum(axis=1), -1, 1)) / np.pi
    return np.array(((sharp + np.bincount(starts, sharp[ends], count)) / (degrees + 1))[welded])


def island_randoms(mesh: Any) -> Floats:
    """Cycles hashes each island's root in a union by rank, so the edges must be joined one by one, in order."""
    parents, ranks = list(range(len(mesh.vertices))), [0] * len(mesh.vertices)

    def root_of(vertex: int) -> int:
        while parents[vertex] != vertex:
            vertex = parents[vertex]
        return vertex

    for start, end in stored(mesh, ".edge_verts").tolist():
        kept, joined = root_of(start), root_of(end)
        if kept != joined:
            if ranks[kept] < ranks[joined]:
                kept, joined = joined, kept
            parents[joined] = kept
            ranks[kept] += ranks[kept] == ranks[joined]
    return random_of(np.array([root_of(vertex) for vertex in range(len(parents))]), words=1)
