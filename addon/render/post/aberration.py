"""Coloured fringes toward the frame's edge."""

import math

from ...device import Block
from ...settings.post import Aberration
from .develop import Stage
from .film import Film

MIN_TAPS, MAX_TAPS = 6, 64


def stage(settings: Aberration, film: Film) -> Stage | None:
    if not (settings.enabled and settings.strength):
        return None
    widest_fringe = 2 * abs(settings.strength) * math.hypot(*film.half_size) / min(film.pixel)
    taps = min(max(2 * math.ceil(widest_fringe / 3), MIN_TAPS), MAX_TAPS)
    values = {"strength": float(settings.strength), "taps": taps}
    return Stage("aberration/aberration.glsl", {"aberration": Block(values)})
