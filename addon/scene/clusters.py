"""Boxes around groups of neighbouring instances, so that culling a large scatter costs little."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask

MAX_CLUSTERS = 1024  # besides the instances that stay by themselves
CELL_STEP = 1.26  # the cube root of 2: each step at most doubles the number of cells


@dataclass(frozen=True, eq=False)
class Clusters:
    centres: Floats
    halves: Floats
    of_instance: Ints

    @cached_property
    def _columns(self) -> Floats:
        return np.concatenate([self.centres.T, np.ones((1, len(self.centres))), self.halves.T])

    @cached_property
    def bounds(self) -> Floats:
        if not len(self.centres):
            return np.array([[-1.0] * 3, [1.0] * 3])
        centres, halves = self._columns[:3], self._columns[4:]
        return np.array([(centres - halves).min(axis=1), (centres + halves).max(axis=1)])

    def reaches(self, planes: Floats) -> Floats:
        """(planes, clusters): how far each cluster reaches into the inner side of each plane."""
        return np.asarray(np.concatenate([planes, np.abs(planes[:, :3])], axis=1) @ self._columns)

    def facing(self, planes: Floats) -> Mask:
        """The clusters that may reach the inner side of all the planes."""
        return np.asarray(self.reaches(planes).min(axis=0) >= 0)


def cluster(centres: Floats, halves: Floats) -> Clusters:
    """By the cells of a grid. An instance that is larger than a cell stays by itself."""
    count = len(centres)
    if count <= 4 * MAX_CLUSTERS:
        return Clusters(centres, halves, np.arange(count))
    low, size = centres.min(axis=0), np.ptp(centres, axis=0)
    cell = max(float(size.max()), 1e-9)
    while np.prod(size // (cell / CELL_STEP) + 1) <= MAX_CLUSTERS and cell > 1e-9:
        cell /= CELL_STEP
    keys = np.ravel_multi_index(tuple(((centres - low) // cell).astype(int).T), tuple((size // cell + 1).astype(int)))
    keys = np.where(halves.max(axis=1) > cell, MAX_CLUSTERS + np.arange(count), keys)
    order = np.argsort(keys, kind="stable")
    _, starts, of_instance = np.unique(keys[order], return_index=True, return_inverse=True)
    lows, highs = (
        np.minimum.reduceat((centres - halves)[order], starts),
        np.maximum.reduceat((centres + halves)[order], starts),
    )
    return Clusters((lows + highs) / 2, (highs - lows) / 2, of_instance[np.argsort(order)])
