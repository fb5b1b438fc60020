"""The instances of the models."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntFlag
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..settings import ObjectSettings
from .clusters import Clusters, cluster
from .materials import Attribute, Feature, Material
from .models import Mesh, Model, Models

__all__ = ["LIGHT_GROUP_SHIFT", "Flags", "Geometry", "Mesh", "Model", "Models"]


class Flags(IntFlag):
    """Of an instance. Some are also in lib/instances.glsl."""

    MIRRORED = 1
    HOLDOUT = 2
    SEEN_BY_CAMERA = 4
    CASTS_SHADOW = 8
    SEEN_BY_DIFFUSE = 16
    SEEN_BY_GLOSSY = 32
    SHADOW_CATCHER = 1 << 10
    MUTED = 1 << 11  # it emits nothing, while another light group is rendered


LIGHT_GROUP_SHIFT = 12  # the bits of the flags from here on number the instance's light group; 0 is none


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

    def with_materials(self, successors: Mapping[Material, Material]) -> Self:
        edited = dataclasses.replace(self, models=self.models.with_materials(successors))
        if edited.models.bounds is self.models.bounds:
            vars(edited).update(boxes=self.boxes, corners=self.corners, clusters=self.clusters)
        return edited

    def with_flags(self, flags: Ints) -> Self:
        edited = dataclasses.replace(self, flags=flags)
        vars(edited).update(boxes=self.boxes, corners=self.corners, clusters=self.clusters)
        return edited

    def only(self, chosen: Mask) -> Self:
        """Without the other instances."""
        firsts = np.concatenate([[0], np.cumsum(chosen)]).tolist()
        models = [
            dataclasses.replace(it, first=firsts[it.first], count=firsts[it.first + it.count] - firsts[it.first])
            for it in self.models
        ]
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        rows: dict[str, Any] = {name: it[chosen] for name, it in values.items() if isinstance(it, np.ndarray)}
        attributes = {name: it[chosen] for name, it in self.attributes.items()}
        return dataclasses.replace(self, models=Models(it for it in models if it.count), attributes=attributes, **rows)

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """Each instance's box along the world's axes, as centres and half sizes.

        They are stored column by column: NumPy is many times slower along rows of three.
        """
        low, high = np.repeat(self.models.bounds.transpose(1, 2, 0), self.models.counts, axis=2)
        rows = np.array(self.world_from_object[:, :3].transpose(1, 2, 0), dtype=np.float64, order="C")
        centres = (rows[:, :3] * ((low + high) / 2)).sum(axis=1) + rows[:, 3]
        return centres.T, (np.abs(rows[:, :3]) * ((high - low) / 2)).sum(axis=1).T

    @cached_property
    def corners(self) -> Floats:
        """(2, 3, instances): the lowest and the highest corner of each box."""
        centres, halves = self.boxes
        return np.array([centres.T - halves.T, centres.T + halves.T])

    @cached_property
    def clusters(self) -> Clusters:
        return cluster(*self.boxes)

    @property
    def bounds(self) -> Floats:
        """(2, 3): the lowest and the highest corner of everything."""
        return self.clusters.bounds

    @property
    def diagonal(self) -> float:
        """Of the bounds."""
        return math.dist(*self.bounds.tolist())
