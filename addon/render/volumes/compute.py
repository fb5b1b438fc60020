"""Compute passes over grids."""

from collections.abc import Mapping

from ... import device
from ...device import Block, Image, Texture, Uniform
from ..core.bindings import Bindings
from ..core.cache import Context


def add_compute(
    context: Context,
    name: str,
    shader: str,
    reads: Bindings,
    writes: dict[str, Texture],
    params: Mapping[str, Uniform] | None = None,
    cost: float = 0,
    by_column: bool = False,
) -> None:
    """Run volumes/`shader` for each cell of `writes`, or for each column.

    With a `cost` for each cell, it runs on a few slices at a time, and must add params.first_slice to its own.
    """
    width, height, depth = next(iter(writes.values())).size

    def run() -> None:
        for part in device.parts(1 if by_column else depth, width * height * cost):
            block = Block.shared({**(params or {}), "first_slice": part.start})
            inputs = {**reads.inputs, **{key: Image(each) for key, each in writes.items()}, "params": block}
            device.compute(f"volumes/{shader}.comp.glsl", inputs, (width, height, len(part)), reads.defines, (8, 8, 1))

    context.graph.add(name, reads.inputs.values(), writes.values(), run)
