"""Screen-space subsurface scattering."""

import dataclasses

from ...scene.materials import Feature
from ..core.frame import Frame
from .gbuffer import gbuffer, scene_features
from .lighting import SurfaceLight


def scatter_subsurface(frame: Frame, light: SurfaceLight) -> SurfaceLight:
    if Feature.SUBSURFACE not in scene_features(frame):
        return light
    surfaces, scattered = gbuffer(frame).bindings, frame.texture()
    frame.graph.draw(
        "subsurface",
        "subsurface/scatter.frag.glsl",
        {**surfaces.inputs, "diffuse_light": light.diffuse},
        {"scattered": scattered},
        {"taps": 48 if frame.sample.is_draft else 18},
        surfaces.defines,
    )
    return dataclasses.replace(light, diffuse=scattered)
