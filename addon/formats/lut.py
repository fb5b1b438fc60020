"""A colour look-up table, whatever file it came from."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

LARGEST_CUBE = 129
LARGEST_CURVE = 65536


@dataclass(frozen=True, eq=False)
class Lut:
    """Colours are scaled from `low`..`high` to 0..1, then go through `curves`, then through `cube`.

    Each table clamps its input to 0..1. One of the two may be missing.
    """

    cube: Floats | None = None  # [blue, green, red] -> RGB, interpolated tetrahedrally
    curves: Floats | None = None  # [entry] -> RGB, each channel on its own, interpolated linearly
    low: tuple[float, ...] = (0.0, 0.0, 0.0)
    high: tuple[float, ...] = (1.0, 1.0, 1.0)


def neutral_cube(size: int) -> Floats:
    """The cube that changes nothing."""
    steps = np.linspace(0, 1, size, dtype=np.float32)
    blue, green, red = np.meshgrid(steps, steps, steps, indexing="ij")
    return np.stack([red, green, blue], axis=-1)
