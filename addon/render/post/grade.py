"""Colour correction: white balance, lift, gamma, gain, contrast, saturation and split toning."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...device import Block
from ...settings.declaration import Color, declarations, uniforms
from ...settings.post import Grade
from .develop import Stage

XYZ_FROM_REC709 = np.array(
    [[0.4123908, 0.3575843, 0.1804808], [0.2126390, 0.7151687, 0.0721923], [0.0193308, 0.1191948, 0.9505322]]
)
BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
_NEUTRAL = Grade(enabled=True)
_LUT_DEFAULTS = {name: getattr(_NEUTRAL, name) for name in declarations(Grade) if name.startswith("lut_")}


def _white(kelvin: float, tint: float) -> Floats:
    """XYZ of a black body, made greener by `tint`. Krystek 1985, "An algorithm to calculate correlated colour
    temperature"."""
    u = np.polyval([1.28641212e-7, 1.54118254e-4, 0.860117757], kelvin) / np.polyval(
        [7.08145163e-7, 8.42420235e-4, 1], kelvin
    )
    v = np.polyval([4.20481691e-8, 4.22806245e-5, 0.317398726], kelvin) / np.polyval(
        [1.61456053e-7, -2.89741816e-5, 1], kelvin
    )
    u, v = u - tint / 5000, v + tint / 5000
    # Warm light made greener would need less than no blue.
    return np.array([1.5 * u / v, 1, max((2 - 0.5 * u) / v - 5, 0.05)])


def white_balance(kelvin: float, tint: float) -> Floats:
    """The 4x4 matrix that makes that light look as light of 6500 K does, by scaling the cone responses."""
    cones_from_rec709 = BRADFORD @ XYZ_FROM_REC709
    gains = (BRADFORD @ _white(_NEUTRAL.temperature, 0)) / (BRADFORD @ _white(kelvin, tint))
    result = np.eye(4)
    result[:3, :3] = np.linalg.inv(cones_from_rec709) @ np.diag(gains) @ cones_from_rec709
    return result


def _hue(color: Color) -> Floats:
    """`color` at a luminance of 1. Black has no hue."""
    luminance = float(XYZ_FROM_REC709[1] @ color)
    return np.array(color) / luminance if luminance > 1e-4 else np.ones(3)


def stage(settings: Grade) -> Stage | None:
    if not settings.enabled or replace(settings, **_LUT_DEFAULTS) == _NEUTRAL:
        return None
    values = uniforms(settings) | {
        "white_balance": white_balance(settings.temperature, settings.tint),
        "shadows": _hue(settings.shadows),
        "highlights": _hue(settings.highlights),
    }
    return Stage("grade/correction.glsl", {"correction": Block(values)})
