"""Ever smaller copies of an image in one texture, for lib/pyramid.glsl. Textures made from Python have no mipmaps."""

from ...device import Texture
from .graph import FrameGraph

LEVELS = 7


def pyramid(graph: FrameGraph, name: str, image: Texture) -> Texture:
    """A pass cannot read what it writes, so every other level is made apart, and a last pass lays out all of them."""
    sizes = [tuple(-(-side // (2 << level)) for side in image.size) for level in range(LEVELS)]
    made = {}
    for level in (0, 2, 4):
        finer, image = image, graph.texture(sizes[level])
        graph.draw(name, "pyramid/level.frag.glsl", {"image": finer}, {"color": image}, {"halvings": 2 if level else 1})
        made[f"level{level}"] = image
    (width, height), column = sizes[0], sizes[1:]
    atlas = graph.texture((width + column[0][0], max(height, sum(size[1] for size in column))))
    graph.draw(name, "pyramid/atlas.frag.glsl", made, {"color": atlas}, {"levels": LEVELS})
    return atlas
