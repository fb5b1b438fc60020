"""Splits a heavy draw into bands of rows. Windows resets a GPU that spends two seconds on one piece of work.

A cost is the work for one pixel, counted in fetches of neighbouring texels. It need only be right within a factor of
four: the limit is a quarter of a second on a slow integrated GPU, which makes about 8 billion fetches a second.
"""

import math
from collections.abc import Iterator
from typing import Any

import gpu

from . import commands
from .statistics import counters

MAX_DRAW_COST = 2**31
LIGHT_COST = 64  # one lamp, with a filtered shadow map
VOXEL_RAY_COST = 512  # about 64 scattered fetches
BVH_RAY_COST = 2048

_gpu_state: Any = gpu.state


def parts(count: int, cost_of_each: float) -> Iterator[range]:
    """Runs of `count` things that each stay within the limit. The GPU finishes one run before it is given the next."""
    step = max(int(MAX_DRAW_COST / max(cost_of_each, 1)), 1)
    if step >= count:
        yield range(count)
        return
    step = math.ceil(count / math.ceil(count / step))
    marker = gpu.types.GPUTexture((1, 1), format="R32F")
    for first in range(0, count, step):
        yield range(first, min(first + step, count))
        counters["split draws"] += 1
        commands.submit((_finish, (marker,)))


def bands(size: tuple[int, ...], cost: float) -> Iterator[None]:
    """In `target`, whose outputs have `size`: draw the same in each turn of this loop, and it lands in one band."""
    width, height = size[:2]
    for rows in parts(height, width * cost):
        if len(rows) == height:
            yield
            return
        commands.submit(
            (_gpu_state.scissor_test_set, (True,)), (_gpu_state.scissor_set, (0, rows.start, width, len(rows)))
        )
        yield
        commands.submit((_gpu_state.scissor_test_set, (False,)))


def _finish(marker: Any) -> None:
    """Python has no fence. A read-back of something just written makes the driver submit its queue, and wait."""
    marker.clear(format="FLOAT", value=(0.0,))
    marker.read()
