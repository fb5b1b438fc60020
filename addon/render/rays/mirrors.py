"""Reflections that the screen could not give, traced."""

from ...device import Texture
from ..bvh.tables import is_tracing
from ..core.frame import Frame
from .paths import RayBuffer, trace_paths


def traces_mirrors(frame: Frame) -> bool:
    return is_tracing(frame) and any(material.may_mirror for material in frame.scene.geometry.materials)


def add_traced(frame: Frame, specular_radiance: Texture, missed: RayBuffer, shares: Texture, emission: bool) -> Texture:
    """`specular_radiance` and `shares` are the outputs of ssr/trace.frag.glsl."""
    traced = trace_paths(
        frame, "traced reflections", missed, frame.settings.rays.depth, emission=emission, sky_in_alpha=True
    )
    result = frame.graph.texture(specular_radiance.size)
    reads = {"specular_radiance": specular_radiance, "shares": shares, "traced": traced}
    frame.graph.draw("traced reflections", "rays/merge.frag.glsl", reads, {"result": result})
    return result
