"""Lamps."""

import math
from dataclasses import dataclass
from enum import IntEnum

from ..arrays import Floats
from .materials import Material


class Shape(IntEnum):
    """As in lights/table.glsl."""

    SUN = 0
    SPHERE = 1
    SOFT_SPHERE = 2
    RECTANGLE = 3
    ELLIPSE = 4


@dataclass(frozen=True)
class Spot:
    half_angle: float
    blend: float
    stretch: tuple[float, float]  # of the cone, by the object's scale

    @property
    def widest_half_angle(self) -> float:
        return math.atan2(math.sin(self.half_angle) * max(self.stretch), math.cos(self.half_angle))


@dataclass(frozen=True, eq=False)
class Light:
    name: str
    shape: Shape
    position: Floats
    axes: Floats  # a rotation; the light shines along -Z
    intensity: Floats  # RGB in W/sr along its axis; for a sun, in W/m2
    half_size: tuple[float, float]  # for a sun, the tangent of its angular radius
    casts_shadow: bool = True
    spot: Spot | None = None
    half_spread: float = math.pi / 2
    cutoff: float = math.inf
    diffuse_factor: float = 1.0
    specular_factor: float = 1.0
    volume_factor: float = 1.0
    receiver_set: int = 0  # light linking: one bit, or 0 for everything
    blocker_set: int = 0
    pattern: Material | None = None  # its node tree, unless that is one plain colour
    scale: tuple[float, float, float] = (1.0, 1.0, 1.0)
    is_portal: bool = False  # it marks a window through which the world is seen, and has no light of its own
    group: int = 0  # its light group's number in the view layer, from 1
    is_shadow_catcher: bool = True  # it is one of the footage's own lights

    @property
    def is_area(self) -> bool:
        return self.shape >= Shape.RECTANGLE
