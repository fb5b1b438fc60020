"""Halves a mesh's edges until all are short enough.

Whether an edge is halved, and where, follows from its two ends alone. So both triangles at an edge agree, across seams
too, and there are no cracks: Chung and Field 2000, "A Simple Recursive Tessellator for Adaptive Surface Triangulation".
"""

from collections.abc import Callable, Collection

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..scene.geometry import Mesh
from ..scene.materials import Attribute

type EdgeTest = Callable[[Floats, Floats], Mask]  # from the middles of edges and their vectors, which are too long

SMOOTH_NORMAL = Attribute("smooth_normal")
MAX_ROUNDS = 20
MIN_SMOOTH_COSINE = 0.8  # between the normals at an edge's ends; below it the edge is taken to cross a crease

# A triangle's corners are 0 to 2, and 3 to 5 are the middles of the edges that start at them.
_ONE_CUT = np.array([(0, 3, 2), (3, 1, 2)])
_TWO_CUTS = np.array([[(3, 1, 4), (0, 3, 4), (0, 4, 2)], [(3, 1, 4), (0, 3, 2), (3, 4, 2)]])
_THREE_CUTS = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)])


def tessellated(mesh: Mesh, slots: Collection[int], is_long: EdgeTest, max_added: float, is_curved: bool) -> Mesh:
    """With the triangles of `slots` split. If it `is_curved`, new vertices follow the vertex normals."""
    columns = [mesh.positions, mesh.normals, *mesh.attributes.values()]
    smooth = 2 + list(mesh.attributes).index(SMOOTH_NORMAL) if is_curved else 0
    if smooth:  # the faces of a flat-shaded mesh would still show
        is_near = (mesh.normals * columns[smooth][:, :3]).sum(axis=1, keepdims=True) > MIN_SMOOTH_COSINE
        columns[1] = np.where(is_near, columns[smooth][:, :3], mesh.normals)
    triangles = np.concatenate([mesh.triangles[slot] for slot in slots])
    slot_of = np.repeat(list(slots), [len(mesh.triangles[slot]) for slot in slots])
    finished: list[tuple[Ints, Ints]] = []
    for _ in range(MAX_ROUNDS):
        starts, ends = columns[0][triangles], columns[0][np.roll(triangles, -1, axis=1)]
        is_cut = is_long(((starts + ends) / 2).reshape(-1, 3), (ends - starts).reshape(-1, 3)).reshape(-1, 3)
        max_added -= is_cut.sum()
        if max_added < 0 or not is_cut.any():
            break
        is_split = is_cut.any(axis=1)
        finished.append((triangles[~is_split], slot_of[~is_split]))
        columns, six = _with_middles(columns, triangles[is_split], is_cut[is_split], smooth)
        triangles, parents = _split(six, columns[0])
        slot_of = slot_of[is_split][parents]
    if not finished:
        return mesh
    triangles, slot_of = (np.concatenate(each) for each in zip(*finished, (triangles, slot_of), strict=True))
    by_slot = mesh.triangles | {slot: triangles[slot_of == slot].astype(np.int32) for slot in slots}
    return Mesh(columns[0], columns[1], by_slot, dict(zip(mesh.attributes, columns[2:], strict=True)))


def _with_middles(columns: list[Floats], triangles: Ints, is_cut: Mask, smooth: int) -> tuple[list[Floats], Ints]:
    """The vertices with the new ones, and for each triangle its corners and its middles, or -1."""
    count = len(columns[0])
    starts, ends = triangles[is_cut].astype(np.int64), np.roll(triangles, -1, axis=1)[is_cut]
    edges, numbers = np.unique(np.minimum(starts, ends) * count + np.maximum(starts, ends), return_inverse=True)
    first, second = np.divmod(edges, count)
    middles = [(each[first] + each[second]) / 2 for each in columns]
    if smooth:  # the middle of the cubic of Vlachos et al. 2001, "Curved PN Triangles"
        along, one, other = columns[0][second] - columns[0][first], *columns[smooth][[first, second], :3]
        bulge = other * (along * other).sum(axis=1, keepdims=True) - one * (along * one).sum(axis=1, keepdims=True)
        middles[0] += bulge / 8 * ((one * other).sum(axis=1, keepdims=True) > MIN_SMOOTH_COSINE)
        middles[smooth][:, :3] /= np.maximum(np.linalg.norm(middles[smooth][:, :3], axis=1, keepdims=True), 1e-20)
    six = np.hstack([triangles, np.full_like(triangles, -1)])
    six[:, 3:][is_cut] = count + numbers
    return [np.concatenate(each) for each in zip(columns, middles, strict=True)], six


def _split(six: Ints, positions: Floats) -> tuple[Ints, Ints]:
    """The new triangles, and which of the old ones each came from."""
    is_cut = six[:, 3:] >= 0
    cuts = is_cut.sum(axis=1)
    # Turned, so that the edges that are cut come first.
    turns = (np.where(cuts == 1, is_cut.argmax(axis=1), is_cut.argmin(axis=1) + 1)[:, None] + np.arange(3)) % 3
    six = np.take_along_axis(six, np.hstack([turns, turns + 3]), axis=1)
    one, two, three = (np.flatnonzero(cuts == count) for count in (1, 2, 3))
    diagonals = np.linalg.norm(positions[six[two][:, [0, 3]]] - positions[six[two][:, [4, 2]]], axis=2)
    shorter = _TWO_CUTS[diagonals.argmin(axis=1)].reshape(-1, 9)
    parts = (six[one][:, _ONE_CUT], np.take_along_axis(six[two], shorter, axis=1), six[three][:, _THREE_CUTS])
    parents = np.concatenate([one.repeat(2), two.repeat(3), three.repeat(4)])
    return np.concatenate([each.reshape(-1, 3) for each in parts]), parents
