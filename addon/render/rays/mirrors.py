"""Reflections that the screen could not give, traced."""

from ...device import Texture
from ..bvh.tables import is_tracing
from ..core.frame import Frame
from .paths import Rays, follow


def traces_mirrors(frame: Frame) -> bool:
    return is_tracing(frame) and any(material.may_mirror for material in frame.scene.geometry.materials)


def add_traced(frame: Frame, around: Texture, missed: Rays, shares: Texture, emission: bool) -> Texture:
    """`around` and `shares` are the outputs of ssr/trace.frag.glsl."""
    traced = follow(
        frame, "traced reflections", missed, frame.settings.rays.depth, emission=emission, sky_in_alpha=True
    )
    result = frame.graph.texture(around.size)
    reads = {"around": around, "shares": shares, "traced": traced}
    frame.graph.draw("traced reflections", "rays/merge.frag.glsl", reads, {"result": result})
    return result
