"""One small image that collects the light of bloom, flares and trails, to be added to the picture at once."""

import numpy as np

from ...device import Texture
from ...settings.declaration import Color
from ...settings.post.glare import TEXELS
from ..core.graph import FrameGraph
from .develop import Stage
from .film import Film


class Glow:
    def __init__(self, graph: FrameGraph, film: Film) -> None:
        self._graph = graph
        self._film = film
        self._texture: Texture | None = None

    def add(self, name: str, light: Texture, strength: float, tint: Color, film: Film | None = None) -> None:
        """`film` says where `light` lies, if not where the picture does."""
        own, source = self._film, film or self._film
        blend = "NONE" if self._texture is None else "ADDITIVE_PREMULT"
        self._texture = self._texture or self._graph.texture(self._film.size_at(TEXELS), "RGBA32F")
        params = {
            "tint": np.multiply(tint, strength, dtype=float),
            "scale": np.divide(own.extent, source.extent),
            "offset": np.subtract(own.corner, source.corner) / source.extent,
        }
        self._graph.draw(name, "post/add.frag.glsl", {"source": light}, {"result": self._texture}, params, blend=blend)

    def stage(self) -> Stage | None:
        return Stage("post/glow.glsl", {"glow": self._texture}) if self._texture else None
