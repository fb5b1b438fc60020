"""Splits an image that would need too much memory into overlapping tiles, and joins their pixels."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

type Size = tuple[int, int]
type Border = tuple[float, float, float, float]  # left, bottom, width and height, as shares of the frame

# Of the image's longer side. Screen-space effects see this far into the next tile, and the two fade into each other.
MARGIN_SHARE = 0.04
WIDEST_MARGIN = 256


@dataclass(frozen=True)
class Span:
    """Of a tile, along one axis, in pixels."""

    start: int
    length: int
    seams: tuple[float, float] = (-math.inf, math.inf)  # where its neighbours take over
    fade: float = 1.0

    @property
    def pixels(self) -> slice:
        return slice(self.start, self.start + self.length)

    def weights(self, is_blended: bool) -> Floats:
        places = np.arange(self.start, self.start + self.length) + 0.5
        inside = np.minimum(places - self.seams[0], self.seams[1] - places)
        return np.array(np.clip(inside / self.fade + 0.5, 0, 1) if is_blended else inside > 0, dtype=np.float32)


@dataclass(frozen=True)
class Tile:
    across: Span
    up: Span

    @classmethod
    def central(cls, size: Size, side: int) -> "Tile":
        return cls(*(Span(max(each - side, 0) // 2, min(each, side)) for each in size))

    @property
    def size(self) -> Size:
        return self.across.length, self.up.length

    def border(self, size: Size, outer: Border | None) -> Border | None:
        """Its place in the frame, if the image of `size` has the place `outer`."""
        if self.size == size:
            return outer
        left, bottom, width, height = outer or (0.0, 0.0, 1.0, 1.0)
        x, y = width / size[0], height / size[1]
        return left + self.across.start * x, bottom + self.up.start * y, self.size[0] * x, self.size[1] * y


def _spans(side: int, longest: int, margin: int) -> list[Span]:
    """Of equal length, so that each tile can use the last one's textures."""
    if side <= longest:
        return [Span(0, side)]
    count = math.ceil((side - 2 * margin) / (longest - 2 * margin))
    length = math.ceil((side - 2 * margin) / count) + 2 * margin
    starts = [index * (side - length) // (count - 1) for index in range(count)]
    seams = [-math.inf, *((one + length + other) // 2 for one, other in itertools.pairwise(starts)), math.inf]
    return [Span(start, length, (seams[i], seams[i + 1]), margin) for i, start in enumerate(starts)]


def split(size: Size, most_pixels: float, longest_side: int) -> list[Tile]:
    """Upright strips if possible: a floor reflects what is above it in the image."""
    margin = min(math.ceil(MARGIN_SHARE * max(size)), WIDEST_MARGIN)
    narrowest = min(4 * margin, size[0])
    rows = _spans(size[1], min(max(int(most_pixels / narrowest), 4 * margin), longest_side), margin)
    columns = _spans(size[0], min(max(int(most_pixels / rows[0].length), narrowest), longest_side), margin)
    return [Tile(across, up) for up in rows for across in columns]


def paste(whole: Floats, tile: Tile, pixels: Floats, is_blended: bool) -> None:
    """Add a tile to an image that began as zeros. Depths and indices must not be blended."""
    weights = np.outer(tile.up.weights(is_blended), tile.across.weights(is_blended))
    whole[tile.up.pixels, tile.across.pixels] += pixels * weights[..., None]
