"""Colour correction: white balance, lift, gamma, gain, contrast, saturation and split toning."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...device import Block
from ...formats.color_spaces import BRADFORD, KRYSTEK_U, KRYSTEK_V, XYZ_FROM_REC709
from ...settings.declaration import Color, declarations, uniforms
from ...settings.post import Grade
from .develop import Stage

_NEUTRAL = Grade(enabled=True)
_LUT_DEFAULTS = {name: getattr(_NEUTRAL, name) for name in declarations(Grade) if name.startswith("lut_")}


def _white(kelvin: float, tint: float) -> Floats:
    """XYZ of a black body, made greener by `tint`."""
    u, v = (np.polyval(above, kelvin) / np.polyval(below, kelvin) for above, below in (KRYSTEK_U, KRYSTEK_V))
    u, v = u - tint / 5000, v + tint / 5000  # the slider's ends are 0.02 along each axis of CIE 1960 uv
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


def has_corrections(settings: Grade) -> bool:
    return replace(settings, enabled=True, **_LUT_DEFAULTS) != _NEUTRAL


def stage(settings: Grade) -> Stage | None:
    if not (settings.enabled and has_corrections(settings)):
        return None
    values = uniforms(settings) | {
        "white_balance": white_balance(settings.temperature, settings.tint),
        "shadows": _hue(settings.shadows),
        "highlights": _hue(settings.highlights),
    }
    return Stage("grade/correction.glsl", {"correction": Block(values)})
