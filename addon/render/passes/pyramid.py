"""Ever smaller copies of an image in one texture, for lib/pyramid.glsl. Textures made from Python have no mipmaps."""

from functools import partial

from ... import device
from ...device import Texture
from ..graph import FrameGraph

LEVELS = 7


def pyramid(graph: FrameGraph, name: str, image: Texture) -> Texture:
    levels = [image]
    for _ in range(LEVELS):
        levels.append(graph.texture(tuple(-(-side // 2) for side in levels[-1].size)))
        graph.draw(name, "film/halve.glsl", {"image": levels[-2]}, {"color": levels[-1]})
    (width, height), column = levels[1].size, levels[2:]
    atlas = graph.texture((width + column[0].size[0], max(height, sum(level.size[1] for level in column))))
    graph.add(name, [], [atlas], atlas.clear)  # filtering reads the gaps, with a weight of zero that NaN would survive
    x = y = 0
    for level in levels[1:]:
        region = (x, y, level.size[0], level.size[1])
        copy = partial(device.fullscreen, "film/copy.glsl", {"image": level}, {"color": atlas}, region=region)
        graph.add(name, [level], [atlas], copy)
        x, y = (width, 0) if x == 0 else (x, y + level.size[1])
    return atlas
