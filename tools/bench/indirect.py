"""Error and frame time for each method of indirect light, in a closed box and in a room lit through its window."""

from collections.abc import Callable, Iterator
from typing import Any

import bpy
from mathutils import Vector

from .frames import use_cycles, use_penumbra
from .measure import Table, animate, error

SIZE = (240, 135)
METHODS = ("NONE", "RSM", "LPV", "PROBES", "VOXEL", "AUTO")
WHITE = (0.75, 0.75, 0.72)

type Triple = tuple[float, float, float]


def _block(low: Triple, high: Triple, color: Triple = WHITE, turn: float = 0.0) -> None:
    bpy.ops.mesh.primitive_cube_add(size=1, location=(Vector(low) + Vector(high)) / 2, rotation=(0, 0, turn))
    block: Any = bpy.context.object
    material: Any = bpy.data.materials.new("Paint")
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value, inputs["Roughness"].default_value = (*color, 1), 0.8
    block.scale = Vector(high) - Vector(low)
    block.data.materials.append(material)


def _aimed(data: Any, at: Triple, toward: Triple, **values: float) -> Any:
    obj: Any = bpy.data.objects.new(data.name, data)
    scene: Any = bpy.context.scene
    scene.collection.objects.link(obj)
    obj.location, obj.rotation_euler = at, (Vector(toward) - Vector(at)).to_track_quat("-Z", "Y").to_euler()
    for name, value in values.items():
        setattr(data, name, value)
    return obj


def _shell(sky: Triple, left: Triple, right: Triple | None) -> Any:
    """Four metres square and 2.6 high, with two blocks in it; without a wall on the right if that has no colour."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    (scene.render.resolution_x, scene.render.resolution_y), scene.render.resolution_percentage = SIZE, 100
    scene.world = bpy.data.worlds.new("World")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (*sky, 1)
    for level in (-0.15, 2.6):
        _block((-2.15, -2.15, level), (2.15, 2.15, level + 0.15))
    for y in (-2.15, 2):
        _block((-2.15, y, 0), (2.15, y + 0.15, 2.6))
    _block((-2.15, -2, 0), (-2, 2, 2.6), left)
    if right:
        _block((2, -2, 0), (2.15, 2, 2.6), right)
    _block((-1.3, 0.7, 0), (-0.5, 1.5, 1.4), turn=0.4)
    _block((0.3, 0.3, 0), (1.1, 1.1, 0.6), turn=-0.3)
    scene.camera = _aimed(bpy.data.cameras.new("Camera"), (0, -1.9, 1.3), (0, 2, 1.1), lens=17)
    return scene


def box() -> Any:
    scene = _shell((0, 0, 0), (0.7, 0.1, 0.05), (0.1, 0.3, 0.7))
    _aimed(bpy.data.lights.new("Lamp", "AREA"), (0, 0.3, 2.55), (0, 0.31, 0), energy=30, size=0.6)
    return scene


def window() -> Any:
    scene = _shell((0.7, 0.9, 1.3), (0.75, 0.6, 0.4), None)
    for near, far, bottom, top in ((-2, -0.3, 0, 2.6), (1.5, 2, 0, 2.6), (-0.3, 1.5, 0, 0.9), (-0.3, 1.5, 2.2, 2.6)):
        _block((2, near, bottom), (2.15, far, top))
    _aimed(bpy.data.lights.new("Sun", "SUN"), (5, -1, 3.5), (0, 0, 0), energy=8)
    return scene


def _measure(build: Callable[[], Any], method: str, quality: str, frames: int) -> Any:
    scene = build()
    use_penumbra(quality, scene)
    scene.penumbra.gi.method = method
    return animate(frames)


def tables() -> Iterator[Table]:
    truths = {}
    for build in (box, window):
        use_cycles(64, scene := build())
        scene.cycles.diffuse_bounces, scene.cycles.sample_clamp_indirect = 8, 0
        truths[build] = animate(1).image
    rows = []
    for method in METHODS:
        finals = {build: _measure(build, method, "FINAL", 2 if build is box else 1) for build in truths}
        errors = (f"{error(final.image, truths[build]):.3f}" for build, final in finals.items())
        rows.append((method, *errors, f"{_measure(box, method, 'DRAFT', 3).later:.2f}", f"{finals[box].later:.2f}"))
    title = f"Indirect light at {SIZE[0]} x {SIZE[1]}: Final's error against Cycles; the box with its lamp moving"
    yield Table(title, ("Method", "Box error", "Window error", "Draft frame (s)", "Final frame (s)"), rows)
