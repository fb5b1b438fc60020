"""Skies from fitted formulas, as CIE XYZ. The sun's azimuth is zero; below the horizon they keep its colour."""

from functools import cache
from math import comb
from pathlib import Path

import numpy as np

from ...arrays import Floats

# The three tables are those of the appendix of Preetham et al.
# For luminance, x and y: the five coefficients of Perez's formula, as lines in the turbidity.
PEREZ_SLOPES = np.array(
    [
        [0.1787, -0.3554, -0.0227, 0.1206, -0.0670],
        [-0.0193, -0.0665, -0.0004, -0.0641, -0.0033],
        [-0.0167, -0.0950, -0.0079, -0.0441, -0.0109],
    ]
)
PEREZ_OFFSETS = np.array(
    [
        [-1.4630, 0.4275, 5.3251, -2.5771, 0.3703],
        [-0.2592, 0.0008, 0.2125, -0.8989, 0.0452],
        [-0.2608, 0.0092, 0.2102, -1.6537, 0.0529],
    ]
)
# x and y at the zenith: falling powers of the turbidity, by falling powers of the sun's zenith angle.
ZENITH_CHROMATICITY = np.array(
    [
        [
            [0.00166, -0.00375, 0.00209, 0],
            [-0.02903, 0.06377, -0.03202, 0.00394],
            [0.11693, -0.21196, 0.06052, 0.25886],
        ],
        [
            [0.00275, -0.00610, 0.00317, 0],
            [-0.04214, 0.08970, -0.04153, 0.00516],
            [0.15346, -0.26756, 0.06670, 0.26688],
        ],
    ]
)


def _angles(directions: Floats, sun_elevation: float) -> tuple[Floats, Floats]:
    """The cosine to the zenith, and the angle to the sun."""
    to_sun = directions @ [np.cos(sun_elevation), 0, np.sin(sun_elevation)]
    return np.maximum(directions[..., 2:], 0.001), np.arccos(np.clip(to_sun, -1, 1))[..., None]


def preetham(directions: Floats, sun_elevation: float, turbidity: float) -> Floats:
    """Preetham, Shirley and Smits 1999, "A Practical Analytic Model for Daylight"."""
    a, b, c, d, e = (PEREZ_SLOPES * turbidity + PEREZ_OFFSETS).T

    def perez(rise: Floats | float, from_sun: Floats | float) -> Floats:
        return np.array((1 + a * np.exp(b / rise)) * (1 + c * np.exp(d * from_sun) + e * np.cos(from_sun) ** 2))

    sun_zenith = np.pi / 2 - sun_elevation
    chi = (4 / 9 - turbidity / 120) * 2 * sun_elevation
    brightness = 0.06 * ((4.0453 * turbidity - 4.9710) * np.tan(chi) - 0.2155 * turbidity + 2.4192)  # Cycles' scale
    chromaticity = ZENITH_CHROMATICITY @ sun_zenith ** np.arange(3, -1, -1) @ turbidity ** np.arange(2, -1, -1)
    sky = np.array([brightness, *chromaticity]) * perez(*_angles(directions, sun_elevation)) / perez(1.0, sun_zenith)
    luminance, x, y = np.moveaxis(sky, -1, 0)
    return np.array(np.stack([x, y, 1 - x - y], axis=-1) * (luminance / y)[..., None])


@cache
def _hosek_wilkie_table() -> Floats:
    return np.loadtxt(Path(__file__).with_name("sky_hosek_wilkie.txt")).reshape(3, 2, 10, 6, 10)


def hosek_wilkie(directions: Floats, sun_elevation: float, turbidity: float, albedo: float) -> Floats:
    """Hosek and Wilkie 2012, "An Analytic Model for Full Spectral Sky-Dome Radiance"."""
    sun_elevation = max(sun_elevation, 0.0)
    t = (sun_elevation / (np.pi / 2)) ** (1 / 3)
    by_elevation = [comb(5, index) * t**index * (1 - t) ** (5 - index) for index in range(6)]
    by_turbidity = np.maximum(1 - np.abs(np.arange(1, 11) - np.clip(turbidity, 1, 10)), 0)
    fit = np.einsum("catep,a,t,e->pc", _hosek_wilkie_table(), [1 - albedo, albedo], by_turbidity, by_elevation)
    a, b, c, d, e, f, g, i, h, mean = fit
    rise, from_sun = _angles(directions, sun_elevation)
    cosine = np.cos(from_sun)
    aureole = (1 + cosine**2) / (1 + h**2 - 2 * h * cosine) ** 1.5
    pattern = c + d * np.exp(e * from_sun) + f * cosine**2 + g * aureole + i * np.sqrt(rise)
    return np.array((1 + a * np.exp(b / (rise + 0.01))) * pattern * mean * 2 * np.pi / 683)
