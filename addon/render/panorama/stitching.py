"""Resamples the faces' passes into the panorama, which is kept in the computer's own memory."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Rows, Texture
from ...scene.camera import placed
from ..core.sampling import Sample
from ..outputs import COMBINED, OUTPUTS, Output, denoising
from ..outputs.cryptomatte import Cryptomatte, fill_pages
from ..outputs.motion import VECTOR
from ..passes.gbuffer import BACKGROUND_DEPTH
from .faces import FILTER_SHARE, REACH, Face, PanoramicImage

BLOCK_SIDE = 2048  # of the parts that are stitched at one time
TAPS = 32
FILTER_DEVIATION = 0.278  # the standard deviation of Blender's pixel filter at a size of 1


class Stitcher:
    def __init__(self, image: PanoramicImage, outputs: Sequence[Output], filter_size: float) -> None:
        self._image, self._deviation = image, filter_size * FILTER_DEVIATION
        width, height = image.size
        self.images = {each: np.zeros((height, width, len(each.channels)), dtype=np.float32) for each in outputs}
        self.images[COMBINED][..., 3] = 1  # beyond a fisheye's rim, Cycles leaves opaque black
        taps = [Sample(index, TAPS).pixel_offset(1 / FILTER_DEVIATION) for index in range(TAPS)]
        self._taps = Rows(np.pad(taps, ((0, 0), (0, 2))))

    def add(self, face: Face, passes: Mapping[Output, Floats]) -> None:
        left, bottom, right, top = face.region
        for output, whole in self.images.items():
            texture = _uploaded(output, _for_camera(output, face, passes[output]))
            for x, y in itertools.product(range(left, right, BLOCK_SIDE), range(bottom, top, BLOCK_SIDE)):
                part = whole[y : min(y + BLOCK_SIDE, top), x : min(x + BLOCK_SIDE, right)]
                inputs: device.Inputs = {
                    "image": texture,
                    "panorama": self._image.block,
                    "face": self._block(face, (float(x), float(y)), output),
                }
                part += _resampled(output, inputs, (part.shape[1], part.shape[0]))

    def _block(self, face: Face, corner: tuple[float, float], output: Output) -> Block:
        """What panorama/face.glsl reads."""
        return Block(
            {
                "view_from_face": placed(face.axes, np.zeros(3)),
                "corner": face.corner,
                "density": face.density,
                "reach": REACH,
                "block_corner": corner,
                "filter_variance": self._deviation**2,
                "own_variance": (self._deviation * FILTER_SHARE) ** 2,
                "outside": (0.0, 0.0, 0.0, float(output == COMBINED)),
                "taps": self._taps,
                "tap_count": TAPS,
            }
        )


def _for_camera(output: Output, face: Face, pixels: Floats) -> Floats:
    """Depth along the face's axis becomes distance, and the face's own space becomes the camera's."""
    if output == OUTPUTS["Depth"]:
        x, y = (
            (np.arange(side) + 0.5) / face.density + start for side, start in zip(face.size, face.corner, strict=True)
        )
        return np.where(pixels < BACKGROUND_DEPTH, pixels * np.sqrt(1 + x**2 + y[:, None] ** 2)[..., None], pixels)
    if output == denoising.NORMAL:
        return np.asarray((pixels * (1, 1, -1)) @ face.axes.T * (1, 1, -1))
    return pixels


def _uploaded(output: Output, pixels: Floats) -> Texture:
    if isinstance(output, Cryptomatte):
        return Texture.from_array(np.array(np.split(pixels, len(output.pass_names), axis=2)), layered=True)
    return Texture.from_array(np.pad(pixels, ((0, 0), (0, 0), (0, 4 - pixels.shape[2]))))


def _resampled(output: Output, inputs: device.Inputs, size: tuple[int, int]) -> Floats:
    if isinstance(output, Cryptomatte):
        result = Texture(size, "RGBA32F", output.pages)
        fill_pages("panorama/cryptomatte.frag.glsl", inputs, {}, result)
        return output.pixels(result)
    result = Texture(size, "RGBA32F")
    if output.is_averaged:
        device.fullscreen("panorama/filtered.frag.glsl", inputs, {"result": result})
    else:
        defines = {"MOTION": output == VECTOR}
        device.fullscreen("panorama/nearest.frag.glsl", inputs, {"result": result}, defines)
    return result.read()[..., : len(output.channels)]
