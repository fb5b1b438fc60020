"""Textures that never change."""

import numpy as np

from ...device import Texture
from .cache import Context, cached


@cached
def constant_texture(context: Context, *, value: float) -> Texture:
    """One texel, for an input that a pass has no use for."""
    return Texture.from_array(np.full((1, 1, 4), value))
