"""How far a gather must search: the longest blur that can reach each tile of an image."""

import math

from ...device import Texture, Uniform
from ..core.graph import FrameGraph

MAX_TILES_REACHED = 12


def neighbour_max(
    graph: FrameGraph, name: str, vectors: Texture, limit: float, directed: bool, margin: float = 1.0
) -> tuple[Texture, int]:
    """The tiles, and their side in texels. Vectors are at most `limit` long, and reach `margin` times that."""
    tile = max(8, math.ceil(limit * margin / MAX_TILES_REACHED))
    size = tuple(math.ceil(side / tile) for side in vectors.size)
    own, spread = graph.texture(size, "RG16F"), graph.texture(size, "RG16F")
    params: dict[str, Uniform] = {"tile": tile, "reach": math.ceil(limit * margin / tile), "margin": float(margin)}
    graph.draw(name, "post/tile_max.frag.glsl", {"source": vectors}, {"result": own}, params)
    defines = {"DIRECTED": 1} if directed else {}
    graph.draw(name, "post/tile_spread.frag.glsl", {"tiles": own}, {"result": spread}, params, defines)
    return spread, tile
