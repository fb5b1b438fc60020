"""A mesh's edges in one pose, from which strokes are drawn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .materials import Attribute
from .topology import Topology

# Each vertex's island, and the size of that; 0 for the largest. Meshes that have this attribute also have a Wireframe.
ISLAND = Attribute("island")
SLIVER = 1e-4  # of a triangle's height over its length: below it, rounding decides where its normal points


@dataclass(frozen=True, eq=False)
class Wireframe:
    topology: Topology
    positions: Floats  # (3, Blender's vertices), in object space
    rest: "Wireframe | None" = None  # before an armature posed it
    sources: Ints | None = None  # for each vertex of the Mesh that has this, which of these it is

    @cached_property
    def planes(self) -> Floats:
        """(4, triangles): a unit normal, and the offset that makes its product with a point of the triangle 0."""
        topology = self.topology
        first, second, third = (self.positions.take(corner, axis=1) for corner in topology.corners)
        one, other = second - first, third - first
        planes = np.empty((4, first.shape[1]), dtype=np.float32)
        normals = planes[:3]
        for axis in range(3):
            normals[axis] = one[axis - 2] * other[axis - 1] - one[axis - 1] * other[axis - 2]
        areas = np.sqrt(dots(normals, normals))
        normals /= np.maximum(areas, np.float32(1e-30))
        slivers = np.flatnonzero(areas <= SLIVER * np.maximum(dots(one, one), dots(other, other)))
        if len(slivers):
            sides = np.array([one[:, slivers], other[:, slivers] - one[:, slivers], other[:, slivers]])
            beside = topology.neighbours[np.square(sides).sum(axis=1).argmax(axis=0), slivers]
            for _ in range(3):  # a sliver may lie beside another
                normals[:, slivers] = normals[:, beside]
        planes[3] = -dots(normals, first)
        return planes

    @cached_property
    def island_sizes(self) -> Floats:
        """For each vertex, the diagonal of the box around its island."""
        islands = self.topology.islands
        low, high = np.full((2, 3, islands.max() + 1), [[[np.inf]], [[-np.inf]]], dtype=np.float32)
        for axis in range(3):
            np.minimum.at(low[axis], islands, self.positions[axis])
            np.maximum.at(high[axis], islands, self.positions[axis])
        return np.asarray(np.linalg.norm(high - low, axis=0)[islands])

    def island_attribute(self) -> Floats:
        """For the Mesh's vertices. The numbers wrap, so that they survive interpolation."""
        values = np.zeros((self.positions.shape[1], 4), dtype=np.float32)
        islands, sizes = self.topology.islands, (self.rest or self).island_sizes
        values[:, 0], values[:, 1] = (1 + islands % 4095) * (islands != islands[sizes.argmax()]), sizes
        return values if self.sources is None else values.take(self.sources, axis=0)


def dots(one: Floats, other: Floats) -> Floats:
    """Of the columns."""
    return np.asarray(np.einsum("i...,i...->...", one, other))
