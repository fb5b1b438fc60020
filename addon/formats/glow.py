"""Light without alpha, as of a flame or of bloom. Premultiplied RGBA holds it; straight alpha cannot."""

import numpy as np

from ..arrays import Floats

FAINTEST = 0.002  # about 7 levels of 8-bit sRGB over black
BRIGHTEST_SURFACE = 16  # times white. The soft edge of a sunlit surface also has more light than alpha


def is_lost(light: Floats) -> bool:
    alpha = light[..., 3]
    return bool((light[..., :3].max(axis=2).clip(0, 1) > BRIGHTEST_SURFACE * alpha.clip(0, 1) + FAINTEST).any())


def covered(light: Floats) -> Floats:
    """With the least alpha that holds each pixel's light, in whole 8-bit levels. Over black it is the same picture."""
    peak, alpha = light[..., :3].max(axis=2).clip(0, 1), light[..., 3]
    return np.dstack([light[..., :3], np.where(peak > alpha, np.ceil(peak * 255 - 0.01) / 255, alpha)])
