"""Follows the commonest edits without a walk, whose cost grows with the whole scene."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import bpy
import numpy as np

from ..scene.geometry import Geometry, Mesh
from ..scene.materials import Feature, Material
from .changes import Changes, uid_of
from .instances import InstanceWalk, placements
from .originals import evaluated_objects, unreported_properties, visibility_state
from .shading import ShadingCache

_DRAW_NOTHING = ("ARMATURE", "LATTICE")


@dataclass(frozen=True)
class Patch:
    """Each step gives None if it takes a walk after all."""

    depsgraph: Any
    walk: InstanceWalk
    shading: ShadingCache
    changes: Changes

    def applied_to(self, geometry: Geometry, is_shown: Callable[[Any], bool], defers_checks: bool) -> Geometry | None:
        """It also brings the walk's lights up to date."""
        walk, changes = self.walk, self.changes
        if changes.everything or changes.structure or changes.moved & walk.instancing_uids:
            return None
        if any(self.shading.is_stale(data) for obj, data in walk.light_uids.items() if obj in walk.instancing_uids):
            return None
        # An Attribute node may read any property of the scene.
        if changes.scene and (
            geometry.attributes or visibility_state(self.depsgraph, is_shown) != walk.visibility_state
        ):
            return None
        if changes.touched and not defers_checks and unreported_properties() != walk.unreported:
            return None
        with_materials = self._with_new_materials(geometry)
        reshaped = None if with_materials is None else self._reshaped(with_materials)
        return None if reshaped is None else self._moved(reshaped)

    def _with_new_materials(self, geometry: Geometry) -> Geometry | None:
        stale = self.shading.stale_materials(self.walk.material_uids)
        if stale.keys() & self.walk.volume_material_uids:
            return None
        successors: dict[Material, Material] = {}
        for block in (each for each in bpy.data.materials if each.session_uid in stale) if stale else ():
            successors[stale[block.session_uid]] = self.shading.material(block.evaluated_get(self.depsgraph))
        if len(successors) < len(stale) or any(_needs(old) != _needs(new) for old, new in successors.items()):
            return None
        return (
            geometry.with_materials(successors) if any(old is not new for old, new in successors.items()) else geometry
        )

    def _reshaped(self, geometry: Geometry) -> Geometry | None:
        successors: dict[Mesh, Mesh] = {}
        for obj in evaluated_objects(self.depsgraph, self.changes.reshaped):
            if obj.type in _DRAW_NOTHING and not obj.is_instancer:
                continue
            if (meshes := self.walk.read_again(obj)) is None:
                return None
            if meshes[0] is not meshes[1]:
                successors[meshes[0]] = meshes[1]
        if not successors:
            return geometry
        models = geometry.models.reshaped(successors)
        return None if models is None else replace(geometry, models=models)

    def _moved(self, geometry: Geometry) -> Geometry:
        walk = self.walk
        uids = self.changes.moved | {obj for obj, data in walk.light_uids.items() if self.shading.is_stale(data)}
        rows, moved = [], []
        for obj in evaluated_objects(self.depsgraph, uids):
            if (uid := uid_of(obj)) in walk.light_uids:
                walk.add_light(obj, np.array(obj.matrix_world), uid)
                continue
            for row in np.flatnonzero(geometry.object_ids == uid):
                rows.append(row)
                moved.append(obj.matrix_world)
        if not rows:
            return geometry
        matrices, flags = geometry.world_from_object.copy(), geometry.flags.copy()
        matrices[rows], flags[rows] = placements(np.array(moved, dtype=np.float32), flags[rows])
        return replace(geometry, world_from_object=matrices, flags=flags)


def _needs(material: Material) -> object:
    """Of its meshes."""
    return material.code.attributes, material.code.object_attributes, Feature.BARYCENTRICS in material.features
