"""The still life on which the manual shows the compositor nodes and the benchmark times them."""

import math
from typing import Any

import bpy
from mathutils import Vector

from . import compositing

PASSES = (
    "Depth",
    "Normal",
    "Vector",
    "Diffuse Color",
    "Diffuse Direct",
    "Diffuse Indirect",
    "Glossy Color",
    "Glossy Direct",
    "Denoising Roughness",
    "Emission",
    "Environment",
    "Object Index",
)
FOCUS_DISTANCE = 5.6


def _paint(color: tuple[float, float, float], roughness: float = 0.35, glow: float = 0) -> None:
    material: Any = bpy.data.materials.new("Paint")
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = inputs["Emission Color"].default_value = (*color, 1)
    inputs["Roughness"].default_value, inputs["Emission Strength"].default_value = roughness, glow
    newest: Any = bpy.context.object
    newest.data.materials.append(material)
    newest.pass_index = len(bpy.data.objects)


def _add_things() -> None:
    add: Any = bpy.ops.mesh
    context: Any = bpy.context
    add.primitive_plane_add(size=24)
    _paint((0.55, 0.52, 0.48), 0.25)
    add.primitive_monkey_add(size=1.7, location=(0, 0, 0.43), rotation=(math.radians(-35), 0, 0.35))
    context.object.modifiers.new("Smooth", "SUBSURF").render_levels = 2
    bpy.ops.object.shade_smooth()
    _paint((0.85, 0.38, 0.1))
    add.primitive_cube_add(size=1, location=(-1.75, 0.7, 0.5), rotation=(0, 0, 0.6))
    _paint((0.1, 0.42, 0.5), 0.6)
    add.primitive_uv_sphere_add(radius=0.45, location=(1.45, -0.5, 0.45), segments=64, ring_count=32)
    bpy.ops.object.shade_smooth()
    _paint((0.7, 0.08, 0.1), 0.25)
    for frame, x in ((0, 0.85), (1, 1.45), (2, 2.05)):
        context.object.location.x = x
        context.object.keyframe_insert("location", frame=frame)
    for index in range(7):
        add.primitive_cylinder_add(radius=0.3, depth=5, location=(index * 1.5 - 4.2, 6.5 - index * 0.35, 2.5))
        bpy.ops.object.shade_smooth_by_angle()
        _paint((0.72, 0.7, 0.64), 0.7)
    add.primitive_ico_sphere_add(radius=0.09, subdivisions=3, location=(-1.75, 0.7, 1.12))
    _paint((1, 0.7, 0.35), glow=60)


def build(width: int, height: int, samples: int) -> None:
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    context: Any = bpy.context
    scene = context.scene
    scene.render.resolution_x, scene.render.resolution_y = width, height
    scene.render.engine, scene.render.compositor_device = "CYCLES", "CPU"
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.use_denoising = samples, 2, False
    scene.world = bpy.data.worlds.new("World")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0.2, 0.27, 0.4, 1)
    _add_things()
    bpy.ops.object.light_add(type="SUN", rotation=(0.85, 0, -0.9))
    context.object.data.energy, context.object.data.angle = 3, 0.03
    bpy.ops.object.camera_add(location=(0.6, -5.8, 1.9))
    scene.camera = camera = context.object
    camera.rotation_euler = (Vector((-0.1, 0, 0.8)) - camera.location).to_track_quat("-Z", "Y").to_euler()
    camera.data.lens, camera.data.dof.focus_distance = 40, FOCUS_DISTANCE
    scene.frame_set(1)


def render(width: int, height: int, samples: int) -> dict[str, compositing.Pixels]:
    """Builds the scene and returns its passes from Cycles."""
    build(width, height, samples)
    return compositing.render_passes(*PASSES)
