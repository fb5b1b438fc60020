"""Ink lines along the edges that `edges` finds."""

import math
from typing import NamedTuple

from ...addon.settings.style.lines import Creases, Lines, Silhouettes
from .. import sockets
from ..builder import Color, Float, Ports, Vector, call, function, node
from ..builder.maths import (
    clamp,
    dot,
    length,
    log2,
    maximum,
    mix,
    normalize,
    rgba,
    smoothstep,
    sqrt,
    square,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import blur, mean, neighbor, pixel_scale
from .edges import (
    RIGHT,
    UP,
    above,
    depth_edges,
    edges_after,
    edges_before,
    index_edges,
    normal_edges,
    normal_turn,
    without_specks,
)

OWN_VARIANCE = 0.28  # of an edge that is marked on the pixels to both its sides
LEAST_TURN = 0.3  # of the normal across an edge, for the edge's place to be read from it


class Subpixel(NamedTuple):
    offset: Vector  # from the border between the two pixels
    weight: Vector  # the length of line that an edge stands for
    is_known: Vector


@function
def subpixel_edges(normal: Vector) -> Subpixel:
    """Depth and indices are jagged, but an anti-aliased normal pass shows where in a pixel the edge runs: at the
    centroid of the turn."""
    turn = normal_turn(normal)
    before, after = edges_before(turn), edges_after(turn)
    whole = before + turn + after
    slope = blur(turn + before, 1, "Tent").rgb
    ahead, upward = (normalize(slope + neighbor(slope, side).rgb) for side in (RIGHT, UP))
    # A line counts in the direction that crosses it most squarely. In the other, each stair step would be a bead.
    cosine = vector(ahead.x, upward.y)
    weight = cosine * square(cosine) / (square(square(cosine)) + square(1 - square(cosine)))
    is_anti_aliased = mean((length(normal) > 0.1) * (length(normal) < 0.97)) > 0
    return Subpixel((after - before) / whole, weight, above(whole, LEAST_TURN) * is_anti_aliased)


def _spline(distance: Vector) -> Vector:
    """The quadratic B-spline, whose variance is the same wherever its centre lies among the pixels."""
    return (square(maximum(1.5 - abs(distance), 0)) - 3 * square(maximum(0.5 - abs(distance), 0))) / 2


@function
def line_density(edges: Vector, offset: Vector, weight: Vector, is_known: Vector) -> Float:
    """The length of line in each pixel."""
    placed, rest = edges * is_known * weight, edges * (1 - is_known)
    far, own, near, next_but_one = (placed * _spline(offset + at) for at in (1.5, 0.5, -0.5, -1.5))
    smooth = edges_after(far) + own + edges_before(near + edges_before(next_but_one))
    jagged = Color(call("CompositorNodeAntiAliasing", rest + edges_before(rest), 0.05)).rgb / 2
    return dot(smooth, (1, 1, 0)) + length(jagged)


@function
def ink_around(density: Float, width: Float) -> Float:
    """Coverage of a line `width` pixels wide.

    Across a blurred line the value falls as a Gaussian, which gives back the distance to it: finer than a pixel, and
    for half of what the Mask to SDF node costs.
    """
    deviation = maximum(width / 4.5, 0.8)
    spread = sqrt(square(deviation) + OWN_VARIANCE)
    height = blur(density, 3 * deviation).red * (spread * math.sqrt(math.tau))
    distance = sqrt(log2(clamp(height, 1e-9, 1)) * (-2 * math.log(2))) * spread
    hairline = clamp(clamp(density) * width)
    return mix(hairline, clamp(width / 2 + 0.5 - distance), smoothstep(1.5, 2.5, width))


@node("Outline")
def outline(ports: Ports) -> None:
    """Draw ink lines along silhouettes, creases and the borders between objects or materials."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    color = ports.declared(Silhouettes).color("color")
    opacity = ports.declared(Lines).number("opacity")
    width = ports.declared(Silhouettes).number("width", tooltip="Of silhouettes and borders, in pixels at 1080p")
    with ports.panel("Silhouettes", "Lines where one surface passes in front of another"):
        use_depth = ports.toggle("Silhouettes", True, "Draw lines where the depth jumps", heads_panel=True)
        threshold = ports.declared(Silhouettes).number("depth_step")
    with ports.panel("Creases", "Lines along sharp edges and where surfaces meet"):
        use_normal = ports.toggle("Creases", True, "Draw lines where the normal turns sharply", heads_panel=True)
        crease_width = ports.declared(Creases).number("width", label="Crease Width")
        angle = ports.declared(Creases).number("angle")
    with ports.panel("Borders", "Lines between objects or materials"):
        use_ids = ports.toggle("Borders", True, "Draw lines where an index changes", heads_panel=True)
        objects = ports.input(Float, "Object Index", "The Object Index pass, or any id", hide_value=True)
        materials = ports.input(Float, "Material Index", "The Material Index pass, or any id", hide_value=True)

    surface = surface_from_depth(depth)
    is_inside = vector(neighbor(surface.is_solid, RIGHT).red, neighbor(surface.is_solid, UP).red) * surface.is_solid
    nothing = is_inside * 0
    clip_end = scene_camera(depth).clip_end  # with the sky there, a floor that it cuts off has no edge
    jumps = depth_edges(mix(surface.depth, clip_end, (1 - surface.is_solid) * (clip_end > 0)), threshold)
    borders = index_edges(vector(objects, materials) + nothing) * is_inside
    normal = clamp(normal, -1, 1) + nothing
    subpixel = subpixel_edges(normal)

    def drawn(edges: Vector, pixels: Float) -> Float:
        return ink_around(line_density(without_specks(edges), *subpixel), pixels * pixel_scale(depth))

    outer = maximum(use_depth.choose(jumps, nothing), use_ids.choose(borders, nothing))
    taken = maximum(jumps, outer)
    is_free = is_inside * edges_before(is_inside) * edges_after(is_inside)
    is_free = is_free * (1 - maximum(taken, edges_before(taken), edges_after(taken)))
    # The thinner line runs on under the other, so that there is no gap where a silhouette turns into a crease.
    folds = use_normal.choose(normal_edges(normal, angle) * is_free, nothing)
    heavy = drawn(maximum(outer, folds * (crease_width > width)), width)
    light = use_normal.choose(drawn(maximum(folds, outer * (1 - (crease_width > width))), crease_width), nothing.x)
    ink = maximum(heavy, light) * opacity
    ports.output("Image", mix(image, rgba(color, 1), ink), "The picture with its lines")
    ports.output("Lines", ink, "1 where there is ink")
