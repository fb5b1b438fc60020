"""The Thin Film inputs of the Principled, Metallic and Glass nodes."""

import numpy as np

from ...scene.materials import Feature
from ..colorimetry import rgb_from_xyz
from ..node import Node


def thin_film(node: Node) -> str:
    """A ThinFilm of material/thin_film.glsl."""
    if node.is_always("Thin Film Thickness", 0):
        return "no_film()"
    node.need(Feature.THIN_FILM)

    def matrix() -> str:
        columns = rgb_from_xyz(np.eye(3)) / rgb_from_xyz(np.ones(3))
        return f"mat3({', '.join(map(node.constant, columns))})"

    return f"make_ThinFilm({node.inputs('Thin Film Thickness', 'Thin Film IOR')}, {node.builder.once('film', matrix)})"
