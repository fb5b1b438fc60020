"""Cuts the aperture into cells of equal area, one for each sample of an image.

A sample looks through its cell's centroid, and is then blurred with the cell's shape. The cells tile the aperture, so
sixteen samples give an even disc with a crisp edge instead of sixteen copies.
"""

import itertools
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...arrays import Floats
from ...scene.lens import Aperture

ANGLE_STEPS = 2048


@dataclass(frozen=True)
class Cell:
    """A sector of a ring, on an aperture whose corners lie on the unit circle."""

    reach: tuple[float, float]  # the ring's bounds, as shares of the way to the aperture's edge
    angle: tuple[float, float]  # the sector's middle, and half of its width
    centroid: tuple[float, float]
    scale: float  # of an aperture with the cell's area
    extent: float  # the farthest that the cell goes from its centroid along either axis


def _edge(angles: Floats, aperture: Aperture) -> Floats:
    """As aperture_edge() in glsl/post/aperture.glsl."""
    if aperture.blades < 3:
        return np.ones_like(angles)
    half = math.pi / aperture.blades
    return np.asarray(math.cos(half) / np.cos((angles - aperture.rotation + half) % (2 * half) - half))


def _cell(aperture: Aperture, inner: float, outer: float, start: float, end: float, scale: float) -> Cell:
    angles = start + (np.arange(64) + 0.5) / 64 * (end - start)
    edge = _edge(angles, aperture)
    rim = np.stack([np.cos(angles), np.sin(angles)], axis=1) * edge[:, None]
    centroid = np.average(rim, axis=0, weights=edge**2) * 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2)
    extent = float(np.abs(np.vstack([rim * inner, rim * outer]) - centroid).max())
    return Cell((inner, outer), ((start + end) / 2, (end - start) / 2), tuple(centroid.tolist()), scale, extent)


@lru_cache(maxsize=4)
def cells(aperture: Aperture, count: int) -> list[Cell]:
    """In an order in which neighbours lie far apart: they are taken at neighbouring times."""
    angles = np.linspace(0, math.tau, ANGLE_STEPS + 1)
    swept = np.concatenate([[0], np.cumsum(_edge((angles[1:] + angles[:-1]) / 2, aperture) ** 2)])
    rings = max(round(math.sqrt(count / 3.5)), 1)  # a little over pi cells for each squared ring keeps them near square
    found = []
    for within, through in itertools.pairwise(round(count * (ring / rings) ** 2) for ring in range(rings + 1)):
        bounds = np.interp(np.linspace(0, swept[-1], through - within + 1), swept, angles).tolist()
        inner, outer = math.sqrt(within / count), math.sqrt(through / count)
        found += [_cell(aperture, inner, outer, *sector, count**-0.5) for sector in itertools.pairwise(bounds)]
    # The golden section of the count, and coprime with it, so that every cell is visited.
    stride = next(each for each in itertools.count(max(round(0.382 * count), 1)) if math.gcd(each, count) == 1)
    return [found[index * stride % count] for index in range(count)]
