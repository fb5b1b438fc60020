"""Lists in which a shader finds an entry by its weight with one read."""

import numpy as np

from ...arrays import Floats, Ints


def draw_evenly(weights: Floats, count: int) -> tuple[Ints, Floats]:
    """`count` flat indices, each about as often as its weight asks; and for every index, its share of them."""
    running = np.cumsum(weights)
    chosen = np.searchsorted(running, (np.arange(count) + 0.5) / count * running[-1])
    return chosen, np.bincount(chosen, minlength=weights.size) / count
