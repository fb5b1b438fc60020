"""A bounding volume hierarchy over boxes, built a whole level at a time.

Each node splits its boxes in half along their widest axis, so the tree is complete and needs no pointers: the root is
node 1, and the children of node n are 2n and 2n + 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints

NOWHERE = 1e30  # where the box of an empty leaf lies


@dataclass(frozen=True)
class Bvh:
    nodes: Floats  # (first_leaf, 3, 4): the low and high corners of each inner node's two children
    items: Ints  # (leaves, leaf size): indices of the boxes, or -1

    @property
    def first_leaf(self) -> int:
        return len(self.items)


def build(low: Floats, high: Floats, most_per_leaf: int) -> Bvh:
    count = len(low)
    depth = max(math.ceil(math.log2(count / most_per_leaf)), 0)
    slots = math.ceil(count / 2**depth) << depth
    # Spare slots take the centres of boxes from all over, so that they spread evenly through the tree.
    stand_ins = np.concatenate([np.arange(count), np.linspace(0, count - 1, slots - count).astype(int)])
    centres = np.ascontiguousarray((low + high).T[:, stand_ins], dtype=np.float32)
    order = np.arange(slots)
    for level in range(depth):
        groups = centres.reshape(3, 1 << level, -1)
        subsample = groups[:, :, :: max(groups.shape[2] // 64, 1)]
        widest = np.ptp(np.ascontiguousarray(subsample.transpose(2, 0, 1)), axis=0).argmax(axis=0)
        keys = groups[widest, np.arange(1 << level)]
        moves = (
            np.argpartition(keys, keys.shape[1] // 2, axis=1) + np.arange(0, slots, keys.shape[1])[:, None]
        ).ravel()
        centres, order = centres.take(moves, axis=1), order[moves]

    items = np.where(order < count, order, -1).reshape(1 << depth, -1)
    lows, highs = (
        np.vstack([each, np.full((1, 3), empty)]).astype(np.float32) for each, empty in ((low, np.inf), (high, -np.inf))
    )
    lows, highs = lows[items.T].min(axis=0), highs[items.T].max(axis=0)
    nodes = np.zeros((1 << depth, 12), dtype=np.float32)
    for level in reversed(range(depth)):
        nodes[1 << level : 2 << level] = (
            np.where(lows <= highs, np.stack([lows, highs]), NOWHERE).transpose(1, 0, 2).reshape(-1, 12)
        )
        lows, highs = np.minimum(lows[0::2], lows[1::2]), np.maximum(highs[0::2], highs[1::2])
    return Bvh(nodes.reshape(-1, 3, 4), items)
