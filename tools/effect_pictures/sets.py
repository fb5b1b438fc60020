"""The scenes of the manual's pictures. Each function replaces the open file, and returns its scene."""

import math
from typing import Any

import bpy

from .. import showcase
from ..showcase import add, ball, block, drum, finish, material, ops

SIZE = (320, 200)


def empty(sky: tuple[float, float, float], eye: tuple[float, ...], target: tuple[float, ...], lens: float = 50) -> Any:
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    scene.render.engine, (scene.render.resolution_x, scene.render.resolution_y) = "PENUMBRA", SIZE
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (*sky, 1)
    scene.camera = add(bpy.data.cameras.new("Camera"), eye, target, lens=lens)
    scene.view_settings.look = "AgX - Medium High Contrast"
    return scene


def lamp(kind: Any, at: tuple[float, ...], toward: tuple[float, ...] = (0, 0, 0), **values: Any) -> Any:
    return add(bpy.data.lights.new(kind.title(), kind), at, toward, **values)


def node(owner: Any, kind: str, **inputs: Any) -> Any:
    """Adds ShaderNode<kind>, or finds the node of that name. An input is a socket or a value."""
    tree = owner.node_tree
    found = tree.nodes.get(kind) or tree.nodes.new(f"ShaderNode{kind}")
    for name, value in inputs.items():
        socket = found.inputs[name.replace("_", " ")]
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, socket)
        else:
            socket.default_value = value
    return found


def court() -> Any:
    scene = showcase.build(SIZE)
    scene.camera.data.lens = 54
    return scene


def posts(sky: float = 0.02) -> Any:
    """Things that stand on a floor, without a lamp."""
    scene = empty((sky, sky, sky * 1.3), (0, -6.5, 4), (0, 0.2, 0.3))
    block("Floor", (0, 0, -0.1), (30, 30, 0.2), material("Floor", (0.6, 0.6, 0.6), 0.45))
    stone = material("Stone", (0.75, 0.7, 0.62), 0.6)
    drum("Post", -1.3, 0.5, 0.12, 1.6, stone)
    block("Block", (1.2, 0.9, 0.4), (0.8, 0.8, 0.8), stone).rotation_euler.z = 0.5
    ball("Ball", (0, 0, 0.5), 0.5, material("Red", (0.6, 0.08, 0.05), 0.2))
    return scene


def room() -> Any:
    """Closed, with a coloured wall on each side, and a spot on its floor."""
    scene = empty((0, 0, 0), (0, -1.9, 1.25), (0, 2, 1.0), lens=18)
    white = material("White", (0.75, 0.75, 0.75), 0.9)
    for side, color in ((-1, (0.7, 0.08, 0.04)), (1, (0.08, 0.3, 0.7))):
        block("Side", (2.1 * side, 0, 1.25), (0.2, 4.4, 2.9), material("Paint", color, 0.9))
        block("End", (0, 2.1 * side, 1.25), (4.4, 0.2, 2.9), white)
        block("Level", (0, 0, 1.25 + 1.35 * side), (4.4, 4.4, 0.2), white)
    block("Pillar", (-0.9, 1.1, 0.7), (0.7, 0.7, 1.4), white).rotation_euler.z = 0.4
    ball("Ball", (0.8, 0.7, 0.45), 0.45, white)
    lamp("SPOT", (0, 0.3, 2.4), (0, 0.6, 0), energy=220, spot_size=math.radians(125), shadow_soft_size=0.1)
    return scene


def table(*surfaces: Any) -> Any:
    """A ball for each function that makes a material, on a chequered floor."""
    scene = empty((0.3, 0.35, 0.45), (0, -6.2, 2.2), (0, 0, 0.5), lens=62)
    floor = material("Floor", (0, 0, 0), 0.6)
    place = node(floor, "NewGeometry").outputs["Position"]
    colors = {"Color1": (0.55, 0.55, 0.55, 1), "Color2": (0.15, 0.15, 0.15, 1)}
    node(floor, "Principled BSDF", Base_Color=node(floor, "TexChecker", Vector=place, Scale=2, **colors).outputs[0])
    block("Floor", (0, 0, -0.11), (40, 40, 0.2), floor)
    for index, surface in enumerate(surfaces):
        ball("Ball", (1.1 * (index - len(surfaces) / 2 + 0.5), 0, 0.49), 0.5, surface())
    lamp("SUN", (-3, -2, 4), energy=3, angle=0.1)
    return scene


def cobbles() -> Any:
    """A dense grid with a height on its material's Displacement output."""
    scene = empty((0.15, 0.2, 0.3), (0.6, -2.3, 1.1), (0, -0.25, -0.1))
    stone = material("Cobbles", (0, 0, 0), 0.6)
    cells = node(stone, "TexVoronoi", Vector=node(stone, "TexCoord").outputs["UV"], Scale=6)
    cells.voronoi_dimensions, cells.feature = "2D", "DISTANCE_TO_EDGE"
    height = node(stone, "MapRange", Value=cells.outputs["Distance"], From_Max=0.3)
    height.interpolation_type = "SMOOTHSTEP"
    colors = node(stone, "ValToRGB", Factor=height.outputs[0])
    for stop, color in zip(colors.color_ramp.elements, ((0.08, 0.1, 0.04, 1), (0.6, 0.42, 0.3, 1)), strict=True):
        stop.color = color
    node(stone, "Principled BSDF", Base_Color=colors.outputs[0])
    displacement = node(stone, "Displacement", Height=height.outputs[0], Midlevel=1, Scale=0.07)
    node(stone, "Material Output", Displacement=displacement.outputs[0])
    ops.mesh.primitive_grid_add(x_subdivisions=200, y_subdivisions=200, size=1.6)
    finish("Cobbles", stone)
    lamp("SUN", (-3, -1, 2.2), energy=4)
    return scene


def night() -> Any:
    """Small, bright lanterns at many depths; the nearest swings past the camera at frame 10."""
    scene = posts(sky=0.01)
    scene.camera = add(bpy.data.cameras.new("Low"), (0, -5, 0.9), (0, 0, 0.8))
    lamp("AREA", (-2, -3, 3), energy=60, size=1)
    colors = ((1, 0.5, 0.15, 1), (0.2, 0.55, 1, 1))
    glows = [material("Glow", (0, 0, 0), 1, Emission_Color=color, Emission_Strength=40) for color in colors]
    for index in range(7):
        ball("Lantern", (1.15 * index - 3, 6 + index % 3, 2.3 - 0.6 * math.sin(index / 2)), 0.06, glows[index % 2])
    swinging = ball("Swinging", (0, 0, 0), 0.06, glows[0])
    for frame in range(-4, 13):
        angle = 0.22 * (frame - 6)
        swinging.location = (1.1 * math.sin(angle), -0.5, 0.6 + math.cos(angle))
        swinging.keyframe_insert("location", frame=frame)
    scene.frame_set(10)
    return scene
