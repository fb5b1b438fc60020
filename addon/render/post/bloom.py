"""Bloom: the mean of blurs that double in width, which falls off with the square of distance as real glare does."""

import math

from ...device import Texture
from ...settings.post.glare import FINEST_DEVIATION, TEXELS, Bloom
from ..core.graph import FrameGraph
from .glow import Glow
from .plate import Plate
from .resample import downsample, downsample_bright


def level_shares(size: float) -> list[float]:
    """Equal shares up to the deviation `size`. The last level fades in, so that the size can be animated."""
    levels = 1 + max(math.log2(size / FINEST_DEVIATION), 0)
    return [min(levels - level, 1) / levels for level in range(math.ceil(levels))]


def add(graph: FrameGraph, plate: Plate, gain: Texture, glow: Glow, settings: Bloom) -> None:
    if not settings.enabled:
        return
    shares = level_shares(settings.size)
    levels = [graph.texture(plate.film.size_at(TEXELS / 2**level)) for level in range(len(shares))]
    downsample_bright(graph, "bloom", plate.color, gain, levels[0], settings)
    for index in range(1, len(levels)):
        downsample(graph, "bloom", levels[index - 1], levels[index], softness=2)
    wider, wider_share = levels[-1], shares[-1]
    for level, share in zip(levels[-2::-1], shares[-2::-1], strict=True):
        merged = graph.texture(level.size)
        reads, params = {"level": level, "wider": wider}, {"share": share, "wider_share": wider_share}
        graph.draw("bloom", "bloom/merge.frag.glsl", reads, {"result": merged}, params)
        wider, wider_share = merged, 1.0
    glow.add("bloom", wider, settings.strength, settings.tint)
