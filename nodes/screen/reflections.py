"""Reflections by marching the depth pass. McGuire and Mara 2014, "Efficient GPU Screen-Space Ray Tracing"."""

import math
from typing import NamedTuple

from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Vector, function, node
from ..builder.maths import (
    clamp,
    cross,
    dot,
    finite,
    length,
    maximum,
    minimum,
    mix,
    normalize,
    reflect,
    rgba,
    smoothstep,
    sqrt,
    square,
    unit_circle,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import blur, fetch, is_image, resized, sample, size_of
from .reduced import enlarged, interleaved_noise, reduced_passes, without_pattern, working_lines

STEPS = 32
REFINEMENTS = 5
MATTE = (0.25, 0.55)  # reflections fade out between these two roughnesses
MISS = 2.0  # a ray's progress runs from 0 to 1


class Ray(NamedTuple):
    path: Vector  # in pixels
    course: Vector  # its depth at the start and at the end, and how much the frame spreads between them


def _depth_at(course: Vector, progress: Scalar) -> Float:
    """Even steps in the image are uneven in the scene."""
    return mix(course.x, course.y, progress / mix(course.z, 1, progress))


@function
def ray_on_screen(origin: Vector, direction: Vector, distance: Float, frame: Color) -> Ray:
    """The part of a ray that is in front of the camera and inside the frame."""
    camera = scene_camera(frame)
    depth = -origin.z
    end = origin + direction * minimum(distance, 0.95 * depth / maximum(direction.z, 1e-6))
    start = camera.project(origin)
    path = camera.project(end) - start
    room = (0.5 + (0.5 - start) * (path / abs(path))) / maximum(abs(path), 1e-6)
    inside = clamp(minimum(room.x, room.y))
    spreading = camera.spread(-end.z) / camera.spread(depth)
    last = _depth_at(vector(depth, -end.z, spreading), inside)
    return Ray(path * inside * size_of(frame), vector(depth, last, camera.spread(last) / camera.spread(depth)))


class Probe(NamedTuple):
    depth: Float
    is_above: Float  # whether it stands clear of the reflecting surface's own plane


def _probe(position: Color, normal: Vector, offset: Vector) -> Probe:
    other = fetch(position, offset).rgb
    toward = other - position.rgb
    return Probe(-other.z, dot(toward, normal) > 0.02 * length(toward))


@function
def reflection_step(
    first: Scalar, position: Color, normal: Vector, path: Vector, course: Vector, step: Scalar, thickness: Float
) -> Float:
    """The progress at which the ray first passed behind a surface."""
    progress = step / STEPS
    met = _probe(position, normal, path * progress)
    before, now = _depth_at(course, progress - 1 / STEPS), _depth_at(course, progress)
    is_hit = met.is_above * (now > met.depth) * (minimum(before, now) < met.depth + thickness)
    return minimum(mix(MISS, progress, is_hit), first)


@function
def reflection_refinement(
    progress: Float, position: Color, normal: Vector, path: Vector, course: Vector, span: Scalar
) -> Float:
    """Steps back by `span` if the ray is behind a surface there too."""
    met = _probe(position, normal, path * (progress - span))
    return progress - met.is_above * (_depth_at(course, progress - span) > met.depth) * span


@function
def trace_reflection(position: Color, normal: Vector, path: Vector, course: Vector, thickness: Float) -> Float:
    """The progress of each ray's hit, or more than 1."""
    first: Scalar = MISS
    for step in range(1, STEPS + 1):
        first = progress = reflection_step(first, position, normal, path, course, step, thickness)
    for level in range(1, REFINEMENTS + 1):
        progress = reflection_refinement(progress, position, normal, path, course, 0.5**level / STEPS)
    return progress


@function
def glossy_direction(to_eye: Vector, normal: Vector, roughness: Float, noise: Vector) -> Vector:
    """Mirrors the view in a GGX facet. The lobe's far tail is left out: 25 samples cannot resolve it."""
    share = 0.85 * noise.y
    slope = unit_circle(math.tau * noise.x) * (square(roughness) * sqrt(share / (1 - share)))
    tangent = normalize(cross(normal, to_eye + 1e-3))
    direction = reflect(-to_eye, normalize(normal + tangent * slope.x + cross(normal, tangent) * slope.y))
    return direction - normal * (2 * minimum(dot(direction, normal), 0))


@function
def glossy_roughness(mixed: Float, albedo: Vector, gloss: Vector) -> Float:
    """Cycles averages the roughness of all lobes by their colors, and counts the diffuse one as 1."""
    matte, glossy = dot(albedo, (1, 1, 1)), dot(gloss, (1, 1, 1))
    return maximum((mixed * (matte + glossy) - matte) / glossy, 0)


@node("Screen Space Reflections")
def screen_space_reflections(ports: Ports) -> None:
    """Add reflections of what the picture shows, as strong and as sharp as each surface's own gloss."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    mask = ports.factor("Mask", 1, "Which surfaces reflect")
    head_on = ports.factor("Reflectivity", 0.2, "The share that is reflected head-on, if Glossy Color is not linked")
    roughness = ports.factor("Roughness", 0.1, "Blurs reflections. With a roughness pass linked, the least roughness")
    with ports.panel("Gloss", "Passes that say how each surface reflects. Unlink them to give all a clear coat"):
        gloss = ports.input(Vector, "Glossy Color", "The Glossy Color pass: how much is reflected", hide_value=True)
        tooltip = "Penumbra's Roughness pass, or an AOV. Matte surfaces reflect nothing"
        own_roughness = ports.input(Float, "Surface Roughness", tooltip, hide_value=True)
        tooltip = "The pass of Cycles' Denoising Data, which gives the roughness together with the two colors"
        mixed_roughness = ports.input(Float, "Denoising Roughness", tooltip, hide_value=True)
        albedo = ports.input(Vector, "Diffuse Color", "The Diffuse Color pass", hide_value=True)
    with ports.panel("Tracing", "How rays are followed"):
        distance = ports.number("Distance", 20, "How far a ray goes", (0, 1000), "DISTANCE")
        thickness = ports.number("Thickness", 0.3, "How deep surfaces are taken to be", (0, 10), "DISTANCE")
        border = ports.factor("Edge Fade", 0.05, "Fades what is reflected from this near the frame's edge")
        lines = working_lines(ports)

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    small = reduced_passes(depth, normal, lines)
    own_roughness = clamp(maximum(own_roughness, 0, glossy_roughness(mixed_roughness, albedo, gloss)))
    roughness = maximum(roughness, own_roughness)
    rough = sample(roughness, small.uv, "Nearest").red
    noise = interleaved_noise(small.position)
    direction = glossy_direction(camera.toward_eye(small.position.rgb), small.normal, rough, noise)
    ray = ray_on_screen(small.position.rgb, direction, distance, small.position)
    progress = trace_reflection(small.position, small.normal, ray.path, ray.course, thickness)

    offset = ray.path * progress
    met = fetch(small.position, offset)
    uv = small.uv + offset / size_of(small.position)
    to_edge = 0.5 - abs(uv - 0.5)
    found = (
        (progress < 1.001)
        * (met.alpha * small.position.alpha)
        * (abs(_depth_at(ray.course, progress) + met.rgb.z) < thickness)
        * (dot(fetch(small.normal, offset).rgb, direction) < 0.1)
        * smoothstep(-1e-6, border, minimum(to_edge.x, to_edge.y))
        * (1 - smoothstep(0, 0.7, direction.z))  # toward the camera, most of what a ray should meet is not shown
        * (1 - smoothstep(0.8 * distance, distance, length(met.rgb - small.position.rgb)))
    )
    sharp = rgba(finite(sample(image, uv).rgb) * found, found)
    smooth = without_pattern(sharp, small.position, small.normal)
    seen = mix(sharp, smooth, smoothstep(0.02, 0.12, rough))

    facing = dot(camera.to_view(normalize(normal)), camera.toward_eye(surface.position))
    fresnel = head_on + maximum(1 - roughness - head_on, 0) * clamp(1 - facing) ** 5  # Schlick 1994
    is_glossy = 1 - smoothstep(*MATTE, own_roughness)
    weight = mix(fresnel, clamp(gloss), is_image(gloss)) * (mask * is_glossy * surface.is_solid)
    reflection = blur(enlarged(seen.rgb, small.position, small.stride, surface.depth) * weight, 1, "Tent").rgb
    # The reflection takes the place of as much of the picture, which may hold the same reflection already.
    hit = resized(seen, depth).alpha * surface.is_solid
    sockets.result(ports, image.rgb * (1 - blur(weight * hit, 1, "Tent").rgb) + reflection, image.alpha)
    ports.output("Reflection", reflection, "The reflected light alone", Color)
    ports.output("Hit", hit, "1 where the ray met something in the picture")
