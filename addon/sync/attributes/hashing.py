"""Cycles' random numbers for islands, strands, points and particles."""

import numpy as np

from ...arrays import Floats, Ints


def random_of(indices: Ints, words: int) -> Floats:
    """From 0 to 1: Jenkins's lookup3 of each index, followed by zeros to make a key of 1 to 3 `words`."""
    seed = np.full(len(indices), 0xDEADBEEF + 4 * words + 13, np.uint32)
    state = [seed, seed + indices.astype(np.uint32), seed]
    for bits in (14, 11, 25, 16, 4, 14, 24):
        changed, waiting, last = state
        state = [waiting, last, (changed ^ last) - (last << bits | last >> 32 - bits)]
    return state[2] / 0xFFFFFFFF
