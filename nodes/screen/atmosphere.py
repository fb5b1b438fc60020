"""Fog, and shafts of light through it."""

import math

from .. import sockets
from ..builder import Color, Float, Ports, Rotation, Scalar, Vector, call, function, node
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
    sqrt,
    square,
    total,
    vector,
)
from ..camera import scene_camera, surface_from_depth
from ..color.exposure import typical_level
from ..lens.glare import texels
from ..pixels import (
    EVEN,
    anti_aliased,
    blur,
    dilated,
    extremes,
    fetch,
    film_extent,
    is_image,
    mean,
    mean_color,
    resized,
    shorter_side,
    shrunk,
    size_of,
    uv_of,
)

FOG_LEVEL = 3.0  # times the picture's brightness: haze is a little lighter than what it hides
SHAFT_LEVEL = 1.0  # likewise, for a typical shaft
MAX_SHAFT_GAIN = 2.0  # so that a dull sky does not burn out, and shafts fade when their source is covered
WINDOW_BAR = 0.03  # of the shorter side. What is this near to the light stands in its glare, not in a shaft
SEARCH_SIDE, SEARCH_BLUR = 64, 10  # in pixels
SHAFT_LINES = 360
SHAFT_TAPS = 6
SHAFT_PASSES = 3
SHAFT_FADE = 3.0  # a shaft ends at exp(-3) of its brightness, which leaves no edge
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
    amount = ports.factor("Amount", 0.15, "How much fog lies before a typical surface, while Density is below 0")
    tooltip = "The share of the light that is lost in each meter. Below 0, density and brightness suit the picture"
    density = ports.number("Density", -1, tooltip, (-1, 1))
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
    path, is_fitted = span * thickness, density < 0
    typical_path = square(mean(sqrt(path) * surface.is_solid) / mean(surface.is_solid))
    density = maximum(density, 0) + is_fitted * log2(maximum(1 - amount, 1e-3)) * -math.log(2) / typical_path
    color = color * mix(1, FOG_LEVEL * typical_level(image), is_fitted)
    opacity = (1 - exp(-density * path)) * mix(on_sky, 1, surface.is_solid) * is_image(depth)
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


@function
def brightest_place(light: Color) -> Vector:
    """Its UV, and in Z 1 if there is any light. Of two windows it takes one, where their centroid is on the wall."""
    small = luminance(shrunk(light, texels(light, SEARCH_SIDE), EVEN).rgb)
    margins = minimum(uv_of(small), 1 - uv_of(small)) * size_of(small)
    is_inside = minimum(margins.x, margins.y) > 1  # a blur repeats the outermost pixels, which would favour the rim
    glow = blur(small * is_inside, SEARCH_BLUR).red
    share, place = maximum(glow / extremes(glow)[1], 0), uv_of(glow) + UNIT_Z
    is_peak = share > 0.999
    for along in (place.x, place.y):  # of equal peaks, the one at the upper right
        is_peak = is_peak * (along > extremes(along * is_peak)[1] - 0.5 / SEARCH_SIDE)
    sums = mean_color(place * (share**16 * dilated(is_peak, SEARCH_BLUR)))
    return sums / sums.z


@function
def shaft_level(shafts: Float, is_clear: Float) -> Float:
    """How bright the shafts are where they cross things, each pixel counting by its own brightness."""
    share = maximum(shafts / extremes(shafts)[1], 0)  # its square fits a half float
    return extremes(shafts)[1] * mean(square(share) * is_clear) / mean(share * is_clear)


@node("Light Shafts")
def light_shafts(ports: Ports) -> None:
    """Draw rays from a bright background, past whatever stands before it.

    Mitchell 2007, "Volumetric Light Scattering as a Post-Process".
    """
    image, depth = sockets.image(ports), sockets.depth(ports)
    glass = ports.input(Vector, "Transmission Color", "This pass lets shafts come through panes", hide_value=True)
    strength = ports.number("Strength", 1.5, "How bright the shafts are", (0, 4))
    matches = sockets.match_picture(ports)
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
    is_far = maximum(surface.depth > beyond, 1 - surface.is_solid, luminance(glass) > 0.5)
    bright = color * (excess * dilated(is_far, -1))  # the pixels beside a near thing have some of its color
    size = ceil(size_of(image) * minimum(SHAFT_LINES / shorter_side(image), 1))
    light = shrunk(bright, maximum(size, 1), EVEN)

    placement = call("GeometryNodeObjectInfo", target)

    def on_screen(point: Vector) -> Vector:
        """Its UV, and in Z a weight that fades as it leaves the view."""
        uv = clamp(camera.project(point), -4, 5)
        return uv + vector(0, 0, (point.z < 0) * (1 - smoothstep(1, 2, length((uv - 0.5).xy))))

    source = kind.pick(
        Vector,
        brightest_place(light),
        position + UNIT_Z,
        on_screen(camera.to_view(Vector(placement, "Location") - camera.location)),
        on_screen(camera.to_view(rotate((0, 0, 1e3), Rotation(placement, "Rotation")))),
    )
    is_clear = 1 - dilated(luminance(light.rgb) > 1e-3, WINDOW_BAR * shorter_side(light))
    light = rgba(light.rgb * exp(-square(length((uv_of(light) - source) * film_extent(image)) / radius)), 1)
    reach = log2(1 - 0.99 * extent) * -math.log(2)
    for level in range(SHAFT_PASSES):
        light = shaft_pass(light, source, reach / SHAFT_TAPS**level, SHAFT_FADE / SHAFT_TAPS**level)
    found = shaft_level(luminance(light.rgb), is_clear)
    gain = mix(1, minimum(SHAFT_LEVEL * typical_level(image) / found, MAX_SHAFT_GAIN) + (found < 1e-9), matches)
    shafts = resized(light, image).rgb * (tint * (strength * gain * source.z))
    sockets.result(ports, image.rgb + shafts, image.alpha)
    ports.output("Shafts", shafts, "The added light alone", Color)
