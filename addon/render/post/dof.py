"""Depth of field from one sharp image and its depth."""

import math

from ...device import Block, Inputs, Texture
from ...settings.post import DepthOfField
from ..graph import FrameGraph
from .picture import Defocus, Picture
from .tiles import longest_reaching

NAME = "depth of field"


def thin_lens(aperture_radius: float, focus_distance: float, focal_scale: float) -> Defocus:
    """`focal_scale` is the focal length over the film's longer side. As in Cycles, focusing does not zoom."""
    return Defocus(aperture_radius * focal_scale / focus_distance, inverse=-aperture_radius * focal_scale)


def add(graph: FrameGraph, picture: Picture, settings: DepthOfField) -> Texture:
    if not (settings.enabled and picture.defocus and picture.depth):
        return picture.color
    film, defocus = picture.film, picture.defocus
    limit = settings.max_size / 2 / film.pixel[1]
    stretch = 1 / (picture.aperture.ratio * film.pixel_aspect)
    lens = Block(
        {
            "defocus": tuple(term / film.pixel[1] for term in (defocus.constant, defocus.inverse, defocus.linear)),
            "limit": limit,
            "blades": picture.aperture.uniform,
            "area": picture.aperture.area,
            "stretch": (stretch, 1.0),
        }
    )
    full: Inputs = {"image": picture.color, "depth": picture.depth, "lens": lens}
    half = tuple(math.ceil(side / 2) for side in film.size)

    def textures(**formats: str) -> dict[str, Texture]:
        return {name: graph.texture(half, format) for name, format in formats.items()}

    small, outline = textures(small_color="RGBA16F", small_blur="R16F"), textures(outline="R16F")
    graph.draw(NAME, "dof/reduce.frag.glsl", full, small | outline)
    tiles, tile = longest_reaching(graph, NAME, outline["outline"], limit / 2, False, margin=1.25 * max(stretch, 1))
    layers = textures(own="RGBA16F", front="RGBA16F", front_cover="RG16F")
    defines = {"BLADES": 1} if picture.aperture.blades >= 3 else {}
    graph.draw(NAME, "dof/gather.frag.glsl", {**small, "tiles": tiles, "lens": lens}, layers, {"tile": tile}, defines)
    filled = textures(layer="RGBA16F", kept="RG16F")
    graph.draw(NAME, "dof/fill.frag.glsl", {**layers, "small_blur": small["small_blur"], "lens": lens}, filled)
    result = graph.texture(film.size, picture.color.format)
    defines = {"ANTI_ALIASED": 1} if picture.is_anti_aliased else {}
    graph.draw(NAME, "dof/resolve.frag.glsl", {**full, **filled}, {"result": result}, defines=defines)
    return result
