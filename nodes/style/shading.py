"""Light in bands, and a rim of light."""

import math

from .. import sockets
from ..builder import Float, Ports, Vector, function, node
from ..builder.maths import (
    clamp,
    cos,
    dot,
    finite,
    length,
    luminance,
    max_of,
    maximum,
    minimum,
    mix,
    normalize,
    rounded,
    smoothstep,
    unit_circle,
)
from ..camera import scene_camera, surface_from_depth
from ..pixels import anti_aliased, blur, fetch, is_image, pixel_scale

FLATNESS_REACH = 24  # pixels at 1080p


@function
def band_level(tone: Float, bands: Float, threshold: Float, softness: Float) -> Float:
    """0 in the darkest band and 1 in the lightest. The first edge is at `threshold`; the others divide what is left."""
    edges = maximum(bands - 1, 1)
    position = (tone - threshold) / maximum(1 - threshold, 1e-4) * edges
    nearest = clamp(rounded(position), 0, edges - 1)
    half_width = softness / 2 + 1e-5
    return (nearest + smoothstep(-half_width, half_width, position - nearest)) / edges


@node("Cel Shade")
def cel_shade(ports: Ports) -> None:
    """Repaint a render's light in flat bands, with crisp highlights."""
    image, albedo = sockets.image(ports), sockets.albedo(ports)
    bands = ports.integer("Bands", 3, "How many tones there are, shadow included", (2, 16))
    threshold = ports.factor("Threshold", 0.25, "The share of the full light at which shadow ends")
    softness = ports.factor("Softness", 0.04, "Blends each band into the next")
    full = ports.number("Full Light", 1, "The brightness of a white surface in full light", (0.001, 10))
    shadow = ports.color("Shadow Color", (0.22, 0.22, 0.36), "Multiplies the surface's color in the darkest band")
    lit = ports.color("Light Color", (1, 1, 1), "Multiplies the surface's color in the lightest band")
    tinting = ports.factor("Light Tint", 0.5, "How much the color of the lamps shows")
    with ports.panel("Highlight", "A crisp spot where the gloss is strong"):
        gloss = ports.input(Vector, "Glossy Direct", "The Glossy Direct pass", hide_value=True)
        highlight = ports.color("Highlight Color", (0.6, 0.6, 0.6), "Added inside the highlight")
        least_gloss = ports.number("Highlight Threshold", 4, "The gloss at its edge, in full lights", (0.01, 50))
    with ports.panel("Passes", "Optional passes that make bands and edges cleaner"):
        direct = ports.input(Vector, "Diffuse Direct", "The light; otherwise the picture's is used", hide_value=True)
        emission = ports.input(Vector, "Emission", "Light that is kept as it is", hide_value=True)
        background = ports.input(Vector, "Environment", "The background, for edges against it", hide_value=True)
        smoothing = ports.number("Smoothing", 4, "Blurs noise out of the light, in pixels at 1080p", (0, 50), "PIXEL")

    radius = smoothing * pixel_scale(image)
    light = blur(finite(mix(image.rgb / maximum(albedo, 1e-3), direct, is_image(direct))), radius).rgb
    level = anti_aliased(band_level(luminance(light) / full, bands, threshold, softness))
    shine = luminance(blur(finite(gloss), radius).rgb) / (full * least_gloss)
    spot = anti_aliased(smoothstep(1 - softness - 1e-5, 1 + softness, shine))
    hue = mix(1, light / luminance(light), tinting * (luminance(light) > 1e-6))
    painted = (albedo * mix(shadow, lit * hue, level) + highlight * spot) * full + emission + background
    is_matte = smoothstep(0, 0.01, max_of(albedo))  # the sky, glass and metal keep the picture's color
    sockets.result(ports, mix(image.rgb, painted, is_matte), image.alpha)
    ports.output("Cel", level, "0 in the darkest band, 1 in the lightest")


@node("Rim Light")
def rim_light(ports: Ports) -> None:
    """Add a band of light where surfaces turn away from the camera."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    color = ports.color("Color", (1, 0.9, 0.75), "The rim's color")
    strength = ports.number("Strength", 1, "How bright the rim is", (0, 10))
    size = ports.factor("Size", 0.45, "The rim ends where the surface faces the camera by this much")
    softness = ports.factor("Softness", 0.1, "Blurs the rim's inner edge")
    with ports.panel("Placement", "Where the rim shows"):
        angle = ports.number(
            "Angle", math.pi / 4, "The side that it is on; 0 is the right", (-math.pi, math.pi), "ANGLE"
        )
        spread = ports.number("Spread", math.pi, "How far around it reaches", (0.02, math.tau), "ANGLE")
        on_flats = ports.toggle("Flat Surfaces", False, "Also light floors and walls that are seen at a low angle")

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    facing, to_eye = camera.to_view(normalize(normal)), camera.toward_eye(surface.position)
    outward = normalize((facing - to_eye * dot(facing, to_eye)).xy)
    side = clamp((dot(outward, unit_circle(angle)) - cos(spread / 2)) / minimum(1 - cos(spread / 2), 0.5))
    side = maximum(side, smoothstep(0.9 * math.tau, math.tau, spread))
    edge = size * side  # the rim tapers off to its ends
    rim = (1 - smoothstep(edge * (1 - softness), edge * (1 + softness) + 1e-5, dot(facing, to_eye))) * (side > 0)
    reach = outward * maximum(FLATNESS_REACH * pixel_scale(depth), 2)
    drops = [-dot(normalize(fetch(surface.position, way).rgb - surface.position), facing) for way in (reach, -reach)]
    is_round = smoothstep(0.005, 0.02, minimum(*drops))  # it falls away from its tangent plane on both sides
    # A normal pass is shorter where a pixel is partly sky, and so follows the picture's smooth edge.
    rim = anti_aliased(rim * maximum(is_round, on_flats, 1 - surface.is_solid) * minimum(length(normal), 1))
    sockets.result(ports, image.rgb + color * (strength * rim), image.alpha)
    ports.output("Rim", rim, "1 inside the rim")
