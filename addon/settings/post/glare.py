"""Settings of the effects that spread bright light. Sizes are shares of the frame's longer side."""

from dataclasses import dataclass
from math import pi
from typing import Any

from ..declaration import Color, color, integer, number, toggle

# The GLSL effects and the compositor's nodes share these.
TEXELS = 512  # along the frame's longer side, at any resolution: so a preview looks like the full render
FINEST_DEVIATION = 1 / 440  # bloom's level n is close to a Gaussian of 2 ** n times this
# Red, green, blue, and the scale about the centre at which the source appears.
GHOSTS = (
    (0.020, 0.045, 0.060, -0.55),
    (0.030, 0.018, 0.008, -1.00),
    (0.020, 0.060, 0.025, 0.40),
    (0.080, 0.040, 0.090, -0.22),
    (0.004, 0.008, 0.016, -1.70),
    (0.030, 0.024, 0.010, 0.68),
    (0.010, 0.026, 0.020, -0.76),
    (0.012, 0.006, 0.012, 1.45),
)
HALO_SHARE = 0.02
STREAK_SHARE = 0.03


def _threshold(default: float) -> Any:
    return number(
        default, "Threshold", "Only things brighter than this take part. White is 1", (0, 1e4), soft_range=(0, 10)
    )


def _knee() -> Any:
    tooltip = "Softens the threshold, so that things a little below it take part faintly"
    return number(0.5, "Knee", tooltip, (0, 1), unit="FACTOR", advanced=True)


def _clamp(default: float) -> Any:
    tooltip = "Limits very bright pixels. Lower it if sparkles flash in an animation"
    return number(default, "Clamp", tooltip, (0.01, 6e4), soft_range=(1, 1000), advanced=True)


def _tint() -> Any:
    return color((1, 1, 1), "Tint", "Colors the effect")


@dataclass(frozen=True)
class Bloom:
    enabled: bool = toggle(False, "Bloom", "Add a glow around bright things")
    strength: float = number(0.15, "Strength", "How bright the glow is", (0, 10), soft_range=(0, 1))
    threshold: float = _threshold(1)
    size: float = number(
        0.08, "Size", "How far the glow spreads, as a share of the frame's longer side", (0.002, 0.25), unit="FACTOR"
    )
    tint: Color = _tint()
    knee: float = _knee()
    clamp: float = _clamp(100)


@dataclass(frozen=True)
class Flare:
    enabled: bool = toggle(False, "Lens Flare", "Add the light that bright things scatter inside a lens")
    strength: float = number(1, "Strength", "Scales the whole flare", (0, 100), soft_range=(0, 4))
    threshold: float = _threshold(4)
    lights: float = number(
        1, "Lights", "How much the scene's lights flare when the camera sees them", (0, 100), soft_range=(0, 4)
    )
    ghosts: float = number(
        1, "Ghosts", "The brightness of the colored spots that line up across the frame", (0, 100), soft_range=(0, 4)
    )
    halo: float = number(1, "Halo", "The brightness of the ring around the frame's center", (0, 100), soft_range=(0, 4))
    streaks: float = number(
        1, "Streaks", "The brightness of the lines through each bright thing", (0, 100), soft_range=(0, 4)
    )
    tint: Color = _tint()
    ghost_count: int = integer(6, "Ghost Count", "How many ghosts each bright thing has", (1, 8), advanced=True)
    ghost_size: float = number(
        0.03, "Ghost Size", "A ghost's radius, as a share of the frame's longer side", (0.005, 0.06), advanced=True
    )
    halo_radius: float = number(
        0.25, "Halo Radius", "The ring's radius, as a share of the frame's longer side", (0.05, 0.6), advanced=True
    )
    streak_count: int = integer(2, "Streak Count", "1 is an anamorphic line; more make a star", (1, 8), advanced=True)
    streak_length: float = number(
        0.15, "Streak Length", "Each arm's length, as a share of the frame's longer side", (0.01, 1), advanced=True
    )
    streak_angle: float = number(
        0, "Streak Angle", "Turns the streaks anticlockwise", (-pi, pi), unit="ANGLE", advanced=True
    )
    dispersion: float = number(
        0.5, "Dispersion", "Rainbow edges on ghosts and halo", (0, 1), unit="FACTOR", advanced=True
    )
    knee: float = _knee()
    clamp: float = _clamp(100)


@dataclass(frozen=True)
class Trails:
    enabled: bool = toggle(False, "Trails", "Let bright things leave a fading ghost")
    strength: float = number(0.5, "Strength", "How bright the ghost starts", (0, 10), soft_range=(0, 1))
    threshold: float = _threshold(1)
    duration: float = number(
        0.5, "Duration", "Seconds until the brightest trail is gone", (0.01, 4), unit="TIME_ABSOLUTE"
    )
    tint: Color = _tint()
    knee: float = _knee()
    clamp: float = _clamp(2)
