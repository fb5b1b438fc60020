"""Exposure, manual or metered. The gain lives in a texture of one texel, so the meter needs no read-back."""

import math

import numpy as np

from ...device import Texture
from ...settings.declaration import uniforms
from ...settings.post import Exposure
from ..core.graph import FrameGraph
from .develop import Stage
from .film import Film
from .resample import downsample

BINS = 160  # as in glsl/exposure/histogram.glsl
THUMBNAIL_TEXELS = 64
TIME_CONSTANTS_REMEMBERED = 5  # what is older has under 1% of the say


def is_metered(settings: Exposure) -> bool:
    return settings.enabled and settings.mode == "AUTO"


def seconds_remembered(settings: Exposure) -> float:
    return TIME_CONSTANTS_REMEMBERED * settings.adaptation_time if is_metered(settings) else 0.0


def manual_gain(settings: Exposure) -> Texture:
    return Texture.from_array(np.array([[[2.0**settings.stops if settings.enabled else 1.0, 0]]]), "RG32F")


def histogram(graph: FrameGraph, image: Texture, film: Film) -> Texture:
    """The histogram of log luminance. It outlives the graph."""
    thumbnail = downsample(graph, "exposure", image, graph.texture(film.size_at(THUMBNAIL_TEXELS), "RGBA32F"), 0.5)
    rows, total = graph.texture((BINS, thumbnail.size[1]), "R32F"), Texture((BINS, 1), "R32F")
    graph.draw("exposure", "exposure/count.frag.glsl", {"thumbnail": thumbnail}, {"result": rows})
    graph.draw("exposure", "exposure/total.frag.glsl", {"rows": rows}, {"result": total})
    return total


def adapt(graph: FrameGraph, counts: Texture, before: Texture | None, seconds: float, settings: Exposure) -> Texture:
    """The gain `seconds` after `before`, or at once if there is none. It outlives the graph."""
    kept = math.exp(-seconds / settings.adaptation_time) if before and settings.adaptation_time else 0.0
    gain = Texture((1, 1), "RG32F")
    reads = {"histogram": counts, "before": before or manual_gain(settings)}
    graph.draw("exposure", "exposure/adapt.frag.glsl", reads, {"result": gain}, uniforms(settings) | {"kept": kept})
    return gain


def stage(settings: Exposure, gain: Texture) -> Stage | None:
    return Stage("exposure/exposure.glsl", {"gain": gain}) if settings.enabled else None
