"""Meshes, and the materials that they are shown with."""

import dataclasses
import itertools
import operator
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Self

import numpy as np

from ..arrays import Floats, Ints, Mask
from .materials import Attribute, Feature, Material, MeasuredBrdf
from .wireframe import Wireframe

_LAYERS = Feature.SECOND_LOBE | Feature.SHEEN | Feature.ROUGH_DIFFUSE  # at a weight of zero, they change nothing
_serial_numbers = itertools.count()


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles in object space. Hair and points arrive as meshes too."""

    positions: Floats  # (vertices, 3)
    normals: Floats
    triangles: dict[int, Ints]  # by material slot: (triangles, 3)
    attributes: dict[Attribute, Floats]  # (vertices, 4)
    wireframe: Wireframe | None = None  # if strokes need it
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


class Arrangement:
    """All of the models that an edit of a material leaves as it is. A material is an index into `palette`."""

    def __init__(self, models: tuple[Model, ...]) -> None:
        self.models = models
        palette: dict[Material, int] = {}
        self.parts = [[(slot, palette.setdefault(it, len(palette))) for slot, it in each.parts()] for each in models]
        self.palette = tuple(palette)
        self.counts = np.array([model.count for model in models], dtype=np.int64)
        self.starts = np.concatenate([[0], np.cumsum(self.counts)])
        self.bounds = np.array([model.mesh.bounds for model in models]).reshape(-1, 2, 3)
        self._slots, self._materials = np.array([*itertools.chain(*self.parts)], dtype=np.int64).reshape(-1, 2).T
        self._first_parts = np.cumsum([0, *map(len, self.parts)])[:-1]
        self._serials = np.array([model.mesh.serial for model in models], dtype=np.uint64)

    def over_parts(self, combine: np.ufunc, per_material: Floats | Mask) -> Floats:
        return np.asarray(combine.reduceat(per_material[self._materials], self._first_parts))

    def fingerprints(self, of_materials: list[int]) -> Ints:
        by_slot = np.array(of_materials, dtype=np.int64)[self._materials] * (2 * self._slots + 1)
        return np.asarray(hash64(self._serials) + np.add.reduceat(by_slot, self._first_parts).view(np.uint64))


class Models:
    """What follows from the models alone is kept here, and so outlives a move of their instances."""

    def __init__(self, models: Iterable[Model]) -> None:
        self.arrangement = Arrangement(tuple(models))
        self.counts = self.arrangement.counts
        self.materials = self.arrangement.palette

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[Model]:
        return iter(self._models)

    def __getitem__(self, index: int) -> Model:
        return self._models[index]

    @cached_property
    def _models(self) -> tuple[Model, ...]:
        if self.materials is self.arrangement.palette:
            return self.arrangement.models
        now = dict(zip(self.arrangement.palette, self.materials, strict=True))
        return tuple(
            dataclasses.replace(each, materials=tuple(now.get(it, it) for it in each.materials))
            for each in self.arrangement.models
        )

    def with_materials(self, successors: Mapping[Material, Material]) -> Self:
        """With other materials, at a cost that does not grow with the number of models."""
        edited = object.__new__(type(self))
        edited.arrangement, edited.counts = self.arrangement, self.counts
        edited.materials = tuple(successors.get(each, each) for each in self.materials)
        return edited

    def reshaped(self, successors: Mapping[Mesh, Mesh]) -> "Models | None":
        """With other meshes; None if any of them, old or new, is shared, which would group the instances anew."""
        edited = [dataclasses.replace(it, mesh=successors[it.mesh]) if it.mesh in successors else it for it in self]
        new = set(successors.values())
        return (
            Models(edited) if sum(it.count for it in edited if it.mesh in new) == len(new) == len(successors) else None
        )

    @cached_property
    def features(self) -> Feature:
        """Those that any material has."""
        return reduce(operator.or_, {material.features for material in self.materials}, Feature(0))

    @cached_property
    def measured_brdfs(self) -> tuple[MeasuredBrdf, ...]:
        return tuple(dict.fromkeys(each.measured for each in self.materials if each.measured))

    @cached_property
    def shared_layers(self) -> dict[str, Feature]:
        """For each tree's code, the layers that any material of it has. With all of them, one shader draws them all."""
        layers: dict[str, Feature] = {}
        for code in {material.code for material in self.materials}:
            layers[code.glsl] = layers.get(code.glsl, Feature(0)) | code.features & _LAYERS
        return layers

    @cached_property
    def bounds(self) -> Floats:
        bounds, reaches = self.arrangement.bounds, np.array([each.displacement_reach for each in self.materials])
        if not reaches.any():
            return bounds
        # How far a texture displaces is unknown until it is drawn, so leave generous room.
        reaches = self.arrangement.over_parts(np.maximum, reaches)
        room = np.maximum(reaches, np.linalg.norm(bounds[:, 1] - bounds[:, 0], axis=1) / 2) * (reaches != 0)
        return np.asarray(bounds + room[:, None, None] * np.array([[-1], [1]]))

    @cached_property
    def fingerprints(self) -> Ints:
        return self.arrangement.fingerprints([each.fingerprint for each in self.materials])

    @cached_property
    def shadow_fingerprints(self) -> Ints:
        """Blind to all that does not shape a shadow."""
        of_materials = [
            hash(Feature.NO_SURFACE in each.features) if each.casts_plain_shadow else each.fingerprint
            for each in self.materials
        ]
        return self.arrangement.fingerprints(of_materials)

    def with_feature(self, feature: Feature) -> Mask:
        if feature not in self.features:
            return np.zeros(len(self), dtype=bool)
        have_it = [feature in material.features for material in self.materials]
        combine = np.logical_and if feature == Feature.NO_SURFACE else np.logical_or
        return self.arrangement.over_parts(combine, np.array(have_it)).astype(bool)


def hash64(words: Ints) -> Ints:
    """Scrambles 64-bit words, so that sums of them rarely collide."""
    words = words * np.uint64(0x9E37_79B9_7F4A_7C15)
    return np.asarray((words ^ words >> np.uint64(29)) * np.uint64(0xBF58_476D_1CE4_E5B9))
