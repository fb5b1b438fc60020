"""From spectra and CIE XYZ to the file's working colour space."""

from typing import Any

import numpy as np
from mathutils import Color

from ..arrays import Floats

WAVELENGTHS = np.linspace(380.0, 780.0, 81)  # nanometres

# The CIE 1931 2-degree observer: X, Y and Z at each of WAVELENGTHS.
# fmt: off
OBSERVER = 1e-4 * np.transpose([
    [
        14, 22, 42, 76, 143, 232, 435, 776, 1344, 2148, 2839, 3285, 3483, 3481, 3362, 3187, 2908, 2511, 1954, 1421,
        956, 580, 320, 147, 49, 24, 93, 291, 633, 1096, 1655, 2257, 2904, 3597, 4334, 5121, 5945, 6784, 7621, 8425,
        9163, 9786, 10263, 10567, 10622, 10456, 10026, 9384, 8544, 7514, 6424, 5419, 4479, 3608, 2835, 2187, 1649,
        1212, 874, 636, 468, 329, 227, 158, 114, 81, 58, 41, 29, 20, 14, 10, 7, 5, 3, 2, 2, 1, 1, 1, 0,
    ],
    [
        0, 1, 1, 2, 4, 6, 12, 22, 40, 73, 116, 168, 230, 298, 380, 480, 600, 739, 910, 1126, 1390, 1693, 2080, 2586,
        3230, 4073, 5030, 6082, 7100, 7932, 8620, 9149, 9540, 9803, 9950, 10000, 9950, 9786, 9520, 9154, 8700, 8163,
        7570, 6949, 6310, 5668, 5030, 4412, 3810, 3210, 2650, 2170, 1750, 1382, 1070, 816, 610, 446, 320, 232, 170,
        119, 82, 57, 41, 29, 21, 15, 10, 7, 5, 4, 2, 2, 1, 1, 1, 0, 0, 0, 0,
    ],
    [
        65, 105, 201, 362, 679, 1102, 2074, 3713, 6456, 10391, 13856, 16230, 17471, 17826, 17721, 17441, 16692, 15281,
        12876, 10419, 8130, 6162, 4652, 3533, 2720, 2123, 1582, 1117, 782, 573, 422, 298, 203, 134, 87, 57, 39, 27,
        21, 18, 17, 14, 11, 10, 8, 6, 3, 2, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 0,
    ],
])
# fmt: on

REC709_LUMINANCE = (0.2126, 0.7152, 0.0722)


def _rgb_of_axes() -> Floats:
    axes: Any = np.eye(3).tolist()
    return np.array([Color(axis).from_xyz_d65_to_scene_linear()[:] for axis in axes])


def rgb_from_xyz(xyz: Floats) -> Floats:
    return xyz @ _rgb_of_axes()


def luminance_code(color: str) -> str:
    """GLSL for the luminance of a colour."""
    weights = np.linalg.inv(_rgb_of_axes())[:, 1]
    if np.allclose(weights, REC709_LUMINANCE, atol=1e-3):
        return f"luminance({color})"
    return f"dot({color}, vec3({', '.join(f'{weight:.6f}' for weight in weights)}))"
