"""Passes that hold the ink lines and the cel light. They are there whether or not the picture shows either."""

from ...device import Texture
from ...scene.wireframe import ISLAND
from .. import pipeline
from ..core.frame import Frame
from ..style.lines import ink
from ..style.toon import cel_light
from .output import Output


def _cel_light(frame: Frame) -> Texture:
    return cel_light(frame, lambda: pipeline.ambient_light(frame).diffuse)


OUTPUTS = (
    Output(
        "Lines",
        "RGBA",
        "COLOR",
        ink,
        "penumbra.lines",
        "Ink lines alone, to lay over a picture with Alpha Over",
        attribute=ISLAND,
        sections=("lines",),
    ),
    Output(
        "Cel Light",
        "RGB",
        "COLOR",
        _cel_light,
        "penumbra.cel_light",
        "Light in the toon's bands and colors, to multiply with Diffuse Color",
        sections=("toon",),
        neutral=1.0,
    ),
)
