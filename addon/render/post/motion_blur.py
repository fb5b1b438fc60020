"""Motion blur from one sharp image and its velocity."""

from ...device import Texture, Uniform
from ...settings.post import MotionBlur
from ..core.graph import FrameGraph
from .plate import Plate
from .tiles import neighbour_max

NAME = "motion blur"


def add(graph: FrameGraph, plate: Plate, settings: MotionBlur) -> Texture:
    if not (settings.enabled and plate.velocity and plate.depth):
        return plate.color
    limit = settings.max_size / 2 / min(plate.film.pixel)
    motion, result = graph.texture(plate.film.size), graph.texture(plate.film.size, plate.color.format)
    reads = {"velocity": plate.velocity, "depth": plate.depth}
    params: dict[str, Uniform] = {"limit": limit, "shutter": plate.shutter}
    defines = {"ANTI_ALIASED": 1} if plate.is_anti_aliased else {}
    graph.draw(NAME, "motion_blur/prepare.frag.glsl", reads, {"result": motion}, params, defines)
    tiles, tile = neighbour_max(graph, NAME, motion, limit, directed=True)
    reads = {"image": plate.color, "motion": motion, "tiles": tiles}
    graph.draw(NAME, "motion_blur/gather.frag.glsl", reads, {"result": result}, {"tile": tile})
    return result
