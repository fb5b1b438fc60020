"""Scenes of any size, for the benchmarks of scale."""

import math
import random
from typing import Any

import bpy

from ...addon.settings import Settings
from ...addon.settings.declaration import walk
from ...addon.sync import view_transform
from .. import showcase
from ..showcase import add, material

ops: Any = bpy.ops
data: Any = bpy.data


def yard(size: tuple[int, int] = (480, 270)) -> Any:
    """An empty file but for a floor of 40 m, a sun, a sky and a camera."""
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    scene.render.engine, scene.penumbra.quality = "PENUMBRA", "DRAFT"
    scene.render.resolution_x, scene.render.resolution_y = size
    ops.mesh.primitive_plane_add(size=40)
    add(data.lights.new("Sun", "SUN"), (4, -3, 6), (0, 0, 0))
    scene.world = data.worlds.new("Sky")
    scene.camera = add(data.cameras.new("Camera"), (0, -30, 16), (0, 0, 0))
    return scene


def stones(count: int, materials: int = 8) -> list[Any]:
    """Objects that each have a mesh of their own."""
    chance = random.Random(1)
    surfaces = [material("Stone", (chance.random(), 0.5, 0.4), 0.6) for _ in range(materials)]
    objects = []
    for index in range(count):
        corners = [
            [side * chance.uniform(0.15, 0.3) * (axis == i) for i in range(3)] for axis in range(3) for side in (1, -1)
        ]
        faces = [(x, y, z) if (x + y + z) % 2 == 0 else (y, x, z) for x in (0, 1) for y in (2, 3) for z in (4, 5)]
        mesh = data.meshes.new("Stone")
        mesh.from_pydata(corners, [], faces)
        mesh.materials.append(surfaces[index % materials])
        objects.append(add(mesh, (chance.uniform(-15, 15), chance.uniform(-15, 15), 0.2)))
    return objects


def scatter(count: int) -> None:
    """Geometry Nodes instances of one cube."""
    tree = data.node_groups.new("Scatter", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    grid, cube, place = (tree.nodes.new(f"GeometryNode{kind}") for kind in ("MeshGrid", "MeshCube", "InstanceOnPoints"))
    for socket, value in zip(grid.inputs, (30, 30, *[math.ceil(count**0.5)] * 2), strict=True):
        socket.default_value = value
    cube.inputs["Size"].default_value = (0.05, 0.05, 0.3)
    tree.links.new(grid.outputs[0], place.inputs["Points"])
    tree.links.new(cube.outputs[0], place.inputs["Instance"])
    tree.links.new(place.outputs[0], tree.nodes.new("NodeGroupOutput").inputs[0])
    add(data.meshes.new("Scatter"), (0, 0, 0)).modifiers.new("Scatter", "NODES").node_group = tree


def dense_ball(triangles: int) -> None:
    rings = round((triangles / 4) ** 0.5)
    ops.mesh.primitive_uv_sphere_add(segments=2 * rings, ring_count=rings, radius=5, location=(0, 0, 5))
    context: Any = bpy.context
    context.object.data.shade_smooth()


def small_lights(count: int) -> None:
    chance, lamp = random.Random(2), data.lights.new("Lamp", "POINT")
    lamp.energy, lamp.use_shadow = 0.1, False
    for _ in range(count):
        add(lamp, (chance.uniform(-18, 18), chance.uniform(-18, 18), 0.3))


def walker_in_a_room(frames: int = 8) -> Any:
    """A figure of 20,000 triangles, bent by an armature, that crosses a room lit by a lamp and through a window."""
    scene = yard()
    plaster = material("Plaster", (0.75, 0.7, 0.65), 0.9)
    walls = [
        ((0, 4, 1.5), (8, 0.2, 3)),
        ((0, -4, 1.5), (8, 0.2, 3)),
        ((-4, 0, 1.5), (0.2, 8, 3)),
        ((0, 0, 3), (8, 8, 0.2)),
    ]
    for at, size in (*walls, ((4, 0, 0.4), (0.2, 8, 0.8)), ((4, 0, 2.8), (0.2, 8, 0.4))):
        ops.mesh.primitive_cube_add(size=1, location=at, scale=size)
        _latest().data.materials.append(plaster)
    add(data.lights.new("Lamp", "AREA"), (-1, 0, 2.8)).data.energy = 60
    ops.mesh.primitive_uv_sphere_add(segments=140, ring_count=72, location=(0, 0, 0.9), scale=(0.3, 0.2, 0.9))
    body = _latest()
    body.data.shade_smooth()
    body.data.materials.append(material("Armour", (0.8, 0.5, 0.3), 0.3, Metallic=1))
    upper = body.vertex_groups.new(name="Bone")
    for vertex in body.data.vertices:
        upper.add([vertex.index], max(vertex.co.z, 0), "REPLACE")
    ops.object.armature_add(location=(0, 0, 0.9))
    rig = _latest()
    body.modifiers.new("Rig", "ARMATURE").object = rig
    body.parent, body.location = rig, (0, 0, 0)
    for frame in range(1, frames + 1):
        rig.location.x, rig.pose.bones[0].location.x = 2 * math.sin(frame / 20), 0.2 * math.sin(frame)
        rig.keyframe_insert("location", frame=frame)
        rig.pose.bones[0].keyframe_insert("location", frame=frame)
    scene.camera = add(data.cameras.new("Camera"), (-2, -3.6, 1.6), (0.5, 0, 1))
    scene.camera.data.lens = 28
    return scene


def _latest() -> Any:
    return bpy.context.object


def everything_on(size: tuple[int, int]) -> Any:
    """The showcase with every kind of surface, fog, a lens, a shutter, and each of the effects."""
    scene = showcase.build(size)
    kinds: list[dict[str, Any]] = [{"Transmission_Weight": 1}, {"Alpha": 0.5}, {"Subsurface_Weight": 1}]
    for index, values in enumerate(kinds):
        ops.mesh.primitive_uv_sphere_add(radius=0.3, location=(index - 0.5, -2, 0.3))
        _latest().data.materials.append(material("Ball", (0.9, 0.8, 0.7), 0.1, **values))
    for frame in (1, 2):
        _latest().location.z += 0.1
        _latest().keyframe_insert("location", frame=frame)
    scene.render.use_motion_blur = scene.camera.data.dof.use_dof = True
    for path, _ in walk(Settings):
        if path.endswith(".enabled"):
            scene.penumbra.path_resolve(path.removesuffix(".enabled")).enabled = True
    view_transform.hand_over(scene)
    scene.penumbra.exposure.adaptation_time = scene.penumbra.trails.duration = 0.05  # few frames to look back on
    return scene
