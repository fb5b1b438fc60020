"""Builds the showcase scene, renders it and saves it: make demo"""

import math
import sys
from pathlib import Path
from typing import Any

import bpy
from mathutils import Vector

ops: Any = bpy.ops


def material(name: str, color: tuple[float, float, float], roughness: float, **inputs: Any) -> Any:
    """`Coat_Weight=1` sets the Principled input "Coat Weight"."""
    new: Any = bpy.data.materials.new(name)
    values = {
        "Base Color": (*color, 1),
        "Roughness": roughness,
        **{key.replace("_", " "): it for key, it in inputs.items()},
    }
    for key, value in values.items():
        new.node_tree.nodes["Principled BSDF"].inputs[key].default_value = value
    return new


def _tiles() -> Any:
    tiles = material("Tiles", (0, 0, 0), 0.35)
    nodes, link = tiles.node_tree.nodes, tiles.node_tree.links.new
    place, bricks, bump = (nodes.new(f"ShaderNode{kind}") for kind in ("NewGeometry", "TexBrick", "Bump"))
    bricks.offset, bump.invert = 0, True
    values = {"Scale": 1, "Brick Width": 0.8, "Row Height": 0.8, "Mortar Size": 0.012, "Mortar Smooth": 0.5}
    colors = {"Color1": (0.5, 0.44, 0.36, 1), "Color2": (0.36, 0.31, 0.26, 1), "Mortar": (0.16, 0.14, 0.12, 1)}
    for key, value in (values | colors).items():
        bricks.inputs[key].default_value = value
    bump.inputs["Distance"].default_value = 0.004
    link(place.outputs["Position"], bricks.inputs["Vector"])
    link(bricks.outputs[0], nodes["Principled BSDF"].inputs["Base Color"])
    link(bricks.outputs[1], bump.inputs["Height"])
    link(bump.outputs[0], nodes["Principled BSDF"].inputs["Normal"])
    for column, node in enumerate((bump, bricks, place), start=1):
        node.location = (-200 - 220 * column, 200)
    return tiles


def finish(name: str, surface: Any, bevel: float = 0.0) -> Any:
    """For the object that an operator has just added."""
    obj: Any = bpy.context.object
    obj.name = name
    obj.data.materials.append(surface)
    obj.data.shade_smooth()
    if bevel:
        ops.object.transform_apply(location=False, rotation=False)
        modifier = obj.modifiers.new("Bevel", "BEVEL")
        modifier.width, modifier.segments, modifier.harden_normals = bevel, 3, True
    return obj


def block(name: str, at: tuple[float, ...], size: tuple[float, ...], surface: Any) -> Any:
    ops.mesh.primitive_cube_add(size=1, location=at, scale=size)
    return finish(name, surface, bevel=0.02)


def drum(name: str, x: float, y: float, radius: float, height: float, surface: Any) -> Any:
    ops.mesh.primitive_cylinder_add(vertices=64, radius=radius, depth=height, location=(x, y, height / 2))
    return finish(name, surface, bevel=0.025)


def ball(name: str, at: tuple[float, ...], radius: float, surface: Any) -> Any:
    ops.mesh.primitive_uv_sphere_add(segments=64, ring_count=32, radius=radius, location=at)
    return finish(name, surface)


def _arcade() -> None:
    """A wall of arches in front of a blue one, under a pergola whose slats stripe the court."""
    plaster, blue = material("Plaster", (0.72, 0.28, 0.16), 0.9), material("Blue", (0.06, 0.25, 0.36), 0.8)
    block("Floor", (0, 0, -0.1), (30, 30, 0.2), _tiles())
    block("Back Wall", (0, 5.4, 2.5), (18, 0.3, 5), blue)
    outline: Any = bpy.data.curves.new("Arcade", "CURVE")
    outline.dimensions, outline.fill_mode, outline.extrude = "2D", "BOTH", 0.25
    points = [(-9.0, 5.0), (-9.0, 0.0)]
    for centre in (-5.2, -2.6, 0, 2.6, 5.2):
        arch = [(centre - 0.9 * math.cos(math.pi * i / 32), 1.9 + 0.9 * math.sin(math.pi * i / 32)) for i in range(33)]
        points += [(centre - 0.9, 0), *arch, (centre + 0.9, 0)]
    points += [(9, 0), (9, 5)]
    spline = outline.splines.new("POLY")
    spline.points.add(len(points) - 1)
    spline.points.foreach_set("co", [value for point in points for value in (*point, 0, 1)])
    spline.use_cyclic_u, spline.use_smooth = True, False
    outline.materials.append(plaster)
    add(outline, (0, 3.4, 0)).rotation_euler.x = math.pi / 2

    slat = block("Slat", (-12, 0.4, 4.3), (0.3, 6, 0.1), material("Wood", (0.3, 0.17, 0.08), 0.7))
    for index in range(1, 7):
        add(slat.data, (-12 + 0.8 * index, 0.4, 4.3))


def _still_life() -> None:
    stone = material("Stone", (0.78, 0.75, 0.7), 0.6)
    drum("Plinth", 0.1, 0.6, 0.85, 0.7, stone)
    ops.mesh.primitive_monkey_add(location=(0.1, 0.6, 1.08), rotation=(-0.6, 0, 0.3), size=1.55)
    finish("Monkey", material("Gold", (1, 0.72, 0.3), 0.28, Metallic=1)).modifiers.new("Smooth", "SUBSURF").levels = 2
    drum("Low Plinth", 2.1, 0.3, 0.65, 0.25, stone)
    ball("Lacquer", (2.1, 0.3, 0.8), 0.55, material("Lacquer", (0.5, 0.02, 0.02), 0.5, Coat_Weight=1))
    ball("Chrome", (-1.0, -0.9, 0.38), 0.38, material("Chrome", (0.9, 0.9, 0.92), 0.06, Metallic=1))
    ball("Velvet", (1.15, -1.0, 0.24), 0.24, material("Velvet", (0.03, 0.1, 0.3), 0.9, Sheen_Weight=0.6))
    for step in range(3):
        block("Step", (-2.4, 0.9 + 0.3 * step, 0.11 + 0.22 * step), (1.6, 1.8 - 0.6 * step, 0.22), stone)
    ops.mesh.primitive_torus_add(
        major_radius=0.42,
        minor_radius=0.15,
        major_segments=64,
        minor_segments=24,
        location=(-2.4, 1.5, 1.23),
        rotation=(math.pi / 2, 0, 0.5),
    )
    finish("Ring", material("Glaze", (0.03, 0.4, 0.35), 0.15))
    glow = material("Lantern", (1, 1, 1), 0.5, Emission_Color=(1, 0.62, 0.3, 1), Emission_Strength=12)
    ball("Lantern", (2.6, 4.4, 2.0), 0.14, glow).visible_shadow = False


def add(data: Any, at: tuple[float, ...], toward: tuple[float, ...] | None = None, **values: Any) -> Any:
    for name, value in values.items():
        setattr(data, name, value)
    obj: Any = bpy.data.objects.new(data.name, data)
    obj.location = at
    if toward:
        obj.rotation_euler = (Vector(at) - Vector(toward)).to_track_quat("Z", "Y").to_euler()
    scene: Any = bpy.context.scene
    scene.collection.objects.link(obj)
    return obj


def _light_and_camera(scene: Any) -> None:
    lights = bpy.data.lights
    add(lights.new("Sun", "SUN"), (-8, -3.2, 5), (0, 0, 0), energy=4.5, angle=math.radians(2), color=(1, 0.9, 0.76))
    add(lights.new("Lantern", "POINT"), (2.6, 4.4, 2), energy=45, shadow_soft_size=0.14, color=(1, 0.62, 0.3))
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0.26, 0.38, 0.62, 1)
    scene.camera = add(bpy.data.cameras.new("Camera"), (1.6, -7.6, 2.1), (0, 0.6, 1.05), lens=42)


def build(size: tuple[int, int] = (1280, 720)) -> Any:
    """Replace the open file with the showcase, and return its scene."""
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    _arcade()
    _still_life()
    _light_and_camera(scene)
    scene.render.engine = "PENUMBRA"
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.view_settings.look = "AgX - Medium High Contrast"
    return scene


def main() -> None:
    folder = Path(sys.argv[1]).absolute()
    folder.mkdir(parents=True, exist_ok=True)
    build().render.filepath = "//showcase.png"
    ops.wm.save_as_mainfile(filepath=str(folder / "showcase.blend"))
    ops.render.render(write_still=True)
    print(f"Wrote showcase.png and showcase.blend to {folder}")
    for path in sys.argv[2:]:  # a copy for the manual
        scene: Any = bpy.context.scene
        scene.render.image_settings.file_format, scene.render.image_settings.quality = "JPEG", 88
        bpy.data.images["Render Result"].save_render(str(Path(path).absolute()))
