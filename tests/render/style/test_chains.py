"""Topology and chaining, on any soup of triangles and any graph of edges."""

import math
from collections import Counter

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from penumbra.addon.render.style.strokes.chains import chain
from penumbra.addon.scene.topology import EdgeFlag, Faces, Topology

PLACES = np.random.default_rng(1).normal(size=(3, 9))
VERTEX = st.integers(0, 8)
QUICK = settings(max_examples=60, derandomize=True, deadline=None)


@QUICK
@given(st.lists(st.tuples(VERTEX, VERTEX).filter(lambda it: it[0] != it[1]), max_size=14), st.floats(0, math.pi))
def test_strokes_take_each_edge_once_and_turn_no_corner(edges, corner):
    nodes = np.array(edges, dtype=int).reshape(-1, 2).T
    chains = chain(nodes, PLACES[:, nodes[1]] - PLACES[:, nodes[0]], corner)
    assert sorted(chains.order) == list(range(len(edges)))
    path = np.where(chains.is_reversed, nodes[::-1, chains.order], nodes[:, chains.order])
    for stroke in np.split(np.arange(len(edges)), np.flatnonzero(chains.is_first))[1:]:
        following = np.roll(stroke, -1) if chains.is_closed[stroke[0]] else stroke[1:]
        for one, other in zip(stroke, following, strict=False):
            assert path[1, one] == path[0, other]
            a, b = (np.diff(PLACES[:, path[:, each]])[:, 0] for each in (one, other))
            assert a @ b / np.linalg.norm(a) / np.linalg.norm(b) > math.cos(corner) - 1e-3


def test_strokes_cross_each_other_straight():
    nodes, places = (
        np.array([(0, 1), (0, 2), (3, 0), (0, 4)]).T,
        np.array([(0, 1, 0, -1, 0), (0, 0, 1, 0, -1), [0] * 5]),
    )
    chains = chain(nodes, (places[:, nodes[1]] - places[:, nodes[0]]).astype(float), math.pi)
    assert sorted(map(sorted, chains.order.reshape(2, 2).tolist())) == [[0, 2], [1, 3]]


@QUICK
@given(st.lists(st.tuples(VERTEX, VERTEX, VERTEX), min_size=1, max_size=12))
def test_each_side_of_a_triangle_is_in_one_edge(triangles):
    numbers = np.arange(len(triangles))
    topology = Topology(Faces(9, np.array(triangles), numbers, numbers * 0, np.zeros((0, 3), dtype=int)))
    whole = [each for each in triangles if len(set(each)) == 3]
    sides = Counter(frozenset((each[i - 1], each[i])) for each in whole for i in range(3))
    found = Counter()
    for ends, faces, is_open in zip(topology.ends.T, topology.faces.T, topology.having(EdgeFlag.OPEN), strict=True):
        found[frozenset(ends.tolist())] += 2 - is_open
        assert all(set(ends) < set(whole[face]) for face in faces)
    assert found == sides
    assert topology.having(EdgeFlag.OPEN).sum() == sum(count % 2 for count in sides.values())
    reach = np.eye(9) + sum((np.isin(range(9), it)[:, None] * np.isin(range(9), it) for it in whole), np.zeros((9, 9)))
    assert np.array_equal(topology.islands[:, None] == topology.islands, np.linalg.matrix_power(reach, 9) > 0)
