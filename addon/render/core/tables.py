"""Lists kept in textures, for lib/table.glsl, and what else the caches share."""

from collections.abc import Mapping

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Outputs, Rows, Texture, Uniform
from .bindings import Bindings

WIDTH = 2048


def table(count: int, format: str = "RGBA16F") -> Texture:
    return Texture((min(max(count, 1), WIDTH), max(-(-count // WIDTH), 1)), format)


def rows(values: Floats | list[list[float]], count: int) -> Rows:
    """Padded to `count`, so that lists of any length share one shader."""
    padded = np.zeros((count, 4))
    padded[: len(values)] = values
    return Rows(padded)


def with_params(bindings: Bindings, params: Mapping[str, Uniform]) -> Bindings:
    return Bindings({**bindings.inputs, "params": Block.shared(params)}, bindings.defines, bindings.includes)


def fill(shader: str, bindings: Bindings, outputs: Outputs, cost: float = 0) -> None:
    """Run a fragment shader now, for each entry of `outputs`."""
    device.fullscreen(shader, bindings.inputs, outputs, bindings.defines, cost=cost)


def barrier() -> None:
    """After a draw that writes to images. Blender puts a memory barrier only after a dispatch."""
    device.compute("lib/barrier.comp.glsl", {}, (1, 1, 1))


def store(shader: str, bindings: Bindings, count: int) -> None:
    """Run a fragment shader that writes to images now, at least `count` times."""
    fill(shader, bindings, {"unused": table(count, "R8")})
    barrier()
