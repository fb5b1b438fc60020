"""Look-up tables as textures, laid out for glsl/lib/color_table.glsl."""

import numpy as np

from ...arrays import Floats
from ...device import Texture

CURVE_ROW = 1024  # a long curve is wider than a texture may be


def _with_alpha(table: Floats) -> Floats:
    return np.concatenate([table, np.ones_like(table[..., :1])], axis=-1)


def cube_texture(cube: Floats) -> Texture:
    return Texture.from_array(_with_alpha(cube))


def curves_texture(curves: Floats) -> Texture:
    padded = np.pad(curves, ((0, -len(curves) % CURVE_ROW), (0, 0)))
    return Texture.from_array(_with_alpha(padded).reshape(-1, CURVE_ROW, 4))
