"""Finds edges in the passes. An edge lies between two pixels: in X, with the pixel to the right; in Y, with the one
above. Each component of a vector here is for one of these two directions."""

from ..builder import Float, Vector, function
from ..builder.maths import (
    length,
    max_of,
    maximum,
    minimum,
    mix,
    normalize,
    sign,
    sin,
    smoothstep,
    vector,
)
from ..camera import scene_camera
from ..pixels import blur, neighbor

RIGHT, UP, LEFT, DOWN = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0)


def above(a: Vector, b: Vector | float) -> Vector:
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
def normal_turn(normal: Vector) -> Vector:
    """How far the normal moves across each edge."""
    return vector(length(neighbor(normal, RIGHT).rgb - normal), length(neighbor(normal, UP).rgb - normal))


@function
def depth_edges(depth: Float, threshold: Float) -> Vector:
    """A step that the slope on neither side explains, so that a floor has none at any angle."""
    camera = scene_camera(depth)
    nearness, view = camera.nearness(depth), 2 * minimum(camera.half_extent.x, camera.half_extent.y)
    ahead = vector(neighbor(nearness, RIGHT).red, neighbor(nearness, UP).red)
    step = (ahead - nearness).xy
    slope = maximum(edges_before(step) * sign(step), edges_after(step) * sign(step), 0)
    return above(abs(step) - 2 * slope, mix(maximum(ahead, nearness), 1, camera.is_orthographic) * (view * threshold))


@function
def normal_edges(normal: Vector, angle: Float) -> Vector:
    """The sharpest turn of a fold, which anti-aliasing spreads over three edges. Even curvature does not count.

    A fold is judged by its mean along the line, so that one near the threshold fades and does not break into dashes.
    """
    turn = normal_turn(normalize(normal))
    before, after = edges_before(turn), edges_after(turn)
    curvature = minimum(edges_before(before), edges_after(after))
    fold = (before + turn + after - 3 * curvature) / (2 * sin(angle / 2))
    peaks = above(turn, before + 1e-5) * above(turn, after - 1e-5) * above(fold, 0.6)
    mean = blur(peaks * minimum(fold, 1.6), 4).rgb / blur(peaks, 4).rgb
    return peaks * vector(smoothstep(0.96, 1.04, mean.x), smoothstep(0.96, 1.04, mean.y))


@function
def index_edges(indices: Vector) -> Vector:
    return vector(*(max_of(abs(neighbor(indices, side).rgb - indices)) > 0 for side in (RIGHT, UP)))


@function
def without_specks(edges: Vector) -> Vector:
    """Drops marks of a pixel or two: bumps, noise, and wires that the depth pass catches only here and there."""
    count = blur(edges, 2, "Flat").rgb * 25
    return edges * vector(smoothstep(2, 3.5, count.x + 0.4 * count.y), smoothstep(2, 3.5, count.y + 0.4 * count.x))
