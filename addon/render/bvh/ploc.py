"""Binary BVHs, built from the leaves up by merging the nearest neighbours along a Morton curve.

Meister and Bittner 2018, "Parallel Locally-Ordered Clustering for Bounding Volume Hierarchy Construction".

Boxes are columns of six: the low corner, then minus the high corner, so that a union is one minimum.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints

MORTON_BITS = 20  # for each axis
_OFFSET_BITS, _TIE_BITS = 6, 10  # the low bits of a pair's key, under its area
_NO_PAIR = np.uint32(0xFFFF_FFFF)


@dataclass(frozen=True)
class Tree:
    """Nodes are numbered with the leaves first. Each inner node comes after its children, and the root is last."""

    children: Ints  # (2, inner nodes)
    rounds: Ints  # for each inner node: greater than those of its children


def areas(boxes: Floats) -> Floats:
    """Half of each box's surface."""
    x, y, z = boxes[:3] + boxes[3:]
    return np.asarray(x * (y + z) + y * z)


def boxes_around(corners: Floats) -> Floats:
    """`corners` is (corners, axes, count)."""
    return np.concatenate([corners.min(axis=0), -corners.max(axis=0)])


def build(boxes: Floats, sizes: Ints, radius: int) -> list[Tree]:
    """A tree over each run of `sizes` boxes. A cluster looks for its partner among `radius` on either side."""
    count, starts = boxes.shape[1], np.cumsum(sizes) - sizes
    leaf_owners = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    codes = _morton_codes(boxes, starts, sizes)
    order = np.argsort(codes, kind="stable") if len(sizes) == 1 else np.lexsort((codes, leaf_owners))
    nodes, clusters, owners = order.astype(np.int32), boxes.take(order, axis=1), leaf_owners
    ties = np.random.default_rng(0).integers(1 << _TIE_BITS, size=count + radius, dtype=np.uint32) << _OFFSET_BITS
    merges, made = [np.zeros((4, 0), dtype=np.int32)], count
    while len(nodes) > len(sizes):
        left, right = _mutual_neighbours(clusters, owners, radius, ties)
        merges.append(np.stack([nodes[left], nodes[right], owners[left], np.full_like(left, len(merges))]))
        for row in clusters:
            row[left] = np.minimum(row[left], row[right])
        nodes[left] = np.arange(made, made + len(left))
        made += len(left)
        is_kept = np.ones(len(nodes), dtype=bool)
        is_kept[right] = False
        kept = np.flatnonzero(is_kept)
        nodes, clusters, owners = nodes[kept], clusters.take(kept, axis=1), owners[kept]
    return _split(np.concatenate(merges, axis=1), leaf_owners, starts, sizes)


def _morton_codes(boxes: Floats, starts: Ints, sizes: Ints) -> Ints:
    centres = boxes[:3] - boxes[3:]
    low = np.minimum.reduceat(centres, starts, axis=1)
    extent = (np.maximum.reduceat(centres, starts, axis=1) - low).max(axis=0)
    scale = np.repeat(((1 << MORTON_BITS) - 1) / np.maximum(extent, 1e-25), sizes)
    cells = ((centres - np.repeat(low, sizes, axis=1)) * scale).astype(np.int64)
    half = MORTON_BITS // 2
    spread = ((np.arange(1 << half)[:, None] >> np.arange(half) & 1) << 3 * np.arange(half)).sum(axis=1)
    x, y, z = spread[cells >> half] << 3 * half | spread[cells & (1 << half) - 1]
    return np.asarray(x << 2 | y << 1 | z)


def _mutual_neighbours(clusters: Floats, owners: Ints, radius: int, ties: Ints) -> tuple[Ints, Ints]:
    """The pairs in which each is the other's cheapest partner. Random bits break the ties of a regular grid."""
    count, area_mask = len(owners), np.uint32(0x7FFF_FFFF >> _OFFSET_BITS + _TIE_BITS << _OFFSET_BITS + _TIE_BITS)
    ahead, behind = np.full(count, _NO_PAIR), np.full(count, _NO_PAIR)
    for offset in range(1, min(radius, count - 1) + 1):
        keys = areas(np.minimum(clusters[:, :-offset], clusters[:, offset:])).view(np.uint32)
        keys &= area_mask
        keys |= ties[offset:count] ^ ties[: count - offset] | np.uint32(offset)
        if owners[0] != owners[-1]:
            np.copyto(keys, _NO_PAIR, where=owners[:-offset] != owners[offset:])
        np.minimum(ahead[:-offset], keys, out=ahead[:-offset])
        np.minimum(behind[offset:], keys, out=behind[offset:])
    left = np.flatnonzero(ahead < behind).astype(np.int32)
    right = left + (ahead[left] & (1 << _OFFSET_BITS) - 1).astype(np.int32)
    is_mutual = (behind[right] == ahead[left]) & (behind[right] <= ahead[right])
    return left[is_mutual], right[is_mutual]


def _split(merges: Ints, leaf_owners: Ints, starts: Ints, sizes: Ints) -> list[Tree]:
    """Numbers each tree's nodes from zero."""
    order = np.argsort(merges[2], kind="stable")
    firsts = starts - np.arange(len(sizes))  # a tree has one inner node fewer than leaves
    inner = np.empty(len(order), dtype=np.int32)
    inner[order] = np.arange(len(order)) + np.repeat(sizes - firsts, sizes - 1)
    numbers = np.concatenate([np.arange(len(leaf_owners)) - starts[leaf_owners], inner]).astype(np.int32)
    children, rounds = numbers[merges[:2].take(order, axis=1)], merges[3, order].astype(np.int16)
    spans = zip(firsts.tolist(), (firsts + sizes - 1).tolist(), strict=True)
    return [Tree(children[:, first:last].copy(), rounds[first:last].copy()) for first, last in spans]


class Forest:
    """Copies of several trees, over consecutive runs of leaves. All leaves are numbered first."""

    def __init__(self, trees: list[Tree], copies: list[int]) -> None:
        sizes = [len(tree.rounds) + 1 for tree in trees]
        self.leaves = sum(size * count for size, count in zip(sizes, copies, strict=True))
        children: list[Ints] = [np.zeros((2, 0), np.int32)]
        rounds, roots = [np.zeros(0, np.int16)], [np.zeros(0, np.int32)]
        leaf, inner = 0, self.leaves
        for tree, size, count in zip(trees, sizes, copies, strict=True):
            each = np.arange(count, dtype=np.int32)
            to_leaf, to_inner, own = leaf + size * each, inner - size + (size - 1) * each, tree.children[:, None]
            children.append((own + np.where(own < size, to_leaf[:, None], to_inner[:, None])).reshape(2, -1))
            rounds.append(np.tile(tree.rounds, count))
            roots.append(to_inner + 2 * size - 2 if size > 1 else to_leaf)
            leaf, inner = leaf + size * count, inner + (size - 1) * count
        self.children, self.roots = np.concatenate(children, axis=1), np.concatenate(roots)
        in_round = np.concatenate(rounds)
        self._rounds = np.split(np.argsort(in_round, kind="stable"), np.cumsum(np.bincount(in_round))[:-1])

    def fit(self, leaf_boxes: Floats) -> Floats:
        """The boxes of all nodes."""
        boxes = np.empty((self.leaves + self.children.shape[1], 6), dtype=np.float32)
        boxes[: self.leaves] = leaf_boxes.T
        for nodes in self._rounds:
            left, right = self.children.take(nodes, axis=1)
            boxes[self.leaves + nodes] = np.minimum(boxes.take(left, axis=0), boxes.take(right, axis=0))
        return boxes.T
