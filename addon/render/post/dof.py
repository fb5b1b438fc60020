"""Depth of field from one sharp image and its depth."""

import math
from dataclasses import astuple

from ...device import Block, Inputs, Texture, Uniform
from ...settings.post import DepthOfField
from ..core.graph import FrameGraph
from .plate import Defocus, Plate
from .tiles import neighbour_max

NAME = "depth of field"


def thin_lens(aperture_radius: float, focus_distance: float, focal_scale: float) -> Defocus:
    """`focal_scale` is the focal length over the film's longer side. As in Cycles, focusing does not zoom."""
    return Defocus(aperture_radius * focal_scale / focus_distance, inverse=-aperture_radius * focal_scale)


def add(graph: FrameGraph, plate: Plate, settings: DepthOfField) -> Texture:
    if not (settings.enabled and plate.defocus and plate.depth):
        return plate.color
    film, cell = plate.film, plate.cell
    limit = settings.max_size / 2 / film.pixel[1]
    stretch = 1 / (plate.aperture.ratio * film.pixel_aspect)
    # A cell counts as a small aperture of its own, which reaches a little farther than a round one.
    scale, extent = (cell.scale, cell.extent / cell.scale) if cell else (1.0, 1.0)
    values: dict[str, Uniform] = {
        "defocus": tuple(term * scale / film.pixel[1] for term in astuple(plate.defocus)),
        "limit": limit,
        "blades": plate.aperture.uniform,
        "area": plate.aperture.area,
        "stretch": (stretch, 1.0),
        "extent": extent,
        "is_cell": cell is not None,
    }
    if cell:
        values |= {"scale": scale, "reach": cell.reach, "angle": cell.angle, "middle": cell.centroid}
        values["jitter"] = plate.jitter
    lens = Block(values)
    full: Inputs = {"image": plate.color, "depth": plate.depth, "lens": lens}
    half = tuple(math.ceil(side / 2) for side in film.size)

    def textures(**formats: str) -> dict[str, Texture]:
        return {name: graph.texture(half, format) for name, format in formats.items()}

    small, outline = textures(small_color="RGBA16F", small_blur="R16F"), textures(outline="R16F")
    graph.draw(NAME, "dof/reduce.frag.glsl", full, small | outline)
    tiles, tile = neighbour_max(
        graph, NAME, outline["outline"], limit / 2, False, margin=1.25 * extent * max(stretch, 1)
    )
    layers = textures(own="RGBA16F", front="RGBA16F", front_cover="RG16F")
    defines = {"BLADES": int(plate.aperture.blades >= 3), "CELL": int(cell is not None)}
    graph.draw(NAME, "dof/gather.frag.glsl", {**small, "tiles": tiles, "lens": lens}, layers, {"tile": tile}, defines)
    filled = textures(layer="RGBA16F", kept="RG16F")
    graph.draw(NAME, "dof/fill.frag.glsl", {**layers, "small_blur": small["small_blur"], "lens": lens}, filled)
    result = graph.texture(film.size, plate.color.format)
    defines = {"ANTI_ALIASED": 1} if plate.is_anti_aliased else {}
    graph.draw(NAME, "dof/resolve.frag.glsl", {**full, **filled}, {"result": result}, defines=defines)
    return result
