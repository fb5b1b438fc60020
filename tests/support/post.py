"""Runs the post chain on arrays: linear RGB or RGBA, top row first."""

import numpy as np
import PyOpenColorIO as ocio

from penumbra.addon import device
from penumbra.addon.device import Texture, TexturePool
from penumbra.addon.render.core.graph import FrameGraph
from penumbra.addon.render.post import chain
from penumbra.addon.render.post.film import Film
from penumbra.addon.render.post.plate import Plate
from penumbra.addon.settings.overrides import replaced
from penumbra.addon.settings.post import PostSettings


def settings(**values):
    """`bloom__size=0.1` sets bloom.size, and turns bloom on."""
    result = PostSettings()
    for key, value in values.items():
        section, name = key.split("__")
        if section != "tone":
            result = replaced(result, f"{section}.enabled", True)
        result = replaced(result, f"{section}.{name}", value)
    return result


def texture(pixels):
    pixels = np.atleast_3d(pixels)
    filled = np.dstack([pixels, np.ones((*pixels.shape[:2], 4 - pixels.shape[2]))])
    return Texture.from_array(filled[::-1])


def picture(pixels, **details):
    """`details` are Plate's fields; arrays among them are uploaded."""
    device.ensure_context()
    uploaded = {name: texture(value) if isinstance(value, np.ndarray) else value for name, value in details.items()}
    return Plate(texture(pixels), **{"film": Film(pixels.shape[1::-1]), **uploaded})


def post(pixels, **values):
    """The chain's result, with as many channels as `pixels`. Names with `__` are settings; others go to `picture`."""
    source = picture(pixels, **{key: value for key, value in values.items() if "__" not in key})
    graph = FrameGraph(TexturePool())
    result = chain.add(graph, source, settings(**{key: value for key, value in values.items() if "__" in key}))
    graph.execute([result])
    return result.read()[::-1, :, : pixels.shape[2]]


def encode(linear):
    return np.where(linear < 0.0031308, linear * 12.92, 1.055 * np.abs(linear) ** (1 / 2.4) - 0.055)


def decode(values):
    return np.where(values < 0.04045, values / 12.92, (np.abs(values + 0.055) / 1.055) ** 2.4)


def known_grade(values):
    """A smooth grade of sRGB values that mixes the channels and lifts black."""
    mixed = values @ np.array([[0.8, 0.1, 0.0], [0.15, 0.8, 0.2], [0.05, 0.1, 0.7]])
    return (0.03, 0.02, 0.06) + 0.9 * (0.5 * mixed + 0.5 * mixed**2 * (3 - 2 * mixed))


def ocio_apply(colors, *transforms):
    result = np.array(colors, np.float32, order="C")
    processor = ocio.GetCurrentConfig().getProcessor(ocio.GroupTransform(list(transforms)))
    processor.getOptimizedCPUProcessor(ocio.OPTIMIZATION_LOSSLESS).applyRGB(result)
    return result
