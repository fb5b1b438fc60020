"""A toon character: a fox in a raincoat, who carries a lantern."""

import math
from typing import Any

import bpy

from ..showcase import add, material
from .shapes import cushion, disc, egg, lathe, leaf, move, tube
from .surfaces import glowing

ops: Any = bpy.ops


def _paint(name: str, color: tuple[float, float, float], roughness: float = 1.0) -> Any:
    return material(name, color, roughness, Specular_IOR_Level=0.5 * (roughness < 1))


def _fused(parts: list[Any]) -> Any:
    """One smooth skin over several shapes, so that no line is drawn where they meet."""
    context: Any = bpy.context
    with context.temp_override(active_object=parts[0], selected_editable_objects=parts):
        ops.object.join()
    skin = parts[0].modifiers.new("Skin", "REMESH")
    skin.voxel_size, skin.use_smooth_shade = 0.008, True
    smooth = parts[0].modifiers.new("Smooth", "SMOOTH")
    smooth.iterations, smooth.factor = 25, 1
    return parts[0]


def _head(fur: Any, cream: Any, dark: Any) -> list[Any]:
    """Around the origin, looking along -Y."""
    skull, muzzle = [egg(fur, (0, 0, 0), (0.56, 0.48, 0.46))], [egg(cream, (0, -0.045, -0.085), (0.53, 0.43, 0.29))]
    muzzle.append(tube(cream, [(0, -0.1, -0.08), (0, -0.25, -0.07), (0, -0.36, -0.05)], (0.13, 0.08, 0.03)))
    white, parts = glowing("Glint", 1, (1, 1, 1)), [egg(dark, (0, -0.355, -0.035), (0.07, 0.055, 0.05))]
    for side in (-1, 1):
        for z, reach in ((-0.05, 0.39), (-0.14, 0.35)):
            tuft = [(side * 0.15, -0.04, -0.07), (side * 0.27, -0.03, z - 0.02), (side * reach, 0, z)]
            muzzle.append(tube(cream, tuft, (0.1, 0.06, 0.012)))
        ear = [(0, 0), (0.11, 0), (0.135, 0.12), (0.07, 0.27), (0, 0.36)]
        for surface, y, size in ((fur, 0, 1), (dark, -0.042, 0.64)):
            shell = lathe(
                surface, (side * (0.14 + 0.04 * (size < 1)), y, 0.11 + 0.075 * (size < 1)), ear, 2, (0, side * 0.42, 0)
            )
            shell.scale = (size, 0.45 * size, size)
            (skull if surface == fur else parts).append(shell)
        parts.append(egg(dark, (side * 0.118, -0.203, 0.045), (0.07, 0.04, 0.105), (-0.15, 0, side * 0.45)))
        glint = egg(white, (side * 0.122 + 0.008, -0.222, 0.068), 0.024)
        glint.penumbra.lines.scale = 0
        brow = [(side * 0.075, -0.196, 0.128), (side * 0.115, -0.175, 0.147), (side * 0.16, -0.158, 0.125)]
        smile = [(0, -0.322, -0.105), (side * 0.055, -0.275, -0.128), (side * 0.105, -0.243, -0.09)]
        for stroke in (tube(dark, brow, (0.004, 0.008, 0.003)), tube(dark, smile, (0.004, 0.005, 0.003))):
            stroke.penumbra.lines.scale = 0
            parts.append(stroke)
        parts.append(glint)
    return [_fused(skull), _fused(muzzle), *parts]


def _lantern(dark: Any) -> list[Any]:
    """It hangs from the origin."""
    iron = _paint("Lantern", (0.03, 0.12, 0.16), 0.4)
    flame = lathe(
        material("Flame", (0, 0, 0), 1, Emission_Color=(1, 0.72, 0.2, 1), Emission_Strength=1.2),
        (0, 0, -0.34),
        [(0.06, 0), (0.105, 0.08), (0.06, 0.19)],
        2,
    )
    handle = [(-0.07, 0, -0.14), (-0.09, 0, -0.02), (0, 0, 0.02), (0.09, 0, -0.02), (0.07, 0, -0.14)]
    cap = lathe(iron, (0, 0, -0.16), [(0, 0), (0.1, 0), (0.04, 0.05), (0.03, 0.08), (0, 0.08)])
    return [flame, cap, tube(dark, handle, 0.007), disc(iron, (0, 0, -0.37), 0.08, 0.035)]


def _fox() -> None:
    fur, cream = _paint("Fur", (0.9, 0.27, 0.04)), _paint("Cream Fur", (0.95, 0.86, 0.7))
    dark, coat = _paint("Dark Fur", (0.045, 0.02, 0.025)), _paint("Raincoat", (0.04, 0.36, 0.42))
    scarf, boots = _paint("Scarf", (0.95, 0.62, 0.06)), _paint("Boots", (0.65, 0.05, 0.04), 0.35)
    move(_head(fur, cream, dark), (0, -0.02, 1.17), (-0.06, -0.1, 0.3))
    body = lathe(
        coat, (0, 0, 0.36), [(0, 0.02), (0.29, 0), (0.3, 0.01), (0.24, 0.25), (0.17, 0.55), (0.08, 0.62), (0, 0.62)], 2
    )
    raised = [(0.1, 0, 0.86), (0.3, -0.07, 0.78), (0.47, -0.15, 0.9)]
    lowered = [(-0.1, 0, 0.87), (-0.29, 0, 0.73), (-0.32, -0.07, 0.58)]
    _fused([body, *(tube(coat, arm, (0.07, 0.062, 0.072)) for arm in (raised, lowered))])
    egg(dark, (0.51, -0.17, 0.93), 0.115)
    egg(dark, (-0.325, -0.085, 0.54), 0.11)
    move(_lantern(dark), (0.55, -0.18, 0.91), (0, -0.08, 0))
    for z, y in ((0.75, -0.197), (0.63, -0.232), (0.51, -0.262)):
        egg(cream, (0.02, y, z), (0.045, 0.025, 0.045))
    cushion(scarf, (0, -0.01, 0.935), (0.39, 0.37, 0.12), (0.1, 0, 0), (1, 0.8))
    tail_of_scarf = tube(
        scarf, [(-0.1, 0, 0.94), (-0.3, 0, 0.9), (-0.45, 0, 1.02), (-0.64, 0, 0.97)], (0.04, 0.05, 0.06, 0.065)
    )
    tail_of_scarf.scale.y, tail_of_scarf.location.y = 0.3, 0.12
    for side in (-1, 1):
        x = side * 0.12
        tube(dark, [(x, 0, 0.18), (x * 0.85, 0, 0.42)], 0.042)
        shaft = lathe(boots, (x, 0, 0.02), [(0, 0), (0.065, 0), (0.062, 0.1), (0.075, 0.21), (0, 0.21)])
        _fused([shaft, cushion(boots, (x * 1.15, -0.05, 0.05), (0.145, 0.25, 0.11), (0, 0, side * 0.3), (0.9, 0.7))])
    tube(
        fur,
        [(0, 0.15, 0.45), (-0.25, 0.32, 0.28), (-0.56, 0.32, 0.34), (-0.68, 0.3, 0.56)],
        (0.05, 0.12, 0.18, 0.135),
        3,
    )
    tube(
        cream,
        [(-0.65, 0.305, 0.5), (-0.72, 0.3, 0.64), (-0.66, 0.3, 0.76), (-0.72, 0.3, 0.87)],
        (0.135, 0.125, 0.06, 0.002),
        3,
    )


def _meadow() -> None:
    grass, blade = _paint("Grass", (0.36, 0.55, 0.16)), _paint("Blade", (0.16, 0.4, 0.12))
    cap, stalk, stone = (
        _paint("Toadstool", (0.75, 0.1, 0.06)),
        _paint("Stalk", (0.9, 0.84, 0.7)),
        _paint("Stone", (0.5, 0.52, 0.58)),
    )
    disc(grass, (0, 0.1, -0.07), 0.95, 0.07).scale.y = 0.8
    for x, y, size in ((0.62, 0.1, 1), (0.76, -0.06, 0.6)):
        tube(stalk, [(x, y, 0), (x, y, 0.17 * size)], (0.04 * size, 0.03 * size))
        lathe(cap, (x, y, 0.15 * size), [(0, 0), (0.15 * size, 0), (0.11 * size, 0.11 * size), (0, 0.12 * size)], 2)
    cushion(stone, (-0.58, -0.22, 0.02), (0.24, 0.18, 0.14), (0, 0.1, 0.4), (0.8, 0.8))
    for x, y in ((-0.76, -0.05), (0.38, -0.36), (0.42, 0.45)):
        for index in range(5):
            leaf(blade, (x, y, 0), 0.16 + 0.03 * (index % 3), 0.04, (1.25, 0, index * math.tau / 5))


def build(size: tuple[int, int] = (640, 720)) -> Any:
    """Replace the open file with the character, and return its scene."""
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    _fox()
    _meadow()
    add(bpy.data.lights.new("Sun", "SUN"), (4, -4, 4), (0, 0, 0), energy=3.2, angle=0.01)
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0.2, 0.25, 0.35, 1)
    scene.camera = add(bpy.data.cameras.new("Camera"), (0.3, -5, 1.5), (-0.02, 0, 0.74), lens=78)
    scene.render.engine = "PENUMBRA"
    scene.render.resolution_x, scene.render.resolution_y = size
    ops.penumbra.apply_preset(name="Anime")
    toon = scene.penumbra.toon
    toon.use_paper, toon.paper_color, scene.penumbra.lines.scale = True, (0.93, 0.84, 0.68), 1.3
    return scene
