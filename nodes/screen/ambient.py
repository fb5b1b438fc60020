"""Ramamoorthi and Hanrahan 2001, "An Efficient Representation for Irradiance Environment Maps"."""

import math

from .. import sockets
from ..builder import Color, Ports, Scalar, Vector, function, node
from ..builder.maths import cos, finite, length, minimum, mix, normalize, sin, square, total, turned, vector
from ..pixels import canvas, halved, mean_color, resized, uv_of

MAP_SIZE = (128, 64, 0)
HALVINGS = 6  # enough for a map 8192 pixels wide
# For each polynomial of `_harmonics`: 4 pi times its squared normalisation, times its band's share in diffuse light.
_WEIGHTS = (1, 2, 2, 2, 15 / 4, 15 / 4, 15 / 4, 5 / 16, 15 / 16)


def _harmonics(direction: Vector) -> list[Scalar]:
    x, y, z = direction.x, direction.y, direction.z
    return [1, x, y, z, x * y, y * z, x * z, 3 * square(z) - 1, square(x) - square(y)]


@function
def small_environment(environment: Color) -> Color:
    """By halving, so that a small sun is not missed."""
    for _ in range(HALVINGS):
        environment = halved(environment, MAP_SIZE)
    return resized(environment, canvas(MAP_SIZE))


@function
def diffuse_from_environment(environment: Color, sky: Vector, ground: Vector, normal: Vector) -> Vector:
    """What a white surface reflects under an equirectangular map."""
    uv = uv_of(canvas(MAP_SIZE))
    longitude, latitude = (0.5 - uv.x) * math.tau, (uv.y - 0.5) * math.pi
    direction = vector(cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude))
    light = environment.rgb * mix(ground, sky, latitude > 0) * (cos(latitude) * (math.pi / 2))
    terms = zip(_harmonics(direction), _harmonics(normal), _WEIGHTS, strict=True)
    return total([mean_color(light * incoming) * weight * outgoing for incoming, outgoing, weight in terms])


@node("SH Ambient")
def sh_ambient(ports: Ports) -> None:
    """Add soft light from a sky and a ground color, or from an environment map, through spherical harmonics."""
    image, normal, albedo = sockets.image(ports), sockets.normal(ports), sockets.albedo(ports)
    visible = ports.factor("AO", 1, "Ambient occlusion, which holds the light back")
    strength = ports.number("Strength", 0.5, "Scales the light", (0, 10))
    sky = ports.color("Sky Color", (0.6, 0.8, 1), "Light from above the horizon; it tints the environment")
    ground = ports.color("Ground Color", (0.3, 0.2, 0.1), "Light from below the horizon; it tints the environment")
    with ports.panel("Environment Map", "Light from an image of the surroundings"):
        environment = ports.input(Color, "Map", "An equirectangular image", default_value=(1, 1, 1, 1))
        rotation = ports.number("Rotation", 0, "Turns the environment about Z", (-math.tau, math.tau), "ANGLE")

    facing = normalize(normal)
    in_map = turned(facing, rotation) + facing * (0, 0, 1)
    diffuse = finite(diffuse_from_environment(small_environment(environment), sky, ground, in_map))
    light = diffuse * albedo * (strength * visible * minimum(length(normal) * 4, 1))  # the sky has no normal
    sockets.result(ports, image.rgb + light, image.alpha)
    ports.output("Light", light, "The added light alone", Color)
