"""Subsurface scattering without rays: through thin parts by the shadow maps, then across the screen."""

import dataclasses

from ...device import LIGHT_COST
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from ..lights.table import light_table
from .gbuffer import gbuffer, scene_features
from .light_culling import lamps
from .lighting import SurfaceLight


def transmit_subsurface(frame: Frame, light: SurfaceLight) -> SurfaceLight:
    """Adds the lamps' light from behind."""
    if Feature.SUBSURFACE not in scene_features(frame) or not light_table(frame).lights:
        return light
    bindings, transmitted = gbuffer(frame).bindings | lamps(frame, gbuffer(frame).depth), frame.texture()
    bindings |= Bindings({"instances": gpu_scene(frame).instances, "diffuse_light": light.diffuse})
    frame.graph.draw(
        "subsurface",
        "subsurface/transmit.frag.glsl",
        bindings.inputs,
        {"transmitted": transmitted},
        {"taps": 8},
        bindings.defines,
        cost=light_table(frame).per_pixel * LIGHT_COST,
    )
    return dataclasses.replace(light, diffuse=transmitted)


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
