"""Dammertz et al. 2010, "Edge-Avoiding A-Trous Wavelet Transform", one axis at a time.

A difference in brightness is measured against the noise that is left, as in Schied et al. 2017, "Spatiotemporal
Variance-Guided Filtering".
"""

from .. import sockets
from ..builder import Color, Float, Ports, Vector, function, node
from ..builder.maths import (
    clamp,
    dot,
    finite,
    luminance,
    maximum,
    minimum,
    mix,
    normalize,
    rgba,
    rounded,
    sqrt,
    square,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import blur, neighbor, pixel_scale

LEVELS = 5
NOISE_REACH = 8  # pixels over which the noise is averaged
DEVIATIONS = 12.0  # a difference of this many is an edge; a render's noise has a long tail


@function
def noise_of(value: Float) -> Float:
    """Its standard deviation around each pixel. Immerkaer 1996, "Fast Noise Variance Estimation".

    A second difference along both axes is blind to gradients, and to edges along either.
    """
    for x, y in ((1, 0), (0, 1)):
        value = (neighbor(value, (x, y, 0)).red + neighbor(value, (-x, -y, 0)).red) / 2 - value
    return blur(abs(value), NOISE_REACH).red * (1.25 / 1.5)  # a Gaussian's over its mean size; the kernel's norm


@function
def denoise_step(color: Color, guide: Color, slope: Vector, offset: Vector, tolerance: Vector) -> Color:
    """Blends each pixel with the two at `offset`, as far as their normal, depth and brightness are like its own.

    The color's alpha is the standard deviation of its noise.
    """
    rgb, variance, weights = color.rgb, square(color.alpha), []
    expected = dot(slope, offset)
    for side in (1, -1):
        other, other_guide = neighbor(color, offset * side), neighbor(guide, offset * side)
        bend = other_guide.rgb - guide.rgb
        step = (other_guide.alpha - guide.alpha - expected * side) / (tolerance.y * guide.alpha + abs(expected) / 2)
        contrast = luminance(other.rgb - color.rgb) / ((minimum(other.alpha, color.alpha) + 1e-6) * tolerance.z)
        unlike = dot(bend, bend) / square(tolerance.x) + square(step) + square(contrast)
        weights.append(square(maximum(1 - unlike / 2, 0)) * 0.75)  # a Gaussian's shape, without its cost
        rgb, variance = rgb + other.rgb * weights[-1], variance + square(other.alpha * weights[-1])
    whole = 1 + weights[0] + weights[1]
    return rgba(rgb / whole, sqrt(variance) / whole)


@node("Bilateral Denoise")
def bilateral_denoise(ports: Ports) -> None:
    """Smooth noise along surfaces, without crossing their edges or blurring their textures."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    albedo = sockets.albedo(ports, 1)
    gloss = ports.input(Vector, "Glossy Color", "The Glossy Color pass, which keeps metal's texture", hide_value=True)
    emission = ports.input(Vector, "Emission", "Light that is kept as it is", hide_value=True)
    background = ports.input(Vector, "Environment", "The background, for edges against it", hide_value=True)
    factor = ports.factor("Factor", 1, "How much of the smoothed picture is used")
    radius = ports.number("Radius", 80, "How far to smooth, in pixels at 1080p", (0, 200), "PIXEL")
    with ports.panel("Edges", "Differences that smoothing does not cross"):
        bend = ports.number("Normal Tolerance", 0.5, "The angle between two normals", (0.01, 3.14), "ANGLE")
        step = ports.number("Depth Tolerance", 0.01, "A step, as a share of the depth", (0.001, 1), "FACTOR")
        contrast = ports.number("Color Tolerance", 1, "A contrast, against the noise: lower keeps shadows", (0.01, 10))

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    facing = camera.to_view(normalize(normal))
    head_on = maximum(dot(facing, camera.toward_eye(surface.position)), 0.05)
    slope = facing * (camera.pixel_width(surface.depth, depth) / head_on)  # of the depth, for each pixel
    guide, tolerance = rgba(facing, surface.depth), vector(bend, step, contrast * DEVIATIONS)
    texture = clamp(albedo) + clamp(gloss) + 0.02  # the light is smoothed without it
    kept = minimum(finite(emission) + finite(background), finite(image.rgb))
    lighting = (finite(image.rgb) - kept) / texture
    light = rgba(lighting, noise_of(luminance(lighting)))
    widest = radius * pixel_scale(image) / 2
    for level in range(LEVELS):
        spacing = rounded(maximum(widest, 1) ** (level / (LEVELS - 1))) * (widest > 0.1 * (level + 1))
        for offset in (vector(spacing, 0), vector(0, spacing)):
            light = denoise_step(light, guide, slope, offset, tolerance)
    sockets.result(ports, mix(finite(image.rgb), light.rgb * texture + kept, factor * surface.is_solid), image.alpha)
