"""The order of the passes, for the viewport and the final render alike."""

from ..device import Texture
from ..scene.materials import Feature
from .core.frame import Frame, once_per_frame
from .optics import blurred
from .passes.ambient import Ambient, Sources, ambient
from .passes.antialias import add_mlaa
from .passes.gbuffer import scene_features
from .passes.lighting import SurfaceLight, combine, direct_light
from .passes.subsurface import scatter_subsurface
from .style.lines import add_hidden_lines, add_lines
from .style.toon import add_toon
from .transparency.layers import add_transparency
from .volumes.fog import add_fog


@once_per_frame
def lamp_light(frame: Frame) -> SurfaceLight:
    return scatter_subsurface(frame, direct_light(frame))


@once_per_frame
def surroundings(frame: Frame) -> Ambient:
    return ambient(frame, lamp_light(frame), Sources.SKY | Sources.EMISSION)


@once_per_frame
def scene_light(frame: Frame) -> SurfaceLight:
    """The part of the ambient light that comes from other surfaces."""
    return ambient(frame, lamp_light(frame), Sources.EMISSION).light


@once_per_frame
def bounced_light(frame: Frame) -> SurfaceLight:
    """The part of that which they reflect, and do not emit."""
    if Feature.EMISSION in scene_features(frame):
        return ambient(frame, lamp_light(frame), Sources(0), ambient_light(frame)).light
    return scene_light(frame)


def ambient_light(frame: Frame) -> SurfaceLight:
    """From the sky, from emitters and from other surfaces."""
    return surroundings(frame).light


@once_per_frame
def combined(frame: Frame) -> Texture:
    """One sample of the image: linear light with premultiplied alpha."""
    color = add_toon(
        frame, lambda: combine(frame, lamp_light(frame), ambient_light(frame)), lambda: ambient_light(frame).diffuse
    )
    color = add_hidden_lines(frame, color)
    color = add_fog(frame, color)
    color = add_transparency(frame, color)
    inked = add_lines(frame, color)
    if (soft := blurred(frame, inked)) is not inked:
        return add_mlaa(frame, soft)
    return add_lines(frame, add_mlaa(frame, color))  # ink has smooth edges of its own
