"""Motion blur from one sharp image and its velocity."""

from ...device import Texture
from ...settings.post import MotionBlur
from ..graph import FrameGraph
from .picture import Picture
from .tiles import longest_reaching

NAME = "motion blur"


def add(graph: FrameGraph, picture: Picture, settings: MotionBlur) -> Texture:
    if not (settings.enabled and picture.velocity and picture.depth):
        return picture.color
    limit = settings.max_size / 2 / min(picture.film.pixel)
    motion, result = graph.texture(picture.film.size), graph.texture(picture.film.size, picture.color.format)
    reads = {"velocity": picture.velocity, "depth": picture.depth}
    graph.draw(NAME, "motion_blur/prepare.frag.glsl", reads, {"result": motion}, {"limit": limit})
    tiles, tile = longest_reaching(graph, NAME, motion, limit, directed=True)
    reads = {"image": picture.color, "motion": motion, "tiles": tiles}
    graph.draw(NAME, "motion_blur/gather.frag.glsl", reads, {"result": result}, {"tile": tile})
    return result
