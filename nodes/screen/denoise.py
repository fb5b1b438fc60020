"""Dammertz et al. 2010, "Edge-Avoiding A-Trous Wavelet Transform", one axis at a time."""

from .. import sockets
from ..builder import Color, Ports, Vector, function, node
from ..builder.maths import dot, finite, luminance, maximum, mix, normalize, rgba, rounded, square, vector
from ..camera import scene_camera, surface_from_depth
from ..pixels import neighbor, pixel_scale

LEVELS = 4


@function
def denoise_step(color: Color, guide: Color, slope: Vector, offset: Vector, tolerance: Vector) -> Color:
    """Blends each pixel with the two at `offset`, as far as their normal, depth and brightness are like its own."""
    rgb, weights = color.rgb, []
    expected = dot(slope, offset)
    for side in (1, -1):
        other, other_guide = neighbor(color, offset * side), neighbor(guide, offset * side)
        bend = other_guide.rgb - guide.rgb
        step = (other_guide.alpha - guide.alpha - expected * side) / (tolerance.y * guide.alpha + abs(expected) / 2)
        own, others = luminance(color.rgb), luminance(other.rgb)
        contrast = (others - own) / ((others + own + 1e-3) * tolerance.z)
        unlike = dot(bend, bend) / square(tolerance.x) + square(step) + square(contrast)
        weights.append(0.5 * square(maximum(1 - unlike / 2, 0)))  # a Gaussian's shape, without its cost
        rgb = rgb + other.rgb * weights[-1]
    return rgba(rgb / (1 + weights[0] + weights[1]), 1)


@node("Bilateral Denoise")
def bilateral_denoise(ports: Ports) -> None:
    """Smooth noise along surfaces, without crossing their edges or blurring their textures."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    albedo = sockets.albedo(ports, 1)
    factor = ports.factor("Factor", 1, "How much of the smoothed picture is used")
    radius = ports.number("Radius", 15, "How far to smooth, in pixels at 1080p", (0, 100), "PIXEL")
    with ports.panel("Edges", "Differences that smoothing does not cross"):
        bend = ports.number("Normal Tolerance", 0.35, "The angle between two normals", (0.01, 3.14), "ANGLE")
        step = ports.number("Depth Tolerance", 0.01, "A step, as a share of the depth", (0.001, 1), "FACTOR")
        contrast = ports.number("Color Tolerance", 1, "A contrast: lower keeps shadows' edges", (0.01, 10))

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    facing = camera.to_view(normalize(normal))
    head_on = maximum(dot(facing, camera.toward_eye(surface.position)), 0.05)
    slope = facing * (camera.pixel_width(surface.depth, depth) / head_on)  # of the depth, for each pixel
    guide, tolerance = rgba(facing, surface.depth), vector(bend, step, contrast)
    texture = maximum(albedo, 0) + 0.02  # the light is smoothed without it
    light = rgba(finite(image.rgb) / texture, 1)
    for level in range(LEVELS):
        spacing = radius * pixel_scale(image) * (2**level / (2**LEVELS - 1))
        spacing = rounded(spacing) if level else spacing > 0.3  # the first level always takes the next pixel
        for offset in (vector(spacing, 0), vector(0, spacing)):
            light = denoise_step(light, guide, slope, offset, tolerance)
    sockets.result(ports, mix(finite(image.rgb), light.rgb * texture, factor * surface.is_solid), image.alpha)
