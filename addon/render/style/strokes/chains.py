"""Joins edges that meet into strokes."""

import math
from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Ints, Mask
from ....scene.wireframe import dots

MAX_AT_A_VERTEX = 6  # an edge looks at this many others for its continuation


@dataclass(frozen=True)
class Chains:
    """Edges in the order in which they are drawn."""

    order: Ints
    is_reversed: Mask
    is_first: Mask  # of its stroke
    is_closed: Mask  # its stroke is a loop


def chain(nodes: Ints, directions: Floats, corner_angle: float, is_hard: Mask | None = None) -> Chains:
    """`nodes` (2, n) are equal where edges meet, and `directions` (3, n) run from the first to the second.

    A stroke goes on along the straightest edge. It ends where two hard edges turn by more than `corner_angle`.
    """
    count = nodes.shape[1]
    following = _partners(nodes, directions, corner_angle, is_hard)
    # End e of an edge is entered, and its other end left. Loose ends come first, so that what remains is loops.
    loose, partners = np.flatnonzero(following < 0).tolist(), np.roll(following, count).tolist()
    is_taken = bytearray(2 * count + 1)
    is_taken[-1] = True
    entered: list[int] = []
    firsts: list[int] = []
    in_open = 0
    for starts in (loose, range(count)):
        in_open = len(entered)
        for start in starts:
            if not is_taken[start]:
                firsts.append(len(entered))
                end = start
                while not is_taken[end]:
                    is_taken[end] = is_taken[end + count if end < count else end - count] = True
                    entered.append(end)
                    end = partners[end]
    ends, is_first = np.array(entered, dtype=np.intp), np.zeros(count, dtype=bool)
    is_first[firsts] = True
    return Chains(ends % max(count, 1), ends >= count, is_first, np.arange(count) >= in_open)


def _partners(nodes: Ints, directions: Floats, corner_angle: float, is_hard: Mask | None) -> Ints:
    """For each end of an edge, the end that continues it, or -1. Edge i has the ends i and n + i."""
    units = directions / np.maximum(np.sqrt(dots(directions, directions)), 1e-30)
    order = np.argsort(nodes.ravel(), kind="stable")
    places, outward = nodes.ravel()[order], np.hstack([units, -units]).take(order, axis=1)
    gaps = range(1, MAX_AT_A_VERTEX)
    met = np.hstack([np.add.outer((0, gap), np.flatnonzero(places[gap:] == places[:-gap])) for gap in gaps])
    straightness, pairs = -dots(outward.take(met[0], axis=1), outward.take(met[1], axis=1)), order[met]
    is_corner = straightness < math.cos(corner_angle) - 1e-4
    if is_hard is not None:
        is_corner &= np.tile(is_hard, 2)[pairs].all(axis=0)
    # Rounded, so that the noise of a moving mesh does not choose between two equal ways.
    pairs = pairs[:, ~is_corner][:, np.argsort(-straightness[~is_corner].round(3), kind="stable")]
    partners = np.full(nodes.size, -1)
    while pairs.size:  # each round takes the pairs that are the best of both their ends
        best, ranks = np.full(nodes.size, pairs.shape[1]), np.arange(pairs.shape[1])
        np.minimum.at(best, pairs.ravel(), np.tile(ranks, 2))
        taken = pairs[:, (best[pairs] == ranks).all(axis=0)]
        partners[taken] = taken[::-1]
        pairs = pairs[:, (partners[pairs] < 0).all(axis=0)]
    return partners
