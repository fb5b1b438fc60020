"""Sampled effects run on a smaller copy of the passes, with a noise pattern that one small blur removes."""

from typing import NamedTuple

from ..builder import Color, Float, Ports, Triple, Vector, call, function
from ..builder.maths import (
    ceil,
    clamp,
    floor,
    length,
    log2,
    maximum,
    minimum,
    normalize,
    rgba,
    rounded,
    smoothstep,
    square,
    total,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import canvas, pixel_of, sample, shorter_side, size_of

PATTERN = 5  # pixels across
CORNERS = ((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (1.0, 1.0, 0.0))


def working_lines(ports: Ports) -> Float:
    items = {
        "Low": "Work on about 360 lines, whatever the image's size",
        "Medium": "Work on about 540 lines: half size at 1080p",
        "High": "Work on every pixel",
    }
    return ports.choice("Quality", "Medium", "How fine the effect's detail is", items).pick(Float, 360, 540, 1e6)


def is_unmixed(normal: Vector) -> Float:
    """Anti-aliasing shortens a normal where it mixes two surfaces."""
    return smoothstep(0.96, 0.99, length(normal))


class Reduced(NamedTuple):
    position: Color  # in view space; alpha is 0 for the sky
    normal: Vector  # in view space
    trust: Float  # near 0 where the normal is a mixture
    uv: Vector  # of the pixel that each one was taken from
    stride: Float


@function
def reduced_passes(depth: Float, normal: Vector, lines: Float) -> Reduced:
    """Every n-th pixel, unfiltered: the mean of two surfaces is on neither."""
    camera, surface = scene_camera(depth), surface_from_depth(depth)
    size = size_of(depth)
    stride = maximum(rounded(shorter_side(depth) / lines), 1)
    pixel = pixel_of(canvas(maximum(ceil(size / stride), 1)))
    uv = (minimum(pixel * stride + floor(stride / 2), size - 1) + 0.5) / size
    position = sample(rgba(surface.position, surface.is_solid), uv, "Nearest")
    picked = clamp(sample(normal, uv, "Nearest").rgb, -1, 1)  # which also takes out NaN
    return Reduced(position, camera.to_view(normalize(picked)), is_unmixed(picked) + 0.01, uv, stride)


@function
def interleaved_noise(image: Color) -> Vector:
    """Two numbers from 0 to 1. Any 5 x 5 pixels hold the same 25 evenly spread pairs."""
    pixel = pixel_of(image)
    first, second = (pixel.x + 2 * pixel.y + 0.5) % PATTERN, (2 * pixel.x + pixel.y + 0.5) % PATTERN
    return vector(first - 0.5 + second / PATTERN, second - 0.5 + first / PATTERN) / PATTERN


@function
def without_pattern(noisy: Color, position: Color, normal: Vector) -> Color:
    """The mean over one tile of the noise, on the same surface only."""
    guide = vector(normal.x / 2, normal.y / 2, 4 * log2(-position.rgb.z))
    for _ in range(2):  # the second takes out the grid that the first leaves on gradients
        noisy = Color(call("CompositorNodeBilateralblur", noisy, guide, PATTERN // 2, 0.15))
    return noisy


class Weighted(NamedTuple):
    value: Vector
    weight: Float


@function
def enlarging_tap(small: Color, at: Vector, corner: Triple, depth: Float) -> Weighted:
    """One of the four small pixels around `at`; their alpha is their depth."""
    texel = floor(at) + corner
    tap = sample(small, (texel + 0.5) / size_of(small), "Nearest")
    closeness = 1.01 - abs(at - texel)  # never quite 0: the far pixel may be the only one on this surface
    weight = closeness.x * closeness.y / (1 + square(minimum(abs(tap.alpha / depth - 1), 1) * 200))
    return Weighted(tap.rgb * weight, weight)


@function
def enlarged(small: Vector, position: Color, stride: Float, depth: Float) -> Vector:
    """Kopf et al. 2007, "Joint Bilateral Upsampling"."""
    at = ((pixel_of(depth) - floor(stride / 2)) / stride).xy
    taps = [enlarging_tap(rgba(small, -position.rgb.z), at, corner, depth) for corner in CORNERS]
    return total([tap.value for tap in taps]) / total([tap.weight for tap in taps])
