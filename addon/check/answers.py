"""Scenes whose pictures follow from physics alone."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import bpy

from . import stage
from .stage import Triple

type Place = tuple[float, float]  # shares of the picture, from its left and from its top
type Expected = dict[Place, float | Triple]

CENTRE = (0.5, 0.5)


@dataclass(frozen=True)
class Answer:
    label: str
    build: Callable[[], Expected]
    tolerance: float  # as a share of the brightest expected value


def _emitter() -> Expected:
    """Off centre, so that a flipped picture fails."""
    stage.square(1, stage.material("Emission", Color=(0.125, 0.5, 1), Strength=4), (-0.5, 0.5, 0))
    stage.camera((0, 0, 5), width=2)
    return {(0.25, 0.25): (0.5, 2, 4), (0.25, 0.75): 0, (0.75, 0.25): 0}


def _texture() -> Expected:
    image: Any = bpy.data.images.new("Four Colors", 2, 2, float_buffer=True)
    image.pixels = (1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 0.5, 0.5, 0.5, 1)
    image.pack()
    surface = stage.material("Emission")
    tree = surface.node_tree
    texture = stage.node(tree, "TexImage")
    stage.assign(texture.node, image=image, interpolation="Closest")
    tree.links.new(texture, tree.nodes["Shader"].inputs[0])
    stage.square(2, surface)
    stage.camera((0, 0, 5), width=2)
    return {(0.25, 0.75): (1, 0, 0), (0.75, 0.75): (0, 1, 0), (0.25, 0.25): (0, 0, 1), (0.75, 0.25): 0.5}


def _inverse_square() -> Expected:
    power, height, albedo, width = 400, 4, 0.5, 6
    stage.square(10, stage.diffuse(albedo))
    stage.lamp("POINT", power, (0, 0, height), shadow_soft_size=0)
    stage.camera((0, 0, 5), width=width)
    distances = {(u, 0.5): math.hypot((u - 0.5) * width, height) for u in (0.5, 27.5 / stage.SIDE)}
    return {at: albedo / math.pi * power / (4 * math.pi * r**2) * height / r for at, r in distances.items()}


def _shadow() -> Expected:
    """A sun at 45 degrees, and a black square that is outside the picture."""
    stage.square(10, stage.diffuse(0.5))
    stage.square(1, stage.diffuse(0), (-2.5, 0, 2))
    stage.lamp("SUN", 3, back=(-1, 0, 1), angle=0.01)
    stage.camera((0, 0, 5), width=2)
    return {(0.25, 0.5): 0, (0.8, 0.5): 0.5 / math.pi * 3 * math.sqrt(0.5)}


def _furnace() -> Expected:
    """Under an even sky, a convex body shows its albedo."""
    stage.sky(1)
    stage.ball(1, stage.diffuse(0.5))
    stage.camera((0, 0, 5), width=3)
    return {CENTRE: 0.5, (0.7, 0.5): 0.5, (0.05, 0.05): 1}


def _bounce() -> Expected:
    """A small square faces down on a sunlit floor, which fills its view by the form factor of a square."""
    half_side, height, albedo = 2, 1, 0.5
    stage.square(2 * half_side, stage.diffuse(albedo))
    stage.square(0.3, stage.diffuse(albedo), (0, 0, height), (0, 0, -1))
    stage.lamp("SUN", 4, angle=0.01)
    stage.camera((0, 0, height / 2), (0, 0, -1), width=0.2)
    sine = half_side / math.hypot(half_side, height)
    shadow = 0.3**2 / (math.pi * height**2)
    return {CENTRE: albedo * (4 / math.pi * sine * math.atan(sine) - shadow) * albedo / math.pi * 4}


def _mirror() -> Expected:
    """What it shows is behind the camera."""
    stage.square(4, stage.material("BsdfAnisotropic", Color=(0.5, 0.5, 0.5), Roughness=0))
    stage.square(4, stage.material("Emission", Color=(1, 0.5, 0.25), Strength=2), (0, 0, 2))
    stage.camera((0, 0, 1))
    return {CENTRE: (1, 0.5, 0.25)}


def _transparency() -> Expected:
    """Two panes, each of which passes half the light."""
    stage.square(4, stage.material("Emission", Color=(1, 1, 1)))
    for height, x in ((1, -1.5), (2, -2.5)):
        stage.square(4, stage.material("BsdfTransparent", Color=(0.5, 0.5, 0.5)), (x, 0, height))
    stage.camera((0, 0, 5), width=3)
    return {(0.15, 0.5): 0.25, CENTRE: 0.5, (0.85, 0.5): 1}


def _absorption() -> Expected:
    """Beer and Lambert's law, through 2 m."""
    stage.square(8, stage.material("Emission", Color=(1, 1, 1)))
    stage.cube(2, stage.material("VolumeAbsorption", Color=(0, 0, 0), Density=0.5), (0, 0, 1.5))
    stage.camera((0, 0, 5), width=4)
    return {CENTRE: math.exp(-1), (0.05, 0.05): 1}


ANSWERS = {
    "emitter": Answer("Glowing square", _emitter, 0.005),
    "texture": Answer("Image texture", _texture, 0.005),
    "lamp": Answer("Lamp's falloff", _inverse_square, 0.02),
    "shadow": Answer("Sun and shadow", _shadow, 0.02),
    "furnace": Answer("Ball under an even sky", _furnace, 0.03),
    "bounce": Answer("Bounced light", _bounce, 0.1),
    "mirror": Answer("Mirror", _mirror, 0.05),
    "panes": Answer("Transparent panes", _transparency, 0.02),
    "smoke": Answer("Absorbing smoke", _absorption, 0.04),
}
