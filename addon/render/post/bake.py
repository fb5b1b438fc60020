"""The grade as a table."""

import numpy as np

from ...arrays import Floats
from ...device import Texture, TexturePool
from ...formats.color_spaces import linear_from_srgb, srgb_from_linear
from ...formats.lut import neutral_cube
from ...settings.post import Grade, PostSettings
from ..core.graph import FrameGraph
from . import chain
from .film import Film
from .plate import Plate


def graded_cube(settings: Grade, size: int) -> Floats:
    """A cube of [blue, green, red] that does what the grade does, from sRGB values to sRGB values."""
    light = linear_from_srgb(neutral_cube(size)).reshape(size * size, size, 3)
    image = Texture.from_array(np.dstack([light, np.ones(light.shape[:2])]))
    graph = FrameGraph(TexturePool())
    result = chain.add(graph, Plate(image, Film((size, size * size))), PostSettings(grade=settings))
    graph.execute([result])
    return srgb_from_linear(result.read()[..., :3]).reshape(size, size, size, 3)
