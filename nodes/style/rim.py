"""A rim of light."""

import math

from ...addon.settings.style.toon import Rim
from .. import sockets
from ..builder import Ports, node
from ..builder.maths import (
    clamp,
    cos,
    dot,
    length,
    maximum,
    minimum,
    mix,
    normalize,
    smoothstep,
    sqrt,
    unit_circle,
)
from ..camera import scene_camera, surface_from_depth
from ..color.exposure import typical_level
from ..pixels import anti_aliased, dilated, fetch, pixel_scale

FLATNESS_REACH, CURVATURE_REACH = 24, 4  # pixels at 1080p
DIMMEST_RIM = 0.05  # so that it shows on a silhouette in the dark


@node("Rim Light")
def rim_light(ports: Ports) -> None:
    """Add a band of light where surfaces turn away from the camera."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    settings = ports.declared(Rim)
    color = settings.color("color")
    strength = settings.number("strength")
    matches = sockets.match_picture(ports)
    size = settings.number("size")
    softness = settings.number("softness", default=0.5)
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
    step = outward * maximum(CURVATURE_REACH * pixel_scale(depth), 2)
    turns = [length(normalize(fetch(normal, way).rgb) - normalize(normal)) for way in (step, -step)]
    is_round = is_round * smoothstep(0.002, 0.006, minimum(*turns))  # the top of a box falls away too, but is flat
    is_round = dilated(dilated(is_round, -1), 1)  # nor is its anti-aliased edge round
    # A normal pass is shorter where a pixel is partly sky, and so follows the picture's smooth edge.
    rim = anti_aliased(rim * maximum(is_round, on_flats, 1 - surface.is_solid) * minimum(length(normal), 1))
    # By the root, as a dark picture takes a stronger contrast than a bright one.
    strength = strength * mix(1, maximum(sqrt(typical_level(image)), DIMMEST_RIM), matches)
    sockets.result(ports, image.rgb + color * (strength * rim), image.alpha)
    ports.output("Rim", rim, "1 inside the rim")
