"""Meshes and their instances."""

import itertools
from dataclasses import dataclass, field
from enum import IntFlag
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..settings import ObjectSettings
from .clusters import Clusters, cluster
from .materials import Attribute, Feature, Material

_serial_numbers = itertools.count()


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles in object space. Hair and points arrive as meshes too."""

    positions: Floats  # (vertices, 3)
    normals: Floats
    triangles: dict[int, Ints]  # by material slot: (triangles, 3)
    attributes: dict[Attribute, Floats]  # (vertices, 4)
    serial: int = field(default_factory=lambda: next(_serial_numbers))

    @cached_property
    def bounds(self) -> Floats:
        """(2, 3): the lowest and the highest corner."""
        columns = np.ascontiguousarray(self.positions.T)
        return np.array([columns.min(axis=1), columns.max(axis=1)])


@dataclass(frozen=True)
class Model:
    """A mesh with its materials, and the consecutive instances that show it."""

    mesh: Mesh
    materials: tuple[Material, ...]  # by slot
    first: int
    count: int

    def parts(self) -> list[tuple[int, Material]]:
        return [(slot, self.materials[min(slot, len(self.materials) - 1)]) for slot in self.mesh.triangles]


class Models(tuple[Model, ...]):
    """What follows from the models alone is kept here, and so outlives a move of their instances."""

    @cached_property
    def counts(self) -> Ints:
        return np.array([model.count for model in self], dtype=np.int64)

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        return tuple(dict.fromkeys(material for model in self for _, material in model.parts()))

    @cached_property
    def bounds(self) -> Floats:
        return np.array([_padded_bounds(model) for model in self]).reshape(-1, 2, 3)

    @cached_property
    def fingerprints(self) -> Ints:
        hashes = [hash((model.mesh.serial, *(each.fingerprint for each in model.materials))) for model in self]
        return np.array(hashes, dtype=np.int64)

    def with_feature(self, feature: Feature) -> Mask:
        if not any(feature in material.features for material in self.materials):
            return np.zeros(len(self), dtype=bool)
        known = vars(self).setdefault("_by_feature", {})
        if feature not in known:
            combine = all if feature == Feature.NO_SURFACE else any
            known[feature] = [combine(feature in material.features for _, material in it.parts()) for it in self]
        return np.array(known[feature])


class Flags(IntFlag):
    """Of an instance. The first two are also in lib/instances.glsl."""

    MIRRORED = 1
    HOLDOUT = 2
    SEEN_BY_CAMERA = 4
    CASTS_SHADOW = 8
    SEEN_BY_DIFFUSE = 16
    SEEN_BY_GLOSSY = 32


@dataclass(frozen=True, eq=False)
class Geometry:
    """Everything that is drawn. The arrays have one row for each instance."""

    models: Models
    world_from_object: Floats  # (n, 4, 4)
    colors: Floats  # (n, 4)
    pass_indices: Ints
    randoms: Floats
    flags: Ints
    object_ids: Ints  # the session_uid of the object that it shows
    identities: Ints  # the same for the same instance from frame to frame
    receiver_sets: Ints  # light linking: a bit for each set that it is in
    blocker_sets: Ints
    attributes: dict[Attribute, Floats]  # (n, 4)
    settings: tuple[ObjectSettings, ...]  # each different one once
    settings_indices: Ints

    def __len__(self) -> int:
        return len(self.flags)

    def having(self, flag: Flags) -> Mask:
        known = vars(self).setdefault("_by_flag", {})
        if flag not in known:
            known[flag] = self.flags & int(flag) != 0
        return np.array(known[flag])

    def with_feature(self, feature: Feature) -> Mask:
        """The instances that have it: in any material, or for NO_SURFACE in all."""
        return np.repeat(self.models.with_feature(feature), self.models.counts)

    def per_instance[T: Floats | Ints](self, per_model: T) -> T:
        return np.repeat(per_model, self.models.counts, axis=0)  # type: ignore[return-value]

    @property
    def materials(self) -> tuple[Material, ...]:
        """Those in use. The G-buffer stores a material as its index here."""
        return self.models.materials

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """Each instance's box along the world's axes, as centres and half sizes."""
        local = self.per_instance(self.models.bounds)
        centres, halves = local.mean(axis=1), (local[:, 1] - local[:, 0]) / 2
        linear = self.world_from_object[:, :3, :3].astype(np.float64)
        world_centres = np.einsum("nij,nj->ni", linear, centres) + self.world_from_object[:, :3, 3]
        return world_centres, np.einsum("nij,nj->ni", np.abs(linear), halves)

    @cached_property
    def clusters(self) -> Clusters:
        return cluster(*self.boxes)

    @cached_property
    def bounds(self) -> Floats:
        """(2, 3): the lowest and the highest corner of everything."""
        centres, halves = self.clusters.centres, self.clusters.halves
        if not len(self):
            return np.array([[-1.0] * 3, [1.0] * 3])
        return np.array([(centres - halves).min(axis=0), (centres + halves).max(axis=0)])


def _padded_bounds(model: Model) -> Floats:
    bounds = model.mesh.bounds
    if reach := max(material.displacement_reach for material in model.materials):
        # How far a texture displaces is unknown until it is drawn, so leave generous room.
        return np.array(bounds + np.array([[-1], [1]]) * max(reach, float(np.linalg.norm(bounds[1] - bounds[0])) / 2))
    return bounds
