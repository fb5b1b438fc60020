"""Ambient occlusion from horizons. Jimenez et al. 2016, "Practical Real-Time Strategies for Accurate Indirect
Occlusion"."""

import math
from typing import NamedTuple

from ...addon.settings.lighting import AmbientOcclusion
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Vector, function, node
from ..builder.maths import (
    acos,
    atan2,
    clamp,
    cos,
    dot,
    fract,
    length,
    maximum,
    minimum,
    mix,
    normalize,
    rgba,
    sin,
    square,
    total,
    unit_circle,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import blur, fetch, shorter_side
from .reduced import enlarged, interleaved_noise, reduced_passes, without_pattern, working_lines

DIRECTIONS = 8
STEPS = 6
BIAS = 0.08  # the sine of the elevation below which a neighbour is taken to be the surface itself


@function
def horizon_step(
    horizon: Float, position: Color, normal: Vector, to_eye: Vector, offset: Vector, distance: Float, fading: Float
) -> Float:
    """The cosine, from the eye, of the highest occluder so far."""
    other = fetch(position, offset, outside="Clip")
    toward = other.rgb - position.rgb
    gap = length(toward)
    counts = other.alpha * (gap < distance) * (dot(toward, normal) > BIAS * gap)
    weight = counts * (1 - fading * gap / distance)
    return mix(horizon, maximum(dot(toward, to_eye) / gap, horizon), weight)


class Wedge(NamedTuple):
    hidden: Float
    whole: Float


@function
def occlusion_wedge(
    position: Color,
    normal: Vector,
    to_eye: Vector,
    noise: Vector,
    index: Scalar,
    reach: Float,
    distance: Float,
    fading: Float,
) -> Wedge:
    """The cosine-weighted sky on one side of a pixel, and how much of it is hidden within `reach` pixels."""
    direction = unit_circle((noise.x + index) * (math.tau / DIRECTIONS))
    sideways = normalize(direction - to_eye * dot(direction, to_eye))
    up, lean = maximum(dot(normal, to_eye), 0.01), dot(normal, sideways)
    tangent = atan2(lean, up) + math.pi / 2
    horizon = cos(tangent)
    jitter = fract(noise.y + index * 0.381966)
    for step in range(STEPS):
        offset = direction * (square((jitter + step) / STEPS) * reach + 1)
        horizon = horizon_step(horizon, position, normal, to_eye, offset, distance, fading)

    def light_within(angle: Float) -> Float:
        return up * (1 - cos(2 * angle)) + lean * (2 * angle - sin(2 * angle))

    return Wedge(light_within(tangent) - light_within(acos(horizon)), light_within(tangent))


@node("Ambient Occlusion")
def ambient_occlusion(ports: Ports) -> None:
    """Darken creases and contacts, where nearby surfaces hide the surroundings."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    settings = ports.declared(AmbientOcclusion)
    distance = settings.number("distance", default=1.0, tooltip="How far to look for occluders")
    strength = settings.number("strength")
    tint = ports.color("Color", (0, 0, 0), "What a fully occluded surface is multiplied by")
    with ports.panel("Sampling", "How the occlusion is measured"):
        fading = settings.choice("method").pick(Float, 0, 1)
        lines = working_lines(ports)

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    small = reduced_passes(depth, normal, lines)
    to_eye = camera.toward_eye(small.position.rgb)
    reach = minimum(distance / camera.pixel_width(-small.position.rgb.z, small.position), shorter_side(small.position))
    noise = interleaved_noise(small.position)
    wedges = [
        occlusion_wedge(small.position, small.normal, to_eye, noise, index, reach, distance, fading)
        for index in range(DIRECTIONS)
    ]
    hidden = total([each.hidden for each in wedges]) / total([each.whole for each in wedges])
    smooth = without_pattern(rgba(hidden * small.trust, small.trust), small.position, small.normal)
    occlusion = enlarged(smooth.rgb / smooth.alpha, small.position, small.stride, surface.depth).x * surface.is_solid
    visible = clamp(1 - blur(occlusion, 1, "Tent").red) ** strength  # depth has jagged edges; the picture has not
    sockets.result(ports, image.rgb * mix(tint, 1, visible), image.alpha)
    ports.output("AO", visible, "1 in the open, 0 where all is hidden")
