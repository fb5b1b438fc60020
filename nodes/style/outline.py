"""Ink lines. Edges lie between two pixels: in X, the edge with the pixel to the right, and in Y, with the one above."""

import math

from ...addon.settings.style.lines import Creases, Lines, Silhouettes
from .. import sockets
from ..builder import Color, Float, Ports, Vector, call, function, node
from ..builder.maths import (
    clamp,
    length,
    log2,
    max_of,
    maximum,
    minimum,
    mix,
    normalize,
    rgba,
    sign,
    sin,
    smoothstep,
    sqrt,
    square,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import blur, dilated, neighbor, pixel_scale

RIGHT, UP, LEFT, DOWN = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0)
OWN_VARIANCE = 0.28  # of an edge that is marked on the pixels to both its sides


def _above(a: Vector, b: Vector) -> Vector:
    return maximum(sign(a - b), 0)


@function
def edges_before(edges: Vector) -> Vector:
    """The edges on each pixel's left and lower sides."""
    return vector(neighbor(edges, LEFT).rgb.x, neighbor(edges, DOWN).rgb.y)


@function
def edges_after(edges: Vector) -> Vector:
    """The next pixels' edges."""
    return vector(neighbor(edges, RIGHT).rgb.x, neighbor(edges, UP).rgb.y)


@function
def depth_edges(depth: Float, threshold: Float) -> Vector:
    """A step that the slope on neither side explains, so that a floor has none at any angle."""
    camera = scene_camera(depth)
    nearness, view = camera.nearness(depth), 2 * minimum(camera.half_extent.x, camera.half_extent.y)
    ahead = vector(neighbor(nearness, RIGHT).red, neighbor(nearness, UP).red)
    step = (ahead - nearness).xy
    slope = maximum(edges_before(step) * sign(step), edges_after(step) * sign(step), 0)
    return _above(abs(step) - 2 * slope, mix(maximum(ahead, nearness), 1, camera.is_orthographic) * (view * threshold))


@function
def normal_edges(normal: Vector, angle: Float) -> Vector:
    """The sharpest turn of a fold, which anti-aliasing spreads over two pixels. Even curvature does not count."""
    turn = vector(length(neighbor(normal, RIGHT).rgb - normal), length(neighbor(normal, UP).rgb - normal))
    before, after = edges_before(turn), edges_after(turn)
    fold = turn + maximum(before, after) - 2 * minimum(before, after)
    is_peak = _above(turn, before - 1e-3) * _above(turn, after - 1e-3)
    return is_peak * _above(fold, vector(1, 1, 1) * (2 * sin(angle / 2)))


@function
def index_edges(indices: Vector) -> Vector:
    return vector(*(max_of(abs(neighbor(indices, side).rgb - indices)) > 0 for side in (RIGHT, UP)))


@function
def ink_around(edges: Vector, width: Float) -> Float:
    """Coverage of a line `width` pixels wide.

    Across a blurred line the value falls as a Gaussian, which gives back the distance to it: finer than a pixel, and
    for half of what the Mask to SDF node costs. A line crosses rows and columns by the sine and cosine of its
    angle, so the length of the two densities is the same in every direction.
    """
    beside = Color(call("CompositorNodeAntiAliasing", edges + edges_before(edges), 0.05)).rgb / 2
    deviation = maximum(width / 4.5, 0.8)
    spread = sqrt(square(deviation) + OWN_VARIANCE)
    density = length(blur(beside, 3 * deviation).rgb) * (spread * math.sqrt(math.tau))
    distance = sqrt(log2(clamp(density, 1e-9, 1)) * (-2 * math.log(2))) * spread
    hairline = clamp(length(beside) * width)  # the two pixels beside the edge share the ink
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
    outer = maximum(use_depth.choose(jumps, nothing), use_ids.choose(borders, nothing))
    heavy = ink_around(outer, width * pixel_scale(depth))
    folds = normal_edges(normalize(normal), angle) * is_inside * (1 - dilated(max_of(jumps), 1))
    light = use_normal.choose(ink_around(folds, crease_width * pixel_scale(depth)), nothing.x)
    ink = maximum(heavy, light) * opacity
    ports.output("Image", mix(image, rgba(color, 1), ink), "The picture with its lines")
    ports.output("Lines", ink, "1 where there is ink")
