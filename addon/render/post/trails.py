"""Trails: a fading ghost of what was bright."""

import math
from dataclasses import dataclass

from ...device import Texture, Uniform
from ...settings.post import Trails
from ..graph import FrameGraph
from .resample import bright_limits

TIME_CONSTANTS = 4  # in a trail's duration


@dataclass(frozen=True)
class Trail:
    held: Texture  # the brightest light that each place has seen, faded by its age
    ghost: Texture  # the part of that which is no longer there


def seconds_remembered(settings: Trails) -> float:
    return settings.duration if settings.enabled else 0.0


def step(
    graph: FrameGraph, image: Texture, gain: Texture, before: Trail | None, seconds: float, settings: Trails
) -> Trail:
    """The trail `seconds` after `before`, in transient textures."""
    trail = Trail(graph.texture(image.size), graph.texture(image.size))
    params: dict[str, Uniform] = {
        "limits": bright_limits(settings),
        "kept": math.exp(-TIME_CONSTANTS * seconds / settings.duration) if before else 0.0,
        "undershoot": settings.clamp / math.expm1(TIME_CONSTANTS),
    }
    reads = {"image": image, "gain": gain, "before": before.held if before else image}
    graph.draw("trails", "trails/step.frag.glsl", reads, {"trail": trail.held, "ghost": trail.ghost}, params)
    return trail
