"""A binary BVH as the records that bvh/traverse.glsl reads: nodes with four children, triangles and instances.

Every record is three texels, and a node's children lie side by side, so one kind of step serves them all. Boxes are
quantised as in Ylitie et al. 2017, "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs".
Textures from Python hold only floats, so each packs 24 bits.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from .ploc import areas

WIDTH = 4
BOUND_BITS = 6
# A step of a node's grid is a float cut down to 8 bits: six of the exponent, from 2^-40, and two of the mantissa.
STEP_SHIFT, STEP_BIAS = 21, (127 - 40) << 2
INSTANCE, TRANSFORM = -5, -6  # in a record's last number. A node has minus its child count, a triangle its flags
PADDING = 2e-7  # of a box's coordinates: it covers their rounding
NODES_AT_ONCE = 1 << 14  # their arrays then stay in the processor's cache


@dataclass(frozen=True)
class Records:
    rows: Floats  # (count, 12), starting with the roots
    depth: int


def collapse(children: Ints, boxes: Floats, leaves: Floats, roots: Ints, first: int) -> Records:
    """`children` and `boxes` are a Forest's, `leaves` are its leaves' records, and `first` numbers the first record."""
    count, by_node = len(leaves), np.ascontiguousarray(boxes.T)
    worth = np.concatenate([np.full(count, -1, np.float32), areas(boxes[:, count:]), np.full(1, -2, np.float32)])
    levels, nodes = [], roots
    while len(nodes):
        first += len(nodes)
        rows, inner = leaves.take(nodes, axis=0, mode="clip"), np.flatnonzero(nodes >= count)
        slots = _widen(children, count, worth, nodes[inner])
        counts = (slots >= 0).sum(axis=0)
        bases = first + np.cumsum(counts) - counts
        for start in range(0, len(inner), NODES_AT_ONCE):
            some = slice(start, start + NODES_AT_ONCE)
            own = by_node.take(np.where(slots[:, some] < 0, slots[0, some], slots[:, some]), axis=0)
            rows[inner[some]] = _nodes(np.ascontiguousarray(own.transpose(0, 2, 1)), bases[some], counts[some])
        levels.append(rows)
        nodes = slots.T[slots.T >= 0]
    return Records(np.concatenate([leaves[:0], *levels]), len(levels))


def _widen(children: Ints, leaves: int, worth: Floats, nodes: Ints) -> Ints:
    """(WIDTH, nodes): each one's children, after opening the largest ones. Spare slots come last, and hold -1."""
    slots = np.full((WIDTH, len(nodes)), -1, dtype=np.int32)
    slots[:2] = children.take(nodes - leaves, axis=1)
    for spare in range(2, WIDTH):
        sizes = worth[slots[:spare]]
        largest = sizes.max(axis=0)
        opened = np.flatnonzero(largest >= 0)
        slot = np.where(sizes[0] == largest, 0, np.where(sizes[1] == largest, 1, 2))[opened]
        slots[slot, opened], slots[spare, opened] = children.take(slots[slot, opened] - leaves, axis=1)
    return slots


def _nodes(boxes: Floats, bases: Ints, counts: Ints) -> Floats:
    """`boxes` is (WIDTH, 6, nodes)."""
    top, whole = (1 << BOUND_BITS) - 1, boxes.min(axis=0)
    padding = np.float32(PADDING) * np.abs(whole).max(axis=0)
    origin = whole[:3] - padding
    least_step = (padding - whole[3:] - origin) / np.float32(top - 0.01)
    codes = np.clip((least_step.view(np.int32) >> STEP_SHIFT) + 1 - STEP_BIAS, 0, 255)
    step = (codes + STEP_BIAS << STEP_SHIFT).view(np.float32)
    lows = np.clip(np.floor((boxes[:, :3] - padding - origin) / step), 0, top)
    highs = np.clip(np.ceil((padding - boxes[:, 3:] - origin) / step), 0, top)
    places = (np.float32(top + 1) ** np.arange(WIDTH, dtype=np.float32))[:, None, None]
    rows = np.empty((12, len(bases)), dtype=np.float32)
    rows[:3], rows[3] = origin, bases
    rows[4:7], rows[7] = (lows * places).sum(axis=0), codes[0] | codes[1] << 8 | codes[2] << 16
    rows[8:11], rows[11] = (highs * places).sum(axis=0), -counts
    return rows.T


def of_triangles(corners: Floats, numbers: Ints, instances: Ints, flags: Ints) -> Floats:
    """`corners` is (corners, axes, triangles)."""
    rows = np.empty((3, 4, len(numbers)), dtype=np.float32)
    rows[0, :3], rows[1:, :3], rows[:, 3] = corners[0], corners[1:] - corners[0], (numbers, instances, flags)
    return np.ascontiguousarray(rows.reshape(12, -1).T)


def of_instances(locations: Floats, transforms: Ints, instances: Ints, flags: Ints) -> Floats:
    """Each leads to the record of its transform, which does not fit beside it."""
    rows = np.zeros((len(instances), 12), dtype=np.float32)
    rows[:, :3], rows[:, 3], rows[:, 4], rows[:, 7], rows[:, 11] = locations, transforms, flags, instances, INSTANCE
    return rows


def of_transforms(world_from_object: Floats, roots: Ints) -> Floats:
    """`world_from_object` is (instances, 3, 3)."""
    linear = world_from_object.astype(np.float64)
    is_flat = np.abs(np.linalg.det(linear)) < 1e-30  # give a flattened object a sliver of depth
    linear[is_flat] += np.eye(3) * (1e-5 * np.abs(linear[is_flat]).max(axis=(1, 2), keepdims=True, initial=0) + 1e-9)
    rows = np.zeros((len(roots), 3, 4), dtype=np.float32)
    rows[..., :3] = np.linalg.pinv(linear) if is_flat.any() else np.linalg.inv(linear)
    rows[:, 0, 3], rows[:, 2, 3] = roots, TRANSFORM
    return rows.reshape(-1, 12)
