"""Trails: a fading ghost of what was bright."""

import math
from dataclasses import dataclass

from ...device import Texture, Uniform
from ...settings.post import Trails
from ..core.graph import FrameGraph
from .film import Film
from .resample import bright_limits
from .tiles import neighbour_max

TIME_CONSTANTS = 4  # in a trail's duration
LONGEST_PATH = 0.25  # of the image's longer side, in one step


@dataclass(frozen=True)
class TrailFrame:
    """A small picture of one moment."""

    film: Film
    image: Texture
    origins: Texture | None  # see glsl/trails/origins.frag.glsl


@dataclass(frozen=True)
class Trail:
    film: Film
    held: Texture  # the brightest light that each place has seen, faded by its age
    ghost: Texture  # the part of that which is no longer there


def seconds_remembered(settings: Trails) -> float:
    return settings.duration if settings.enabled else 0.0


def origins(graph: FrameGraph, image: Texture, vectors: Texture, size: tuple[int, int]) -> Texture:
    """`vectors` lead back one step, in pixels. The result outlives the graph."""
    result, params = Texture(size, "RG16F"), {"texel": (1 / size[0], 1 / size[1])}
    graph.draw("trails", "trails/origins.frag.glsl", {"image": image, "vectors": vectors}, {"result": result}, params)
    return result


def step(
    graph: FrameGraph, now: TrailFrame, gain: Texture, before: Trail | None, seconds: float, settings: Trails
) -> Trail:
    """The trail `seconds` after `before`, in transient textures."""
    size = now.image.size
    trail = Trail(now.film, graph.texture(size), graph.texture(size))
    longest = LONGEST_PATH * max(size)
    params: dict[str, Uniform] = {
        "limits": bright_limits(settings),
        "decay": TIME_CONSTANTS * seconds / settings.duration,
        "undershoot": settings.clamp / math.expm1(TIME_CONSTANTS),
        "has_past": float(before is not None),
        "longest": longest,
    }
    reads, defines = {"image": now.image, "gain": gain}, {}
    if before and now.origins:
        paths = graph.texture(size, "RG16F")
        graph.draw("trails", "trails/paths.frag.glsl", {**reads, "origins": now.origins}, {"result": paths}, params)
        tiles, tile = neighbour_max(graph, "trails", paths, longest, directed=True)
        reads, params, defines = reads | {"paths": paths, "tiles": tiles}, params | {"tile": tile}, {"PATHS": 1}
    reads["before"] = before.held if before else now.image
    graph.draw(
        "trails",
        "trails/step.frag.glsl",
        reads,
        {"trail": trail.held, "ghost": trail.ghost},
        params,
        defines,
        cost=longest,
    )
    return trail
