"""Images that are rendered in tiles: how many it takes, and the whole picture that they make."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..device import Texture, limits
from ..errors import PenumbraError
from ..render import tiling
from ..render.core.graph import Footprint
from ..render.outputs import COMBINED, Output
from ..render.post import chain
from ..render.renderer import Picture, Renderer, post_outputs
from ..render.tiling import Size, Tile
from ..settings import Settings
from .timeline import Moment

TRIAL_SIDE = 256
# An image that fits even with every effect on, on any GPU, needs no trial.
MOST_PIXEL_BYTES, OUTPUT_PIXEL_BYTES, SAFE_SIDE = 850, 32, 4096
UNSEEN_SHARE = 0.15  # of the limit: caches that no pass of the trial touches, or that are larger in a whole tile
LEAST_SHARE = 0.25  # of the limit: what tiles get, however much the scene itself takes


def may_need_tiles(size: Size, outputs: int, settings: Settings) -> bool:
    most_bytes = size[0] * size[1] * (MOST_PIXEL_BYTES + outputs * OUTPUT_PIXEL_BYTES)
    return most_bytes > settings.sampling.memory_limit * 1e6 or max(size) > SAFE_SIDE


def plan_tiles(
    renderer: Renderer, size: Size, trial: Picture, moments: tuple[Moment, Moment], settings: Settings
) -> list[Tile]:
    """Renders one sample of `trial`, a small part of the image, to learn what a pixel takes.

    `moments` are that of the sample and that of the frame.
    """
    if max(size) > (largest := limits().texture_size) and not chain.is_idle(settings):
        raise PenumbraError(
            f"The image is {size[0]} x {size[1]}; with camera and film effects, this GPU takes {largest} a side"
        )
    sampled, present = moments
    footprint = renderer.footprint = Footprint()
    try:
        still = None if sampled is present else (present.scene, present.camera)
        renderer.add_sample(trial, sampled.scene, sampled.camera, settings, still)
    finally:
        renderer.footprint = None
    needed = footprint.transient.total() + sum(mean.bytes for mean in trial.means.values())
    limit, kept = settings.sampling.memory_limit * 1e6, sum(each.bytes for each in footprint.persistent)
    room = max(limit * (1 - UNSEEN_SHARE) - kept, limit * LEAST_SHARE)
    return tiling.split(size, room / needed * trial.size[0] * trial.size[1], largest)


class Mosaic:
    """The finished tiles, in the computer's own memory."""

    def __init__(self, size: Size, outputs: Sequence[Output]) -> None:
        self._size = size
        self.images = {each: np.zeros((size[1], size[0], len(each.channels)), dtype=np.float32) for each in outputs}

    def add(self, tile: Tile, picture: Picture) -> None:
        for output, whole in self.images.items():
            tiling.paste(whole, tile, picture.read(output), output.is_averaged)

    def picture(self, settings: Settings) -> Picture:
        """Of all that the camera and film effects need, which must see the whole image."""
        picture = Picture(self._size, 1, [COMBINED, *post_outputs(settings)])
        picture.means = {each.name: _uploaded(self.images[each]) for each in picture.outputs}
        return picture


def _uploaded(pixels: Floats) -> Texture:
    return Texture.from_array(pixels, "RGBA32F" if pixels.shape[2] == 4 else "R32F")
