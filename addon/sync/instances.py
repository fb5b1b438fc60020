"""One walk over the dependency graph's instances."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..scene.geometry import LIGHT_GROUP_SHIFT, Flags, Geometry, Mesh, Model, Models
from ..scene.lights import Light
from ..scene.materials import Attribute, Feature, Material
from ..settings import ObjectSettings
from .attributes import read_object_attribute
from .cache import EVERYTHING, shape_of
from .changes import uid_of
from .lights import light_group, read_light
from .linking import MAX_SETS, LinkSets
from .mesh_cache import MeshCache
from .meshes import FARTHEST, read_mesh
from .originals import unreported_properties, visibility_state
from .points import read_points
from .randoms import object_random
from .settings import PLAIN_OBJECT, format_warnings, read_object_settings
from .shading import ShadingCache
from .strands import read_curves, read_particle_hair
from .subdivision import Adaptive, adaptive_modifier
from .tessellation import SMOOTH_NORMAL
from .volumes import has_grids

# Curves, text and metaballs are not here: Blender hands over their surfaces as mesh instances.
READERS = {"MESH": read_mesh, "CURVES": read_curves, "POINTCLOUD": read_points}
_RAYS = {
    "visible_camera": Flags.SEEN_BY_CAMERA,
    "visible_shadow": Flags.CASTS_SHADOW,
    "visible_diffuse": Flags.SEEN_BY_DIFFUSE,
    "visible_glossy": Flags.SEEN_BY_GLOSSY,
}


@dataclass
class _InstanceGroup:
    """Instances that share an object, an instancer and a mesh, and so all but their place."""

    mesh: Mesh
    key: tuple[Any, ...]  # in the mesh cache
    blocks: tuple[int, ...]  # the uids of the materials
    materials: tuple[Material, ...]
    details: tuple[float, ...]  # object, instancer or 0, flags, pass index, then the colour
    settings: ObjectSettings
    matrices: list[Any] = field(default_factory=list)
    randoms: list[int] = field(default_factory=list)
    identities: list[int] = field(default_factory=list)
    attributes: dict[Attribute, list[tuple[float, ...]]] = field(default_factory=dict)


class InstanceWalk:
    """After `run`: the geometry, the lights, and what is needed to move either without walking again."""

    def __init__(
        self, depsgraph: Any, meshes: MeshCache, shading: ShadingCache, extra_attributes: frozenset[Attribute]
    ) -> None:
        self._depsgraph, self._meshes, self._shading = depsgraph, meshes, shading
        self._extra_attributes = extra_attributes
        self.links = LinkSets()
        self.lights: dict[object, Light | None] = {}  # by the object's uid, unless it is instanced
        self.material_uids: set[int] = set()
        self.volume_material_uids: set[int] = set()  # each volume object compiles these for itself
        self.adaptive: dict[int, Adaptive] = {}  # by object
        self.light_uids: dict[int, int] = {}  # of objects, to their data's
        self.instancing_uids: set[int] = set()  # objects that instance or are instanced, or have hair
        self.warnings: dict[str, None] = {}
        self.unreported = unreported_properties()
        self.visibility_state: object = None
        self._plain: dict[int, _InstanceGroup] = {}

    def run(self, is_shown: Callable[[Any], bool]) -> Geometry:
        known: dict[tuple[Any, ...], list[_InstanceGroup]] = {}
        memo: dict[Any, Any] = {}
        self._meshes.start_walk()
        self._shading.volumes.start_walk()
        for instance in self._depsgraph.object_instances:
            obj, parent = instance.object, instance.parent
            data, uid = obj.data, obj.original.session_uid
            key = (uid, parent.original.session_uid if parent else 0, data and data.as_pointer(), instance.show_self)
            if key not in known:
                if parent:
                    self.instancing_uids.update(key[:2])
                known[key] = self._runs_of(instance) if is_shown(parent or obj) else []
            identity = hash((key[:2], instance.persistent_id[:])) if parent else uid
            if obj.type == "LIGHT" and instance.show_self and is_shown(parent or obj):
                self.add_light(obj, np.array(instance.matrix_world), (identity,) if parent else uid, parent)
            for index, each in enumerate(known[key]):
                each.matrices.append(instance.matrix_world.copy())
                each.randoms.append(instance.random_id if parent else object_random(obj.name))
                each.identities.append(identity ^ index << 60)
                for attribute, values in each.attributes.items():
                    values.append(read_object_attribute(instance, attribute, memo))
        self._meshes.end_walk()
        self._shading.volumes.end_walk()
        self._plain = {
            key[0]: runs[0] for key, runs in known.items() if len(runs) == 1 and key[0] not in self.instancing_uids
        }
        self.visibility_state = visibility_state(self._depsgraph, is_shown)
        if self.links.receivers.is_overfull or self.links.blockers.is_overfull:
            self.warnings[f"Only {MAX_SETS} light linking collections work; further lights reach everything"] = None
        return _gather([each for runs in known.values() for each in runs], self.links)

    def add_light(self, obj: Any, world_from_light: Floats, key: object, parent: Any = None) -> None:
        self.light_uids[uid_of(obj)] = uid_of(obj.data)
        tree, is_placed = self._shading.light(obj.data), (np.abs(world_from_light) < FARTHEST).all()
        group = light_group(self._depsgraph.view_layer, obj, parent)
        self.lights[key] = read_light(obj, world_from_light, tree, self.links, group) if is_placed else None

    def has_mesh_at(self, uid: int, address: int) -> bool:
        return uid in self._plain and self._plain[uid].key[0] == address

    def read_again(self, obj: Any) -> tuple[Mesh, Mesh] | None:
        """The earlier and the present mesh of a reshaped object; None if it has more, or more has changed."""
        earlier = self._plain.get(uid_of(obj))
        if earlier is None or earlier.attributes or not _is_one_mesh(obj):
            return None
        self._meshes.discard(earlier.key)
        runs = self._runs_of(SimpleNamespace(object=obj, parent=None, show_self=True, show_particles=False))
        if [(each.blocks, each.details, each.settings) for each in runs] != [
            (earlier.blocks, earlier.details, earlier.settings)
        ]:
            return None
        self._plain[uid_of(obj)] = runs[0]
        return earlier.mesh, runs[0].mesh

    def _runs_of(self, instance: Any) -> list[_InstanceGroup]:
        obj = instance.object
        if obj.type == "GREASEPENCIL":
            self.warnings[f'Object "{obj.name_full}" is left out: Grease Pencil is not supported'] = None
        if obj.type not in READERS and obj.type != "VOLUME":
            return []
        override = self._depsgraph.view_layer_eval.material_override
        blocks = [override] if override else [slot.material for slot in obj.material_slots] or [None]
        uids = tuple(map(uid_of, blocks))
        self.material_uids.update(uids)
        materials = tuple(map(self._shading.material, blocks))
        if obj.is_shadow_catcher and any(it.features & (Feature.BLENDED | Feature.REFRACTION) for it in materials):
            self.warnings[f'Object "{obj.name_full}" catches no shadows where its material is see-through'] = None
        self.adaptive.pop(uid_of(obj), None)
        extra = self._extra_attributes
        if adaptive := adaptive_modifier(obj, self._depsgraph.mode == "RENDER"):
            self.adaptive[uid_of(obj)], extra = adaptive, extra | {SMOOTH_NORMAL}
        wanted = tuple(sorted(extra.union(*(material.code.attributes for material in materials))))

        shape = (shape_of(uid_of(obj)), shape_of(uid_of(instance.parent)), EVERYTHING)
        readers: dict[object, Callable[[], Mesh | None]] = {}
        if instance.show_self and has_grids(obj):
            self.volume_material_uids.add(uids[0])
            volumes, warn = self._shading.volumes, self.warnings.setdefault
            if (volume := volumes.drawn(obj, blocks[0], shape, self._extra_attributes, warn)) is None:
                return []
            readers[volume[0]], materials = lambda: volume[0], (volume[1],)
        elif instance.show_self:
            readers[""] = partial(READERS[obj.type], obj, wanted)
        for modifier in obj.modifiers if instance.show_particles else ():
            if self._is_hair(modifier):
                self.instancing_uids.add(uid_of(obj))
                is_render = self._depsgraph.mode == "RENDER"
                readers[modifier.name] = partial(read_particle_hair, obj, modifier.particle_system, wanted, is_render)
        keys = [(obj.data.as_pointer(), part, wanted) for part in readers]
        meshes = {key: self._meshes.get(key, shape, readers[key[1]]) for key in keys}
        details = (
            uid_of(obj),
            uid_of(instance.parent),
            self._flags_of(obj, instance.parent),
            obj.pass_index,
            *obj.color,
        )
        per_object = {each for material in materials for each in material.code.object_attributes}
        own = read_object_settings(obj, instance.parent)
        if own is not PLAIN_OBJECT:
            self.warnings.update(dict.fromkeys(format_warnings(obj)))
        return [
            _InstanceGroup(mesh, key, uids, materials, details, own, attributes={each: [] for each in per_object})
            for key, mesh in meshes.items()
            if mesh
        ]

    def _is_hair(self, modifier: Any) -> bool:
        if modifier.type != "PARTICLE_SYSTEM":
            return False
        settings = modifier.particle_system.settings
        is_on = modifier.show_render if self._depsgraph.mode == "RENDER" else modifier.show_viewport
        return bool(is_on and settings.type == "HAIR" and settings.render_type == "PATH")

    def _flags_of(self, obj: Any, parent: Any) -> int:
        owner, layer = (parent or obj).original, self._depsgraph.view_layer
        flags: int = sum(flag for name, flag in _RAYS.items() if getattr(obj, name) and getattr(owner, name))
        flags |= light_group(layer, obj, parent) << LIGHT_GROUP_SHIFT
        if obj.is_holdout or owner.holdout_get(view_layer=layer):
            return flags | Flags.HOLDOUT
        if obj.is_shadow_catcher or owner.is_shadow_catcher:
            flags |= Flags.SHADOW_CATCHER
        return flags & ~int(Flags.SEEN_BY_CAMERA) if owner.indirect_only_get(view_layer=layer) else flags


def _is_one_mesh(obj: Any) -> bool:
    kinds = {modifier.type for modifier in obj.modifiers}
    if obj.type != "MESH" or obj.is_instancer or "PARTICLE_SYSTEM" in kinds or has_grids(obj):
        return False
    if "NODES" not in kinds:
        return True
    made = obj.evaluated_geometry()
    return not (made.instances_pointcloud() or made.curves or made.pointcloud or made.volume)


def _gather(runs: list[_InstanceGroup], links: LinkSets) -> Geometry:
    by_model: defaultdict[tuple[Mesh, tuple[Material, ...], int], list[_InstanceGroup]] = defaultdict(list)
    for each in runs:
        # A model's instances share their baked emission, so they must share their light group.
        by_model[each.mesh, each.materials, int(each.details[2]) >> LIGHT_GROUP_SHIFT].append(each)
    models, total = [], 0
    for (mesh, materials, _), members in by_model.items():
        models.append(Model(mesh, materials, total, sum(len(each.matrices) for each in members)))
        total += models[-1].count
    runs = [each for members in by_model.values() for each in members]

    details = np.repeat(np.array([each.details for each in runs]).reshape(-1, 8), [len(it.matrices) for it in runs], 0)
    objects, instancers, flags, pass_indices = details[:, :4].astype(np.int64).T
    matrices = np.array([matrix for each in runs for matrix in each.matrices], dtype=np.float32).reshape(-1, 4, 4)
    attributes = {
        attribute: np.concatenate([each.attributes.get(attribute, np.zeros((len(each.matrices), 4))) for each in runs])
        for attribute in sorted({attribute for each in runs for attribute in each.attributes})
    }
    matrices, flags = placements(matrices, flags)
    settings: dict[ObjectSettings, int] = {}
    settings_indices = [settings.setdefault(each.settings, len(settings)) for each in runs]
    return Geometry(
        models=Models(models),
        world_from_object=matrices,
        colors=details[:, 4:],
        pass_indices=pass_indices,
        randoms=np.array([value for each in runs for value in each.randoms], dtype=np.int64) % 2**32 / 0xFFFF_FFFF,
        flags=flags,
        object_ids=objects,
        identities=np.array([value for each in runs for value in each.identities], dtype=np.int64),
        receiver_sets=links.receivers.memberships(objects, instancers),
        blocker_sets=links.blockers.memberships(objects, instancers),
        attributes=attributes,
        settings=tuple(settings),
        settings_indices=np.repeat(np.array(settings_indices, dtype=np.int64), [len(it.matrices) for it in runs]),
    )


def placements(matrices: Floats, flags: Any) -> tuple[Floats, Any]:
    """The matrices, collapsed where they are not numbers or vast, and the flags with MIRRORED set to match."""
    matrices[~(np.abs(matrices) < FARTHEST).all(axis=(1, 2))] = 0
    return matrices, flags & ~1 | (np.linalg.det(matrices[:, :3, :3].astype(np.float64)) < 0)
