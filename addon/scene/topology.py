"""Which triangles of a mesh meet at which edges. Arrays have a row for each corner or end, where NumPy is fastest."""

from dataclasses import dataclass
from enum import IntFlag
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask


class EdgeFlag(IntFlag):
    MARKED = 1  # for Freestyle
    SHARP = 2
    SEAM = 4
    OPEN = 8  # it has one face
    DIAGONAL = 16  # it lies within one of the artist's polygons
    FLIPPED = 32  # the normals of its faces point to opposite sides of the surface


@dataclass(frozen=True, eq=False)
class Faces:
    """A mesh as Blender has it, whatever the places of its vertices."""

    vertex_count: int
    triangles: Ints  # (triangles, 3)
    polygons: Ints  # of each triangle
    slots: Ints  # of each triangle
    marks: Ints  # (marked edges, 3): two vertices, and an EdgeFlag


class Topology:
    """`welded` gives each vertex the one that it is joined to: glTF splits a surface at every seam."""

    def __init__(self, faces: Faces, welded: Ints | None = None, unwelded: "Topology | None" = None) -> None:
        self.unwelded = unwelded  # kept, so that the next frame finds it
        self.welded = np.arange(faces.vertex_count) if welded is None else welded
        joined = self.welded[faces.triangles.T]
        is_whole = (joined != np.roll(joined, 1, axis=0)).all(axis=0)
        self.corners = np.ascontiguousarray(faces.triangles[is_whole].T, dtype=np.intp)
        self.slots, count = faces.slots[is_whole], int(is_whole.sum())

        # Half-edge h leaves corner h // count of triangle h % count.
        tails, heads = self.corners.ravel(), np.roll(self.corners, -1, axis=0).ravel()
        keys = self._keys(self.welded[tails], self.welded[heads])
        own, lone = _paired(self._keys(tails, heads), np.arange(3 * count).reshape(3, -1).T.ravel())
        across, lone = _paired(keys, lone[np.argsort(lone % max(count, 1), kind="stable")])
        halves = np.hstack([own, across, [lone, lone]])
        self.ends = np.array([tails[halves[0]], heads[halves[0]]])  # the way that the first face winds
        self.faces = halves % max(count, 1)  # an open edge has its one face twice
        self.far_corners = np.roll(self.corners, 1, axis=0).ravel()[halves]  # of each face
        self.neighbours = np.empty((3, count), dtype=np.intp)  # across the edge that leaves each corner
        self.neighbours.ravel()[halves] = self.faces[::-1]

        is_open, polygons = halves[0] == halves[1], faces.polygons[is_whole][self.faces]
        is_flipped = self.welded[tails[halves[0]]] == self.welded[tails[halves[1]]]
        inner = EdgeFlag.DIAGONAL * (polygons[0] == polygons[1]) + EdgeFlag.FLIPPED * is_flipped
        self.flags = np.where(is_open, int(EdgeFlag.OPEN), inner).astype(np.uint8)
        marked, edge_keys = self._keys(*self.welded[faces.marks[:, :2].T]), keys[halves[0]]
        for flag in (EdgeFlag.MARKED, EdgeFlag.SHARP, EdgeFlag.SEAM):
            self.flags[np.isin(edge_keys, marked[faces.marks[:, 2] & flag != 0])] |= int(flag)

    def _keys(self, one: Ints, other: Ints) -> Ints:
        return np.asarray(np.minimum(one, other).astype(np.int64) * len(self.welded) + np.maximum(one, other))

    def having(self, flags: int) -> Mask:
        """The edges that have any of them."""
        return np.asarray(self.flags & int(flags) != 0)

    @cached_property
    def flipped(self) -> Ints:
        return np.flatnonzero(self.having(EdgeFlag.FLIPPED))

    @cached_property
    def border_vertices(self) -> Ints:
        return np.unique(self.ends[:, self.having(EdgeFlag.OPEN)])

    @cached_property
    def islands(self) -> Ints:
        """For each vertex, which connected part it is in. Shiloach and Vishkin 1982: hook, then shortcut."""
        roots, ends = np.array(self.welded), self.ends
        while (ends := ends[:, roots[ends[0]] != roots[ends[1]]]).size:
            np.minimum.at(roots, roots[ends].max(axis=0), roots[ends].min(axis=0))
            while not np.array_equal(above := roots[roots], roots):
                roots = above
        return np.asarray(np.cumsum(roots == np.arange(len(roots)))[roots] - 1)

    @cached_property
    def has_islands(self) -> bool:
        """More than one."""
        return len(np.unique(self.islands[self.corners[0]])) > 1


def _paired(keys: Ints, halves: Ints) -> tuple[Ints, Ints]:
    """Those of the half-edges that have equal keys, two by two and in their order; and those that are left over."""
    order = halves[np.argsort(keys[halves], kind="stable")]
    is_first = np.diff(keys[order], prepend=-1) != 0
    places = np.arange(len(order))
    seconds = np.flatnonzero((places - np.maximum.accumulate(places * is_first)) % 2)
    return np.array([order[seconds - 1], order[seconds]]), np.delete(order, np.concatenate([seconds - 1, seconds]))


def coincident(positions: Floats, vertices: Ints) -> Ints | None:
    """For each vertex, the first of `vertices` that is at the same place, or itself. None if all are apart."""
    places = np.ascontiguousarray(positions[:, vertices].T + np.float32(0), dtype=np.float32)  # makes -0 into 0
    _, firsts, groups = np.unique(places.view("V12").ravel(), return_index=True, return_inverse=True)
    if len(firsts) == len(vertices):
        return None
    welded = np.arange(positions.shape[1])
    welded[vertices] = vertices[firsts[groups]]
    return welded
