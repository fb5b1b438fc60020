"""Shares the shadow atlas among the lights."""

import math
from dataclasses import dataclass

from .projections import Projection, ShadowViews

SMALLEST_TILE = 64
SUN_TEXELS = 40 << 20
LAMP_TEXELS = 32 << 20  # for the largest tiles; with those of a small image, a quarter


@dataclass(frozen=True)
class AtlasRegion:
    """A light's tiles: two rows of them, filled column by column."""

    x: int
    y: int
    size: int

    def region(self, tile: int) -> tuple[int, int, int, int]:
        return self.x + tile // 2 * self.size, self.y + tile % 2 * self.size, self.size, self.size


def pack_atlas(
    views: list[ShadowViews], image_size: int, resolution: float, largest: int
) -> tuple[list[AtlasRegion], tuple[int, int]]:
    """Each light's place, and the atlas's size. Tiles follow the image's size, and shrink when lights are many."""
    side = min(max(2.0 ** round(math.log2(image_size)), 512), 1024)
    base = side * resolution
    wanted = [base * (1 if each.kind == Projection.CUBE else 2) for each in views]
    for is_sun, budget in ((True, SUN_TEXELS), (False, LAMP_TEXELS * (side / 1024) ** 2)):
        group = [index for index, each in enumerate(views) if (each.kind == Projection.CASCADES) == is_sun]
        while sum(wanted[index] ** 2 * views[index].count for index in group) > budget * resolution**2:
            for index in group:
                wanted[index] /= 2
    while True:
        places, size = _shelve(views, [max(round(each / 32) * 32, SMALLEST_TILE) for each in wanted])
        if max(size) <= largest or max(wanted) <= SMALLEST_TILE:
            return places, size
        wanted = [each / 2 for each in wanted]


def _shelve(views: list[ShadowViews], sizes: list[int]) -> tuple[list[AtlasRegion], tuple[int, int]]:
    blocks = [
        ((each.count + 1) // 2 * size, min(each.count, 2) * size) for each, size in zip(views, sizes, strict=True)
    ]
    room = max(*(width for width, _ in blocks), 1.25 * math.sqrt(sum(width * height for width, height in blocks)))
    places: dict[int, AtlasRegion] = {}
    x = y = right = top = 0
    for index in sorted(range(len(blocks)), key=lambda index: -blocks[index][1]):
        width, height = blocks[index]
        if x + width > room:
            x, y = 0, top
        places[index] = AtlasRegion(x, y, sizes[index])
        x += width
        right, top = max(right, x), max(top, y + height)
    return [places[index] for index in range(len(blocks))], (right, top)
