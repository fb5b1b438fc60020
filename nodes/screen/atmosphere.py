"""Fog, and shafts of light through it."""

import math

from .. import sockets
from ..builder import Color, Ports, Rotation, Scalar, Vector, call, function, node
from ..builder.maths import (
    UNIT_Z,
    ceil,
    clamp,
    exp,
    finite,
    length,
    log2,
    luminance,
    maximum,
    minimum,
    mix,
    rgba,
    rotate,
    smoothstep,
    square,
    total,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import (
    EVEN,
    anti_aliased,
    dilated,
    fetch,
    film_extent,
    is_image,
    mean_color,
    resized,
    shorter_side,
    shrunk,
    size_of,
    uv_of,
)

SHAFT_LINES = 360
SHAFT_TAPS = 6
SHAFT_PASSES = 3
SOURCES = {
    "Brightest": "The middle of the brightest part of the picture",
    "Position": "The point of the frame given by Position",
    "Lamp": "Where the Object is",
    "Sun": "Where the light of the Object, a sun, comes from",
}


@node("Fog")
def fog(ports: Ports) -> None:
    """Fade distant things into fog, which may lie low."""
    image, depth = sockets.image(ports), sockets.depth(ports)
    color = ports.color("Color", (0.5, 0.6, 0.7), "What is seen through endless fog")
    density = ports.number("Density", 0.04, "The share of the light that is lost in each meter", (0, 1))
    start = ports.number("Start", 0, "There is no fog nearer than this", (0, 1000), "DISTANCE")
    on_sky = ports.factor("Sky", 1, "How much the fog covers the background")
    with ports.panel("Height", "Fog that thins out upward"):
        base = ports.number("Base Height", 0, "Where the fog has the given density", (-1000, 1000), "DISTANCE")
        falloff = ports.number("Falloff", 0.2, "How fast it thins with each meter of height; 0 is even", (0, 10))

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    eye = surface.position.xy * camera.is_orthographic
    ray = surface.position - eye
    span = maximum(length(ray) - start, 0)
    far_height = camera.to_world(surface.position).z + (camera.location.z - base)
    near_height = camera.to_world(eye + ray * minimum(start / length(ray), 1)).z + (camera.location.z - base)
    # The mean of exp(-falloff * height) along the ray, measured from its lower end so that nothing overflows.
    rise = maximum(abs(far_height - near_height) * falloff, 1e-3)
    thickness = exp(minimum(minimum(far_height, near_height) * -falloff, 30)) * (1 - exp(-rise)) / rise
    opacity = (1 - exp(-density * span * thickness)) * mix(on_sky, 1, surface.is_solid) * is_image(depth)
    opacity = anti_aliased(opacity)
    sockets.result(ports, mix(image.rgb, color, opacity), mix(image.alpha, 1, opacity))
    ports.output("Fog", opacity, "1 where only fog is seen")


@function
def shaft_pass(light: Color, source: Vector, reach: Scalar, fade: Scalar) -> Color:
    """A mean along the line toward `source`. Each tap is a constant factor nearer, so passes combine evenly."""
    toward = ((source - uv_of(light)) * size_of(light)).xy
    nearer = [1 - exp(reach * (-tap / SHAFT_TAPS)) for tap in range(1, SHAFT_TAPS)]
    weights = [exp(fade * (-tap / SHAFT_TAPS)) for tap in range(1, SHAFT_TAPS)]
    taps = [
        fetch(light, toward * share, "Bilinear").rgb * weight for share, weight in zip(nearer, weights, strict=True)
    ]
    return rgba((light.rgb + total(taps)) / (1 + total(weights)), 1)


@node("Light Shafts")
def light_shafts(ports: Ports) -> None:
    """Draw rays from a bright background, past whatever stands before it.

    Mitchell 2007, "Volumetric Light Scattering as a Post-Process".
    """
    image, depth = sockets.image(ports), sockets.depth(ports)
    strength = ports.number("Strength", 1.5, "How bright the shafts are", (0, 4))
    extent = ports.factor("Length", 0.85, "How far toward the source each pixel looks for light")
    threshold = ports.number("Threshold", 0.1, "Only light brighter than this makes shafts", (0, 10))
    radius = ports.number("Size", 0.2, "The radius of the sky that shines, as a share of the longer side", (0.01, 4))
    tint = ports.color("Tint", (1, 0.9, 0.7), "Colors the shafts")
    beyond = ports.number("Distance", 50, "Things nearer than this block light and give none", (0, 1000), "DISTANCE")
    with ports.panel("Light Source", "The point that the shafts spread from"):
        kind = ports.choice("Source", "Brightest", "How the point is found", SOURCES)
        position = ports.vector("Position", (0.5, 0.8), "From 0 to 1 across the frame, from its lower left", "XYZ")
        target = ports.object("Object", "The lamp or sun")

    camera, surface = scene_camera(image), surface_from_depth(depth)
    color = finite(image.rgb)
    excess = maximum(luminance(color) - threshold, 0) / luminance(color)
    is_far = maximum(surface.depth > beyond, 1 - surface.is_solid)
    bright = color * (excess * dilated(is_far, -1))  # the pixels beside a near thing have some of its color
    size = ceil(size_of(image) * minimum(SHAFT_LINES / shorter_side(image), 1))
    light = shrunk(bright, maximum(size, 1), EVEN)

    sums = mean_color((uv_of(light) + UNIT_Z) * square(square(minimum(luminance(light.rgb), 10))))
    placement = call("GeometryNodeObjectInfo", target)

    def on_screen(point: Vector) -> Vector:
        """Its UV, and in Z a weight that fades as it leaves the view."""
        uv = clamp(camera.project(point), -4, 5)
        return uv + vector(0, 0, (point.z < 0) * (1 - smoothstep(1, 2, length((uv - 0.5).xy))))

    source = kind.pick(
        Vector,
        sums / sums.z,
        position + UNIT_Z,
        on_screen(camera.to_view(Vector(placement, "Location") - camera.location)),
        on_screen(camera.to_view(rotate((0, 0, 1e3), Rotation(placement, "Rotation")))),
    )
    light = rgba(light.rgb * exp(-square(length((uv_of(light) - source) * film_extent(image)) / radius)), 1)
    reach = log2(1 - 0.99 * extent) * -math.log(2)
    for level in range(SHAFT_PASSES):
        light = shaft_pass(light, source, reach / SHAFT_TAPS**level, 1.0 / SHAFT_TAPS**level)
    shafts = resized(light, image).rgb * (tint * (strength * source.z))
    sockets.result(ports, image.rgb + shafts, image.alpha)
    ports.output("Shafts", shafts, "The added light alone", Color)
