"""Attributes that are constant over an object or an instance."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from mathutils import Vector

from ...materials.properties import NOTHING, Quad, as_quad, first_property
from ...scene.materials import Attribute
from .elements import as_quads, stored
from .hashing import random_of

NO_ID = 2**31 - 1  # fills the unused end of a persistent_id

type Memo = dict[tuple[int, str], Any]


def _of_object(instance: Any, name: str, _memo: Memo) -> Quad:
    return first_property(name, instance.object, instance.object.data)


def _of_geometry_instance(instance: Any, name: str, memo: Memo) -> Quad | None:
    parent = instance.parent
    key = (parent.as_pointer(), name)
    if key not in memo:
        has_nodes = any(modifier.type == "NODES" for modifier in parent.modifiers)
        geometry = parent.evaluated_geometry() if has_nodes else None  # it owns the points: keep it while they are read
        points = geometry.instances_pointcloud() if geometry else None
        values = stored(points, name) if points else None
        memo[key] = () if values is None else as_quads(values)
    outermost = [index for index in instance.persistent_id if index != NO_ID][-1]
    return as_quad(memo[key][outermost].tolist()) if outermost < len(memo[key]) else None


def _of_instancer(instance: Any, name: str, memo: Memo) -> Quad:
    if not instance.is_instance:
        return _of_object(instance, name, memo)
    particles, obj = instance.particle_system, instance.object
    owners = (particles.settings if particles else None, instance.parent, instance.parent.data, obj, obj.data)
    return _of_geometry_instance(instance, name, memo) or first_property(name, *owners)


def _instancer_generated(instance: Any, _name: str, _memo: Memo) -> Quad:
    x, y, z = (0.5 * axis - 0.5 for axis in instance.orco)  # Cycles' range, which is -1 to 0
    return (x, y, z, 1.0) if instance.is_instance else NOTHING


def _instancer_uv(instance: Any, _name: str, _memo: Memo) -> Quad:
    return instance.uv[0], instance.uv[1], 0.0, 1.0


def _of_particle(instance: Any, name: str, _memo: Memo) -> Quad:
    """`name` is Index, Random, or a property of the particle."""
    system, index = instance.particle_system, instance.persistent_id[0]
    if not instance.is_instance or system is None or index >= len(system.particles):
        return NOTHING
    particle = system.particles[index]
    if name == "Random":
        value = float(random_of(np.array([index]), words=2)[0])
    else:
        value = index if name == "Index" else getattr(particle, name.lower().replace(" ", "_"))
    return as_quad(value) or NOTHING


def _head_axis(at_rest: tuple[float, float, float], instance: Any, bone_name: str, _memo: Memo) -> Quad:
    """A direction of the figure at rest, turned as its head is now: by a bone, or else with the object."""
    obj = instance.object
    rig: Any = obj.find_armature() if obj.type == "MESH" else None
    turn = instance.matrix_world.to_3x3()
    bones = rig.pose.bones if rig and rig.pose else {}
    named = (bone for name, bone in bones.items() if "head" in name.lower())
    if bone := bones.get(bone_name) or min(named, key=lambda it: (not it.bone.use_deform, len(it.name)), default=None):
        posed = rig.matrix_world @ bone.matrix @ bone.bone.matrix_local.inverted()
        turn = (instance.matrix_world @ obj.matrix_world.inverted_safe() @ posed).to_3x3()
    x, y, z = (turn @ Vector(at_rest)).normalized()
    return x, y, z, 0.0


def _radius(instance: Any, _name: str, _memo: Memo) -> Quad:
    """Half of the object's longest side."""
    sides = np.ptp(np.array(instance.object.bound_box), axis=0) * np.abs(instance.matrix_world.to_scale())
    return float(sides.max()) / 2, 0.0, 0.0, 0.0


READERS: dict[str, Callable[[Any, str, Memo], Quad]] = {
    "object": _of_object,
    "instancer": _of_instancer,
    "instancer_generated": _instancer_generated,
    "instancer_uv": _instancer_uv,
    "particle": _of_particle,
    "head_forward": partial(_head_axis, (0, -1, 0)),
    "head_left": partial(_head_axis, (1, 0, 0)),
    "radius": _radius,
}


def read_object_attribute(instance: Any, attribute: Attribute, memo: Memo) -> Quad:
    """For one DepsgraphObjectInstance, while it is being iterated. `memo` starts empty for each walk over them."""
    return READERS[attribute.kind](instance, attribute.name, memo)
