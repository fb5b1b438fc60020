"""Latitude-longitude maps on the CPU: finding their sun, shrinking them, and laying them out as in sky/atlas.glsl."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...arrays import Floats

SUN_CONTRAST = 10  # a sun is what exceeds the sky's mean this many times,
SUN_CONE = math.radians(12)  # within this angle of the brightest spot,
SUN_LEAST_SHARE = 0.02  # if that is at least this share of all the light.


@dataclass(frozen=True)
class Sun:
    direction: Floats
    irradiance: Floats
    angular_radius: float


@cache
def texels(height: int) -> tuple[Floats, Floats]:
    """The direction and the solid angle of each texel of a map that is twice as wide as high."""
    edges = np.linspace(-np.pi / 2, np.pi / 2, height + 1)
    up, around = np.meshgrid(
        (edges[1:] + edges[:-1]) / 2, (np.arange(2 * height) + 0.5) * np.pi / height - np.pi, indexing="ij"
    )
    directions = np.stack([np.cos(around) * np.cos(up), np.sin(around) * np.cos(up), np.sin(up)], axis=-1)
    areas = np.broadcast_to((np.diff(np.sin(edges)) * np.pi / height)[:, None], up.shape)
    return directions.astype(np.float32), areas.astype(np.float32)


def take_sun(radiance: Floats) -> Sun | None:
    """Remove the sun from a map, in place, and return it."""
    directions, areas = texels(len(radiance))
    brightness = radiance @ np.full(3, 1 / 3, dtype=np.float32)
    total = float((brightness * areas).sum())
    threshold = SUN_CONTRAST * total / (4 * np.pi)
    bright = np.nonzero(brightness > threshold)
    if not len(bright[0]):
        return None
    toward, power = directions[bright].astype(np.float64), (brightness[bright] - threshold) * areas[bright]
    # The centre is the candidate with the most power around it, not the one brightest texel.
    candidates = toward[np.searchsorted(np.cumsum(power), (np.arange(32) + 0.5) / 32 * power.sum())]
    centre = candidates[np.argmax((np.clip(candidates @ toward.T, 0, 1) ** 200) @ power)]
    power = power * (toward @ centre > math.cos(SUN_CONE))
    if power.sum() < SUN_LEAST_SHARE * total:
        return None
    taken = radiance[bright] * (power / areas[bright] / brightness[bright])[:, None]
    radiance[bright] -= taken
    direction = power @ toward
    direction /= np.linalg.norm(direction)
    # A disk's mean squared radius is half of its edge's; a texel adds a width of its own.
    spread = 2 * (power @ ((toward - direction) ** 2).sum(axis=1)) / power.sum() + (np.pi / len(radiance)) ** 2 / 3
    return Sun(direction, areas[bright] @ taken, math.sqrt(spread))


def halved(radiance: Floats) -> Floats:
    areas = texels(len(radiance))[1][:, :1, None]
    rows = (radiance[0::2] * areas[0::2] + radiance[1::2] * areas[1::2]) / (areas[0::2] + areas[1::2])
    return np.asarray((rows[:, 0::2] + rows[:, 1::2]) / 2)


def layout(heights: list[int]) -> tuple[Floats, tuple[int, int]]:
    """Each map's (x, y, width, height) and the size of their atlas: the first map, with the rest in a row above it."""
    places, x = [(1, 1, 2 * heights[0], heights[0])], 1
    for height in heights[1:]:
        places.append((x, heights[0] + 3, 2 * height, height))
        x += 2 * height + 2
    return np.array(places, dtype=np.float32), (max(x, 2 * heights[0] + 2), heights[0] + heights[1] + 4)


def atlas(maps: list[Floats]) -> tuple[Floats, Floats]:
    """The maps' places, and one RGBA image that holds them with their borders."""
    places, (width, height) = layout([len(each) for each in maps])
    image = np.zeros((height, width, 4), dtype=np.float32)
    for (x, y, across, up), each in zip(places.astype(int), maps, strict=True):
        wrapped = np.pad(each, ((0, 0), (1, 1), (0, 0)), mode="wrap")
        image[y - 1 : y + up + 1, x - 1 : x + across + 1, :3] = np.pad(wrapped, ((1, 1), (0, 0), (0, 0)), mode="edge")
    return places, image
