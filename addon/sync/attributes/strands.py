"""What the Curves Info node reads."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats, Ints
from .hashing import random_of


@dataclass(frozen=True)
class Strands:
    """Hair, and where on it the vertices of our tubes lie."""

    points: Floats
    radii: Floats
    offsets: Ints  # each strand's first point, then the count of all points
    places: Floats  # for each vertex: the index of a point, plus how far it is on the way to the next
    directions: Floats  # for each vertex, from root to tip

    @cached_property
    def indices(self) -> Ints:
        """Each vertex's strand."""
        return np.searchsorted(self.offsets, self.places, side="right") - 1

    def between_points(self, values: Floats) -> Floats:
        """From a row for each point to a row for each vertex."""
        return np.stack([np.interp(self.places, np.arange(len(values)), lane) for lane in values.T], axis=1)

    def progress(self) -> Floats:
        """1, the share of its strand's length at which a vertex lies, that length, and a random number."""
        steps = np.linalg.norm(np.diff(self.points, axis=0, prepend=self.points[:1]), axis=1)
        travelled = steps.cumsum(dtype=np.float64)
        roots = travelled[self.offsets[self.indices]]
        lengths = travelled[self.offsets[self.indices + 1] - 1] - roots
        shares = (self.between_points(travelled[:, None])[:, 0] - roots) / np.maximum(lengths, 1e-30)
        return np.stack([np.ones(len(shares)), shares, lengths, random_of(self.indices, words=2)], axis=1)

    def shape(self) -> Floats:
        """The direction and the radius."""
        return np.hstack([self.directions, self.between_points(self.radii[:, None])])
