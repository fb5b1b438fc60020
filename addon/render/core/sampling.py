"""Where within a pixel each of an image's samples is taken."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ...arrays import Floats

# Cools, Kuo and Nuyens 2006, "Constructing Embedded Lattice Rules for Multivariate Integration".
LATTICE_GENERATOR = np.array([1, 182667])
# Multiples of this, modulo 1, stay evenly spread however many are taken.
GOLDEN_STEP = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Sample:
    index: int = 0
    count: int = 1

    @property
    def is_draft(self) -> bool:
        return self.count == 1

    @property
    def noise_offset(self) -> Floats:
        """The first 2, 4, 8... of these are each a lattice, evenly spaced along either axis."""
        mirrored = int(f"{self.index:020b}"[::-1], 2) / 2**20
        return np.asarray((mirrored * LATTICE_GENERATOR + 0.5 / 2 ** (self.count - 1).bit_length()) % 1)

    def pixel_offset(self, filter_size: float) -> Floats:
        """In pixels, distributed like Blender's pixel filter, so that all samples weigh the same."""
        if self.is_draft:
            return np.zeros(2)
        shares, offsets = _blackman_harris_quantiles()
        return np.asarray(np.interp(stratified(self.index, self.count), shares, offsets) * filter_size)


def stratified(index: int, count: int) -> Floats:
    """Point `index` of Sobol's first two dimensions, centred in its cell. Every prefix covers the square evenly."""
    bits = (count - 1).bit_length()
    x, y, column = 0, 0x5555_5555, 1 << 31  # the digital shift takes the first points off the diagonal
    for bit in range(bits):
        if index >> bit & 1:
            x ^= 1 << (31 - bit)
            y ^= column
        column ^= column >> 1
    return np.asarray((np.array([x >> (32 - bits), y >> (32 - bits)]) + 0.5) / 2**bits)


@cache
def _blackman_harris_quantiles() -> tuple[Floats, Floats]:
    """The four-term window of Harris 1978. Blender stretches it over twice the filter's size."""
    edges = np.linspace(-1, 1, 257)
    phase = np.pi * (edges[1:] + edges[:-1]) / 2
    window = 0.35875 + 0.48829 * np.cos(phase) + 0.14128 * np.cos(2 * phase) + 0.01168 * np.cos(3 * phase)
    return np.concatenate([[0], np.cumsum(window) / window.sum()]), edges
