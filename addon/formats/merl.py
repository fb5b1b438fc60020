"""Reads the `.binary` files of the MERL database. Matusik et al. 2003, "A Data-Driven Reflectance Model"."""

from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import PenumbraError

SHAPE = (90, 90, 180)  # the half angle, by its square root; the difference angle; the difference's azimuth
CHANNEL_SCALES = np.array([1.0, 1.15, 1.66]) / 1500
HEADER_BYTES = 12
FILE_BYTES = HEADER_BYTES + 3 * 8 * int(np.prod(SHAPE))
BRIGHTEST = 65000.0  # per steradian: it must fit a half float


def read_merl(path: Path) -> Floats:
    """(*SHAPE, 3), per steradian. What was not measured is 0. An error tells only the cause."""
    with path.open("rb") as file:
        data = file.read(FILE_BYTES + 1)
    if len(data) < HEADER_BYTES or tuple(np.frombuffer(data, "<i4", 3)) != SHAPE:
        raise PenumbraError("it is not a MERL file, which starts with the sizes 90, 90 and 180")
    if len(data) != FILE_BYTES:
        found = f"is cut short, at {len(data):,} of" if len(data) < FILE_BYTES else "goes on past a MERL file's"
        raise PenumbraError(f"it {found} {FILE_BYTES:,} bytes")
    values = np.frombuffer(data, "<f8", offset=HEADER_BYTES).reshape(3, *SHAPE)
    if damaged := np.count_nonzero(~np.isfinite(values)):
        raise PenumbraError(f"{damaged:,} of its values are not finite numbers")
    if values.max() <= 0:
        raise PenumbraError("none of its values is above zero")
    return np.asarray(np.clip(np.moveaxis(values, 0, -1) * CHANNEL_SCALES, 0, BRIGHTEST), dtype=np.float32)
