"""The living room's furniture. Each piece stands at the origin and faces -Y, and is returned as a list of objects."""

import math
import random
from typing import Any

from ..showcase import material
from .shapes import box, cushion, disc, egg, lathe, leaf, move, sheet, tube
from .surfaces import cloth, glass, glowing, metal, mottled, scaled, wood

BOOK_COLORS = (
    *((0.75, 0.7, 0.6), (0.8, 0.78, 0.72), (0.5, 0.16, 0.07), (0.05, 0.12, 0.16), (0.6, 0.4, 0.14)),
    *((0.14, 0.2, 0.13), (0.04, 0.04, 0.045), (0.55, 0.48, 0.4)),
)


def sofa() -> list[Any]:
    linen, walnut = cloth("Linen", (0.7, 0.65, 0.56)), wood("Sofa Frame", (0.16, 0.08, 0.04), 0)
    parts = [box(walnut, (0, 0, 0.17), (2.7, 0.92, 0.05)), box(linen, (0, 0.4, 0.47), (2.66, 0.16, 0.55), 0.05)]
    for side in (-1, 1):
        parts.append(box(linen, (side * 1.26, -0.02, 0.4), (0.18, 0.9, 0.42), 0.06))
        parts += [tube(walnut, [(side * 1.22, y, 0), (side * 1.2, y, 0.15)], (0.015, 0.026)) for y in (-0.38, 0.38)]
    for x in (-0.78, 0, 0.78):
        parts.append(cushion(linen, (x, -0.08, 0.32), (0.79, 0.82, 0.25), roundness=(0.15, 0.4)))
        parts.append(cushion(linen, (x, 0.24, 0.65), (0.78, 0.48, 0.22), (1.35, 0, 0), (0.2, 0.6)))
    pillows = {"Rust": (0.45, 0.12, 0.04), "Ochre": (0.6, 0.36, 0.08), "Indigo": (0.03, 0.07, 0.12)}
    for (name, color), x, y, angle in zip(
        pillows.items(), (-0.92, -0.58, 0.9), (0.02, -0.03, 0), (0.45, 0.1, -0.4), strict=True
    ):
        parts.append(cushion(cloth(name, color), (x, y, 0.63), (0.44, 0.42, 0.16), (1.15, 0, angle), (0.3, 1.2)))
    return parts


def armchair() -> list[Any]:
    leather = mottled("Leather", (0.26, 0.085, 0.025), (0.34, 0.12, 0.04), 0.42, (9, 9, 9))
    teak = wood("Teak", (0.2, 0.1, 0.045), 2)
    parts = [
        cushion(leather, (0, -0.02, 0.36), (0.62, 0.64, 0.15), (-0.12, 0, 0), (0.2, 0.5)),
        cushion(leather, (0, 0.33, 0.65), (0.62, 0.58, 0.13), (1.2, 0, 0), (0.25, 0.55)),
        *(tube(teak, [(-0.34, y, z), (0.34, y, z)], 0.018) for y, z in ((-0.28, 0.29), (0.3, 0.25), (0.44, 0.7))),
    ]
    for x in (-0.34, 0.34):
        arm = [(x, -0.34, 0), (x, -0.3, 0.45), (x, -0.29, 0.57), (x, -0.15, 0.57), (x, 0.38, 0.52)]
        parts.append(tube(teak, arm, (0.014, 0.022, 0.024, 0.024, 0.018)))
        parts.append(tube(teak, [(x, 0.48, 0), (x, 0.3, 0.27), (x, 0.45, 0.74)], (0.014, 0.026, 0.016)))
        parts.append(tube(teak, [(x, -0.31, 0.29), (x, 0.33, 0.25)], 0.018))
    return parts


def vase(name: str, color: tuple[float, float, float], height: float, belly: float, roughness: float = 0.3) -> Any:
    outline = [(0, 0), (0.6, 0), (0.7, 0.02), (1.2, 0.4), (0.35, 0.75), (0.35, 0.95), (0.42, 1), (0.3, 1), (0.25, 0.7)]
    return lathe(material(name, color, roughness), (0, 0, 0), [(r * belly, z * height) for r, z in outline], 2)


def coffee_table(covers: list[Any], chance: random.Random) -> list[Any]:
    stone = mottled("Travertine", (0.55, 0.47, 0.36), (0.74, 0.68, 0.57), 0.22, (3, 14, 14))
    parts = [cushion(stone, (0, 0, 0.34), (1.35, 0.75, 0.045), roundness=(0.75, 0.15))]
    parts += [disc(stone, (x, 0, 0), 0.15, 0.32) for x in (-0.34, 0.34)]
    for level in range(2):
        size = (0.3 - 0.03 * level, 0.23, 0.028)
        parts.append(box(covers[3 * level + 3], (-0.3, -0.05, 0.377 + 0.029 * level), size, turn=(0, 0, 0.3 * level)))
    bowl = [(0, 0), (0.06, 0), (0.14, 0.03), (0.16, 0.075), (0.15, 0.075), (0.13, 0.035), (0, 0.012)]
    parts.append(lathe(metal("Bowl", (0.9, 0.65, 0.3), 0.25), (0.36, -0.08, 0.362), bowl, 1))
    orange = material("Orange", (0.85, 0.3, 0.02), 0.4)
    parts += [
        egg(orange, (0.36 + 0.05 * math.cos(it), -0.08 + 0.05 * math.sin(it), 0.425), 0.078) for it in (0, 2.1, 4.2)
    ]
    carafe = [
        (0, 0),
        (0.06, 0),
        (0.07, 0.1),
        (0.03, 0.2),
        (0.035, 0.26),
        (0.031, 0.26),
        (0.026, 0.2),
        (0.065, 0.1),
        (0.055, 0.012),
        (0, 0.012),
    ]
    parts.append(lathe(glass("Carafe"), (0.04, 0.12, 0.364), carafe, 2))
    sprig = plant(chance, "Sprig", 0.55, 0.05, 4, 9)
    move(sprig, (0.04, 0.12, 0.38))
    return parts + sprig


def plant(chance: random.Random, name: str, height: float, leaf_length: float, stems: int, leaves: int) -> list[Any]:
    greens = [material(f"{name} Leaf", scaled((0.07, 0.17, 0.04), it), 0.4) for it in (0.6, 1, 1.4)]
    bark, parts = material(f"{name} Stem", (0.12, 0.08, 0.04), 0.8), []
    for stem in range(stems):
        angle, top = math.tau * stem / stems + chance.random(), height * chance.uniform(0.7, 1)
        x, y = (0.26 * height * it(angle) * chance.uniform(0.5, 1) for it in (math.cos, math.sin))
        path = [(x * t**3, y * t**3, top * t) for t in (0, 0.3, 0.6, 0.8, 1)]
        parts.append(tube(bark, path, [height * it for it in (0.007, 0.006, 0.005, 0.004, 0.002)]))
        for index in range(leaves):
            t = 0.5 + 0.5 * (index + 1) / leaves
            turn = (chance.uniform(0.1, 1), chance.uniform(-0.4, 0.4), 2.4 * index + angle)
            length = leaf_length * chance.uniform(0.7, 1.2)
            parts.append(leaf(chance.choice(greens), (x * t**3, y * t**3, top * t), length, 0.62 * length, turn))
    return parts


def potted_tree(chance: random.Random) -> list[Any]:
    outline = [(0, 0), (0.17, 0), (0.18, 0.01), (0.27, 0.25), (0.24, 0.46), (0.22, 0.46), (0.22, 0.4), (0, 0.4)]
    pot = lathe(material("Terracotta", (0.42, 0.19, 0.1), 0.8), (0, 0, 0), outline, 2)
    return [pot, *plant(chance, "Fig", 2.15, 0.26, 5, 17)]


def floor_lamp() -> list[Any]:
    brass = metal("Lamp Brass", (0.85, 0.62, 0.3), 0.3)
    shade = lathe(glowing("Lampshade", 1.6), (0, 0, 1.32), [(0.22, 0), (0.16, 0.3)])
    return [disc(brass, (0, 0, 0), 0.15, 0.02), tube(brass, [(0, 0, 0), (0, 0, 1.4)], 0.01), shade]


def pendants(ceiling: float) -> list[Any]:
    opal, brass, parts = glowing("Opal", 5), metal("Pendant Brass", (0.85, 0.62, 0.3), 0.25), []
    for x, y, z, size in ((-0.22, 0, 2.2, 0.26), (0.14, 0.12, 2.38, 0.2), (0.2, -0.16, 2.08, 0.17)):
        parts += [egg(opal, (x, y, z), size), disc(brass, (x, y, z + size / 2 - 0.01), 0.025, 0.05)]
        parts.append(tube(brass, [(x, y, z + size / 2), (x, y, ceiling)], 0.004))
    return parts


def book_covers(chance: random.Random, count: int) -> list[Any]:
    colors = (scaled(BOOK_COLORS[index % len(BOOK_COLORS)], chance.uniform(0.7, 1.1)) for index in range(count))
    return [material("Book", color, chance.uniform(0.4, 0.8)) for color in colors]


def bookcase(covers: list[Any], chance: random.Random, height: float) -> list[Any]:
    """Two bays over a cupboard, with a strip of light under each shelf."""
    oak, paint = wood("Shelf Oak", (0.5, 0.33, 0.17), 0), material("Cupboard", (0.05, 0.085, 0.075), 0.45)
    strip, unused = glowing("Light Strip", 14), list(covers)
    parts = [box(paint, (0, 0.17, height / 2), (1.8, 0.02, height))]
    parts += [box(paint, (x, 0, height / 2), (0.035, 0.36, height)) for x in (-0.9, 0, 0.9)]
    parts += [box(paint, (x, -0.02, 0.33), (0.44, 0.36, 0.56)) for x in (-0.675, -0.225, 0.225, 0.675)]
    for row in range(5):
        z = 0.63 + 0.46 * row
        parts.append(box(oak, (0, -0.005, z), (1.8, 0.37, 0.035)))
        parts.append(box(strip, (0, 0.06, z + 0.437), (1.72, 0.015, 0.006), 0))
        for bay, left in enumerate((-0.87, 0.03)):
            starts_left = (row + bay) % 2
            x = left + (0 if starts_left else 0.36)
            end = x + 0.44
            while x < end:
                thick, tall = chance.uniform(0.022, 0.05), chance.uniform(0.22, 0.32)
                cover = unused.pop() if unused else chance.choice(covers)
                parts.append(box(cover, (x + thick / 2, -0.03, z + 0.018 + tall / 2), (thick, 0.2, tall), 0.002))
                x += thick + 0.002
            color = BOOK_COLORS[chance.choice((0, 1, 1, 2, 4, 7))]
            pot = vase("Stoneware", color, chance.uniform(0.16, 0.32), chance.uniform(0.06, 0.11))
            move([pot], (left + (0.67 if starts_left else 0.17), -0.04, z + 0.018))
            parts.append(pot)
    return [*parts, box(oak, (0, -0.005, 0.63 + 0.46 * 5), (1.8, 0.37, 0.035))]


def painting() -> list[Any]:
    """A sun over hills, in flat shapes."""
    parts = [
        box(wood("Picture Frame", (0.5, 0.33, 0.17), 0), (0, 0, 0), (1.56, 0.04, 1.06)),
        box(material("Canvas", (0.8, 0.76, 0.67), 0.9), (0, -0.004, 0), (1.5, 0.04, 1), 0),
    ]
    shapes = (
        ((0.6, 0.17, 0.05), 0.3, 0.16, 0.2, 1),
        ((0.62, 0.42, 0.16), -0.2, -0.38, 0.44, 0.5),
        ((0.04, 0.09, 0.11), 0.3, -0.38, 0.33, 0.5),
    )
    for layer, (color, x, z, radius, share) in enumerate(shapes):
        paint = material("Paint", color, 0.8)
        parts.append(sector(paint, (x, -0.025 - 0.001 * layer, z), radius, share))
    return parts


def sector(surface: Any, at: tuple[float, float, float], radius: float, share: float) -> Any:
    def place(u: float, v: float) -> tuple[float, float, float]:
        return (1 - v) * radius * math.cos(u * share * math.tau), 0, (1 - v) * radius * math.sin(u * share * math.tau)

    return sheet(surface, place, (48, 1), at)
