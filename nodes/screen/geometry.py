"""Position, normal and curvature, recovered from the passes."""

from typing import NamedTuple

from .. import sockets
from ..builder import Color, Float, Ports, Triple, Vector, function, node
from ..builder.maths import (
    clamp,
    cross,
    dot,
    length,
    maximum,
    mix,
    normalize,
    rgba,
    rounded,
    smoothstep,
    total,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import neighbor, pixel_scale
from .reduced import is_unmixed


@node("Position from Depth")
def position_from_depth(ports: Ports) -> None:
    """Where each pixel's surface is, from its depth and the scene's camera."""
    depth = sockets.depth(ports)
    camera, surface = scene_camera(depth), surface_from_depth(depth)
    world = camera.to_world(surface.position) + camera.location
    ports.output("Position", world * surface.is_solid, "In world space; 0 for the sky, as in the Position pass")
    ports.output("View Position", surface.position * surface.is_solid, "Relative to the camera, which looks along -Z")
    ports.output("Mask", surface.is_solid, "1 where there is a surface, 0 for the sky")


@function
def surface_tangent(position: Color, axis: Vector) -> Vector:
    """The step to the next pixel, on the side where the surface goes on."""
    ahead, behind = neighbor(position, axis, outside="Clip"), neighbor(position, -axis, outside="Clip")
    forward, backward = ahead.rgb - position.rgb, position.rgb - behind.rgb
    forward_gap, backward_gap = length(forward) + 1e9 * (1 - ahead.alpha), length(backward) + 1e9 * (1 - behind.alpha)
    is_forward_usable, is_backward_usable = forward_gap < 1.5 * backward_gap, backward_gap < 1.5 * forward_gap
    return normalize(forward * is_forward_usable + backward * is_backward_usable)


@node("Normal from Depth")
def normal_from_depth(ports: Ports) -> None:
    """Surface normals for a picture that has only a depth pass."""
    depth = sockets.depth(ports)
    camera, surface = scene_camera(depth), surface_from_depth(depth)
    position = rgba(surface.position, surface.is_solid)
    normal = normalize(cross(surface_tangent(position, vector(1, 0)), surface_tangent(position, vector(0, 1))))
    ports.output("Normal", camera.to_world(normal * surface.is_solid), "In world space, as in the Normal pass")
    ports.output("View Normal", normal * surface.is_solid, "Relative to the camera: +Z faces it")


class Bend(NamedTuple):
    curvature: Float
    weight: Float


@function
def bend_toward(position: Color, normal: Vector, offset: Triple, reach: Float) -> Bend:
    """How fast the normal turns toward one neighbour, which counts only if it is on the same surface."""
    other = neighbor(position, offset, outside="Clip")
    step = other.rgb - position.rgb
    other_normal = neighbor(normal, offset).rgb
    weight = other.alpha * is_unmixed(other_normal) * (1 - smoothstep(3 * reach, 6 * reach, length(step)))
    return Bend(dot(normalize(other_normal) - normalize(normal), step) / dot(step, step), weight)


@node("Curvature")
def curvature(ports: Ports) -> None:
    """Brighten ridges and darken valleys, as wear and dirt do."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    radius = ports.number("Radius", 4, "How wide the marks are, in pixels at 1080p", (1, 50), "PIXEL")
    ridge_strength = ports.number("Ridge", 1, "How much convex edges are brightened", (0, 4))
    valley_strength = ports.number("Valley", 1, "How much concave edges are darkened", (0, 4))

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    spacing = maximum(rounded(radius * pixel_scale(depth)), 1)
    reach = camera.pixel_width(surface.depth, depth) * spacing
    position, facing = rgba(surface.position, surface.is_solid), camera.to_view(normal)
    offsets = (vector(spacing, 0), vector(-spacing, 0), vector(0, spacing), vector(0, -spacing))
    bends = [bend_toward(position, facing, offset, reach) for offset in offsets]
    # A mixed normal of the pixel's own cancels out between two opposite neighbours, and only then.
    weights = [each.weight * maximum(bends[side ^ 1].weight, is_unmixed(normal)) for side, each in enumerate(bends)]
    summed = total([each.curvature * weight for each, weight in zip(bends, weights, strict=True)])
    mean = summed / maximum(total(weights), 1) * surface.is_solid
    ridges, valleys = clamp(mean * reach * 4), clamp(mean * reach * -4)
    shading = (1 + ridges * ridge_strength) * mix(1, 0.2, clamp(valleys * valley_strength))
    sockets.result(ports, image.rgb * shading, image.alpha)
    ports.output("Curvature", mean, "Mean curvature: 1 / radius on a ball, negative in a hollow")
    ports.output("Ridges", ridges, "1 on sharp convex edges")
    ports.output("Valleys", valleys, "1 in sharp concave edges")
