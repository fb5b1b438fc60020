"""One texture for each material holds all of its ramps and curves, a row for each (glsl: values/table.glsl)."""

from collections.abc import Callable, Hashable

import numpy as np

from ...arrays import Floats
from ...device import Texture
from ..node import Node

STEPS = 256  # as in Cycles, so that a ramp's hard edges fall in the same place
PLACES = np.linspace(0.0, 1.0, STEPS + 1)


def uploaded(texels: Floats, layered: bool = False) -> Texture:
    texture = Texture.from_array(texels, layered=layered)
    texture.fingerprint = hash(texels.tobytes())
    return texture


def table_row(node: Node, key: Hashable, make: Callable[[], Floats]) -> str:
    """A sampler and a row, as arguments. `make` gives four numbers for each of PLACES, or several such rows."""
    node.include("values/table.glsl")
    rows: list[Floats] = node.builder.once("table", list)

    def append() -> int:
        new = make().reshape(-1, STEPS + 1, 4)
        rows.extend(new)
        return len(rows) - len(new)

    row = node.builder.once(("table", key), append)
    return f"{node.sampler('table', lambda: uploaded(np.array(rows)))}, {row}"
