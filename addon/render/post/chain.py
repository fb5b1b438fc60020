"""The order of the camera and film effects, which is the order in which light meets them."""

import numpy as np

from ...device import Texture
from ...settings.post import PostSettings
from ..graph import FrameGraph
from . import aberration, bloom, flare, grade, grain, lut, tone, vignette
from .develop import Stage, develop
from .glow import Glow
from .picture import Picture


def add(graph: FrameGraph, picture: Picture, settings: PostSettings) -> Texture:
    """Add the passes of the effects that are on, and return their result: the picture's own texture if none is."""
    gain = Texture.from_array(
        np.full((1, 1, 1), 2**settings.exposure.stops if settings.exposure.enabled else 1), "R32F"
    )
    glow = Glow(graph, picture.film)
    bloom.add(graph, picture, gain, glow, settings.bloom)
    flare.add(graph, picture, gain, glow, settings.flare)
    return develop(
        graph,
        picture,
        aberration.stage(settings.aberration, picture.film),
        exposing=(
            Stage("exposure/exposure.glsl", {"gain": gain}) if settings.exposure.enabled else None,
            glow.stage(),
            vignette.stage(settings.vignette),
            grain.stage(settings.grain, picture.film, picture.frame),
        ),
        finishing=(tone.stage(settings.tone), grade.stage(settings.grade), lut.stage(settings.grade)),
    )
