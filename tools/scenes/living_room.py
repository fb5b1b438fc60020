"""A furnished living room in the afternoon sun: about 100 materials, window glass and emitters."""

import itertools
import math
import random
from typing import Any

import bpy

from ..showcase import add, material
from . import furniture
from .shapes import box, cushion, move, sheet
from .surfaces import cloth, mottled, pane, scaled, wood

HALF_WIDTH, HALF_DEPTH, HEIGHT, WALL = 3.0, 3.5, 3.0, 0.2
WINDOW = (-2.6, 2.7, 2.75)  # its ends along Y, and its top


def _floor(chance: random.Random) -> None:
    oaks = [wood("Floor Oak", scaled((0.5, 0.32, 0.17), 0.82 + 0.06 * index), 1, 0.3) for index in range(6)]
    box(material("Screed", (0.05, 0.035, 0.02), 0.9), (0, 0, -0.11), (6.4, 7.4, 0.2), 0)
    for column in range(30):
        ends = [-HALF_DEPTH, *(chance.uniform(-0.6, 0.6) + it for it in (-1.8, 0, 1.8)), HALF_DEPTH]
        for near, far in itertools.pairwise(ends):
            at = (0.2 * column - 2.9, (near + far) / 2, -0.01)
            box(chance.choice(oaks), at, (0.198, far - near - 0.002, 0.02), 0)
    rug = mottled("Wool", (0.5, 0.46, 0.39), (0.66, 0.62, 0.54), 1, (25, 70, 25), 0.003, Specular_IOR_Level=0)
    box(rug, (-0.55, 1.25, 0.008), (3.3, 2.5, 0.016), 0.006)


def _walls() -> None:
    plaster, (start, end, top) = material("Plaster", (0.8, 0.78, 0.73), 0.9), WINDOW
    left = -HALF_WIDTH - WALL / 2
    box(material("Ceiling", (0.84, 0.83, 0.8), 0.9), (0, 0, HEIGHT + WALL / 2), (6.4, 7.4, WALL), 0)
    box(plaster, (-left, 0, HEIGHT / 2), (WALL, 7.4, HEIGHT), 0)
    for side in (-1, 1):
        box(plaster, (0, side * (HALF_DEPTH + WALL / 2), HEIGHT / 2), (6, WALL, HEIGHT), 0)
    for near, far in ((-3.7, start), (end, 3.7)):
        box(plaster, (left, (near + far) / 2, HEIGHT / 2), (WALL, far - near, HEIGHT), 0)
    box(plaster, (left, (start + end) / 2, (top + HEIGHT) / 2), (WALL, end - start, HEIGHT - top), 0)
    slat, beam = wood("Slat Oak", (0.48, 0.3, 0.15), 2), wood("Beam Oak", (0.45, 0.29, 0.15), 0)
    box(material("Felt", (0.04, 0.03, 0.025), 1), (-2.35, HALF_DEPTH - 0.005, HEIGHT / 2), (1.3, 0.01, HEIGHT), 0)
    for index in range(19):
        box(slat, (-2.97 + 0.07 * index, HALF_DEPTH - 0.025, HEIGHT / 2), (0.045, 0.03, HEIGHT))
    for index in range(7):
        box(beam, (0, index - 3.2, HEIGHT - 0.07), (6, 0.09, 0.14))
    box(material("Skirting", (0.82, 0.81, 0.78), 0.4), (-0.25, HALF_DEPTH - 0.008, 0.05), (2.86, 0.016, 0.1))


def _window() -> None:
    steel, (start, end, top), x = material("Steel", (0.02, 0.02, 0.022), 0.4), WINDOW, -HALF_WIDTH - WALL / 2
    for index in range(6):
        box(steel, (x, start + (end - start) * index / 5, top / 2), (0.06, 0.045, top))
    for z in (0.025, 2.1, top - 0.02):
        box(steel, (x, (start + end) / 2, z), (0.055, end - start, 0.045))
    sheet(pane("Window Glass"), lambda u, v: (x, start + (end - start) * u, top * v), (1, 1))

    def fold(u: float, v: float) -> tuple[float, float, float]:
        wave = math.sin(u * 44 + 0.8 * math.sin(u * 9 + 2 * v))
        return -2.88 + 0.045 * wave * (1 - 0.4 * v), 2.45 + 0.75 * u, 0.02 + 2.95 * v

    sheet(cloth("Curtain", (0.8, 0.76, 0.68)), fold, (84, 6))


def _garden(chance: random.Random) -> None:
    box(mottled("Lawn", (0.07, 0.12, 0.03), (0.13, 0.19, 0.05), 1, (2, 2, 2)), (-11.2, 6, -0.15), (16, 30, 0.2), 0)
    box(mottled("Terrace", (0.3, 0.28, 0.25), (0.38, 0.36, 0.32), 0.8, (3, 3, 3)), (-4.3, 2, -0.06), (2.2, 10, 0.1), 0)
    box(material("Garden Wall", (0.5, 0.45, 0.38), 0.9), (-8.5, 8, 0.8), (0.2, 22, 1.8), 0)
    shrub = furniture.plant(chance, "Shrub", 2.6, 0.24, 9, 26)
    move(shrub, (-5.2, 5.2, -0.9))
    for obj in shrub:
        for x, y, z in ((-1.4, -0.6, 1), (-1.6, 1.8, 0.3), (-0.2, 1.9, 0.9), (-1.9, -2.2, 0.2)):
            twin = add(obj.data, (obj.location.x + x, obj.location.y + y, obj.location.z + z))
            twin.rotation_euler = obj.rotation_euler


def _furnish(chance: random.Random) -> None:
    covers = furniture.book_covers(chance, 40)
    move(furniture.sofa(), (-0.45, 2.75, 0))
    move(furniture.painting(), (-0.35, HALF_DEPTH - 0.02, 1.78))
    move(furniture.bookcase(covers, chance, HEIGHT), (2.08, HALF_DEPTH - 0.18, 0))
    move(furniture.coffee_table(covers, chance), (-0.4, 1.3, 0.016))
    move(furniture.armchair(), (-1.85, 0.65, 0.016), (0, 0, 1.25))
    move(furniture.potted_tree(chance), (-2.3, 2.6, 0))
    move(furniture.floor_lamp(), (1.12, 2.85, 0))
    move(furniture.pendants(HEIGHT), (-0.75, 1.2, 0))
    cushion(cloth("Pouf", (0.13, 0.17, 0.09)), (0.95, 0.95, 0.2), (0.6, 0.6, 0.38), roundness=(1, 0.5))


def build(size: tuple[int, int] = (1280, 720)) -> Any:
    """Replace the open file with the room, and return its scene."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    chance = random.Random(3)
    _floor(chance)
    _walls()
    _window()
    _garden(chance)
    _furnish(chance)
    sun = bpy.data.lights.new("Sun", "SUN")
    add(sun, (-8, -4.6, 4.3), (0, 0, 0), energy=9, angle=math.radians(1.2), color=(1, 0.88, 0.72))
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (2.2, 2.7, 3.5, 1)
    scene.camera = add(bpy.data.cameras.new("Camera"), (1.35, -2.5, 1.25), (-0.55, 3.5, 1.25), lens=26, shift_y=-0.01)
    scene.render.engine = "PENUMBRA"
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.view_settings.look, scene.view_settings.exposure = "AgX - Medium High Contrast", 0.4
    return scene
