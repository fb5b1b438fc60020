"""Passes that run on only a part of the image. A mask is a depth buffer, so the early depth test skips the rest."""

from collections.abc import Mapping

from ... import device
from ...device import Defines, Inputs, Source, Texture
from ..core.frame import Frame


def add_mask(frame: Frame, name: str, shader: str, reads: Inputs) -> Texture:
    """`shader` writes a depth of 0 where passes are to run, and 1 elsewhere."""
    mask = frame.texture("DEPTH_COMPONENT32F")

    def run() -> None:
        with device.target({}, mask, depth_test="ALWAYS"):
            device.cover(Source(shader, writes_depth=True), reads, {})

    frame.graph.add(name, reads.values(), [mask], run)
    return mask


def add_masked(
    frame: Frame,
    name: str,
    shader: str,
    mask: Texture | None,
    reads: Inputs,
    writes: Mapping[str, tuple[Texture, tuple[float, ...]]],
    defines: Defines | None = None,
) -> None:
    """Each of `writes` comes with the value that it has outside of the mask."""
    outputs = {key: texture for key, (texture, _) in writes.items()}

    def run() -> None:
        for texture, outside in writes.values() if mask else ():
            texture.clear(*outside)
        with device.target(outputs, mask, depth_test="GREATER", depth_write=False):
            device.cover(shader, reads, outputs, defines)

    frame.graph.add(name, [*reads.values(), *filter(None, [mask])], outputs.values(), run)
