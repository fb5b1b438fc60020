"""Light in bands, and a rim of light."""

import math

from ...addon.settings.style.toon import Highlight, Rim, Toon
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
    image, albedo, look = sockets.image(ports), sockets.albedo(ports), ports.declared(Toon)
    bands = look.number("bands")
    threshold = look.number("threshold")
    softness = look.number("softness")
    full = look.number("full_light", default=1.0, tooltip="The brightness of a white surface in full light")
    shadow = look.color("shadow_color")
    lit = look.color("light_color")
    tinting = look.number("light_tint")
    with ports.panel("Highlight", "A crisp spot where the gloss is strong"):
        gloss = ports.input(Vector, "Glossy Direct", "The Glossy Direct pass", hide_value=True)
        highlight = ports.declared(Highlight).color("color")
        least_gloss = ports.declared(Highlight).number("threshold")
    with ports.panel("Passes", "Optional passes that make bands and edges cleaner"):
        direct = ports.input(Vector, "Diffuse Direct", "The light; otherwise the picture's is used", hide_value=True)
        emission = ports.input(Vector, "Emission", "Light that is kept as it is", hide_value=True)
        background = ports.input(Vector, "Environment", "The background, for edges against it", hide_value=True)
        smoothing = ports.number("Smoothing", 4, "Blurs noise out of the light, in pixels at 1080p", (0, 50), "PIXEL")

    radius = smoothing * pixel_scale(image)
    light = blur(finite(mix(image.rgb / maximum(albedo, 1e-3), direct, is_image(direct))), radius).rgb
    level = band_level(luminance(light) / full, bands, threshold, softness)
    level = mix(anti_aliased(level), level, smoothstep(0.2, 0.5, softness))  # it would bend smooth gradients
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
    settings = ports.declared(Rim)
    color = settings.color("color")
    strength = settings.number("strength")
    size = settings.number("size")
    softness = settings.number("softness")
    with ports.panel("Placement", "Where the rim shows"):
        angle = settings.number("angle")
        spread = settings.number("spread")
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
