"""The edges of a mesh that are lines from any point of view: marks, open borders, material boundaries and creases."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Ints
from ....scene.topology import EdgeFlag
from ....scene.wireframe import Wireframe, dots
from ....settings.style.lines import Kind
from .chains import Chains, chain


@dataclass(frozen=True)
class Selection:
    """Which edges are wanted."""

    marks: int = 0  # EdgeFlags
    border_kind: Kind | None = None
    has_materials: bool = False
    has_creases: bool = False
    has_silhouettes: bool = False
    crease_angle: float = 0.0
    fade: float = 0.0
    corner_angle: float = 0.0


@dataclass(frozen=True)
class FeatureEdges:
    """In the order of `chains`."""

    edges: Ints
    kinds: Ints
    strengths: Floats
    chains: Chains


def bend_cosines(wireframe: Wireframe, edges: Ints | slice) -> Floats:
    """Of the angle between each edge's faces."""
    topology, normals = wireframe.topology, wireframe.planes[:3]
    cosines = dots(*(normals.take(faces, axis=1) for faces in topology.faces[:, edges]))
    return np.where(topology.flags[edges] & int(EdgeFlag.FLIPPED), -cosines, cosines)


def feature_edges(wireframe: Wireframe, wanted: Selection, materials: tuple[int, ...]) -> FeatureEdges:
    """`materials` has a number for each slot, equal where the material is."""
    topology = wireframe.topology
    kinds, strengths = np.full(len(topology.flags), -1, dtype=np.int8), np.ones(len(topology.flags), dtype=np.float32)
    if wanted.has_creases:
        cosines = bend_cosines(wireframe, slice(None))
        bent = np.flatnonzero(cosines < np.cos(wanted.crease_angle) - 1e-5)
        bent = bent[topology.flags[bent] & int(EdgeFlag.DIAGONAL | EdgeFlag.OPEN) == 0]
        excess = np.arccos(cosines[bent].clip(-1, 1)) / wanted.crease_angle - 1
        kinds[bent], strengths[bent] = Kind.CREASE, np.minimum(excess / max(wanted.fade, 1e-6), 1)
    if wanted.has_materials and len(set(materials)) > 1:
        sides = np.array(materials).take(topology.slots[topology.faces], mode="clip")
        kinds[sides[0] != sides[1]] = Kind.MATERIAL_BOUNDARY
    if wanted.border_kind is not None:
        kinds[topology.having(EdgeFlag.OPEN)] = wanted.border_kind
    if wanted.marks:
        kinds[topology.having(wanted.marks)] = Kind.MARKED

    edges = np.flatnonzero(kinds >= 0)
    ends = topology.ends[:, edges]
    directions = wireframe.positions.take(ends[1], axis=1) - wireframe.positions.take(ends[0], axis=1)
    chains = chain(topology.welded[ends] * len(Kind) + kinds[edges], directions, wanted.corner_angle)
    edges = edges[chains.order]
    return FeatureEdges(edges, kinds[edges], np.where(kinds[edges] == Kind.CREASE, strengths[edges], 1), chains)
