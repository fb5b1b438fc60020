"""One texture for each material holds its ramps, its curves and, in a large tree, most of its constants."""

import numpy as np

from ..arrays import Floats
from ..device import Texture

STEPS = 256  # as in Cycles, so that a ramp's hard edges fall in the same place; also in values/table.glsl
PLACES = np.linspace(0.0, 1.0, STEPS + 1)


def uploaded(texels: Floats) -> Texture:
    texture = Texture.from_array(texels)
    texture.fingerprint = hash(texels.tobytes())
    return texture


class Table:
    def __init__(self) -> None:
        self._rows: list[Floats] = []
        self._spare_texels: list[tuple[int, int]] = []

    def add_rows(self, texels: Floats) -> int:
        """Takes four numbers for each of PLACES, or several such rows. Returns the index of the first."""
        first = len(self._rows)
        self._rows.extend(texels.reshape(-1, len(PLACES), 4))
        return first

    def add_texel(self) -> tuple[int, int, Floats]:
        """Its column and row, and its four numbers to fill in."""
        if not self._spare_texels:
            row = self.add_rows(np.zeros((len(PLACES), 4)))
            self._spare_texels = [(column, row) for column in reversed(range(len(PLACES)))]
        column, row = self._spare_texels.pop()
        return column, row, self._rows[row][column]

    def texture(self) -> Texture:
        return uploaded(np.array(self._rows))
