"""Passes that hold a part of the light on the opaque surfaces."""

from ...device import LIGHT_COST, Texture
from .. import pipeline
from ..core.bindings import Bindings
from ..core.constants import constant_texture
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from ..gi.lookup import has_bounces
from ..lights.sky import background
from ..lights.table import light_table
from ..passes.ao import ambient_occlusion, measure_occlusion
from ..passes.gbuffer import first_surfaces, gbuffer, uses_classic_model
from ..passes.light_culling import lamps
from ..passes.lighting import direct_light
from .output import Output


def light_output(
    frame: Frame,
    added: Texture,
    more: Texture | None = None,
    removed: Texture | None = None,
    *,
    channel: int = -1,
    is_diffuse: bool = False,
    is_environment: bool = False,
) -> Texture:
    """A sum of light, or one channel of it; black on the background. Diffuse light is multiplied by its colour."""
    surfaces, result = (first_surfaces if is_environment else gbuffer)(frame).bindings, frame.texture()
    black = constant_texture(frame, value=0)
    reads = {**surfaces.inputs, "added": added, "more": more or black, "removed": removed or black}
    params = {"channel": channel, "is_diffuse": is_diffuse, "is_environment": is_environment}
    frame.graph.draw("render passes", "outputs/light.frag.glsl", reads, {"result": result}, params, surfaces.defines)
    return result


def _diffuse_direct(frame: Frame) -> Texture:
    lit, ambient = pipeline.lamp_light(frame), pipeline.ambient_light(frame)
    bounced = pipeline.bounced_light(frame).diffuse if has_bounces(frame) else None
    return light_output(frame, lit.diffuse, ambient.diffuse, bounced, is_diffuse=True)


def _glossy_direct(frame: Frame) -> Texture:
    lit, ambient = pipeline.lamp_light(frame), pipeline.ambient_light(frame)
    bounced = pipeline.bounced_light(frame).specular if frame.settings.reflections.enabled else None
    return light_output(frame, lit.specular, ambient.specular, bounced)


def _diffuse_indirect(frame: Frame) -> Texture:
    return light_output(frame, pipeline.bounced_light(frame).diffuse, is_diffuse=True)


def _glossy_indirect(frame: Frame) -> Texture:
    return light_output(frame, pipeline.bounced_light(frame).specular)


def _indirect_light(frame: Frame) -> Texture:
    return light_output(frame, pipeline.scene_light(frame).diffuse, is_diffuse=True)


def _reflections(frame: Frame) -> Texture:
    return light_output(frame, pipeline.scene_light(frame).specular)


def _environment(frame: Frame) -> Texture:
    return light_output(frame, background(frame), is_environment=True)


def _shadow(frame: Frame) -> Texture:
    return light_output(frame, pipeline.lamp_light(frame).diffuse, channel=3)


def _cast_shadow(frame: Frame) -> Texture:
    reads = {
        "instances": gpu_scene(frame).instances,
        "shadowed_diffuse": direct_light(frame).diffuse,
        "ambient_diffuse": pipeline.ambient_light(frame).diffuse,
    }
    is_classic = any(map(uses_classic_model, frame.scene.geometry.materials))
    unshadowed = Bindings(reads, {"SUN_SHADOWS": False, "LOCAL_SHADOWS": False, "CLASSIC_MODELS": is_classic})
    inputs, defines, _ = gbuffer(frame).bindings | lamps(frame, gbuffer(frame).depth) | unshadowed
    result, cost = frame.texture(), light_table(frame).per_pixel * LIGHT_COST
    frame.graph.draw(
        "cast shadow", "outputs/cast_shadow.frag.glsl", inputs, {"result": result}, defines=defines, cost=cost
    )
    return result


def _occlusion(frame: Frame) -> Texture:
    """As the effect's settings ask, if they name a distance; otherwise at the world's distance, as in Cycles."""
    if frame.settings.ao.distance > 0:
        return light_output(frame, ambient_occlusion(frame), channel=0)
    return light_output(frame, measure_occlusion(frame, frame.scene.film.occlusion_distance), channel=0)


OUTPUTS = (
    Output(
        "Diffuse Direct",
        "RGB",
        "COLOR",
        _diffuse_direct,
        "use_pass_diffuse_direct",
        "Diffuse light from lamps, emitters and the world",
        divisor="Diffuse Color",
        sections=("shadows",),
        is_noisy=True,
    ),
    Output(
        "Glossy Direct",
        "RGB",
        "COLOR",
        _glossy_direct,
        "use_pass_glossy_direct",
        "Reflections of lamps, emitters and the world",
        divisor="Glossy Color",
        sections=("shadows",),
        is_noisy=True,
    ),
    Output(
        "Diffuse Indirect",
        "RGB",
        "COLOR",
        _diffuse_indirect,
        "use_pass_diffuse_indirect",
        "Diffuse light that has bounced, before the surface's color",
        divisor="Diffuse Color",
        sections=("gi",),
        is_noisy=True,
    ),
    Output(
        "Glossy Indirect",
        "RGB",
        "COLOR",
        _glossy_indirect,
        "use_pass_glossy_indirect",
        "Reflections of lit surfaces, before the surface's color",
        divisor="Glossy Color",
        sections=("gi", "reflections"),
        is_noisy=True,
    ),
    Output(
        "Indirect Light",
        "RGB",
        "COLOR",
        _indirect_light,
        "penumbra.indirect_light",
        "Diffuse light from other surfaces, reflected or emitted, as it is added to the image",
        sections=("gi",),
        is_noisy=True,
    ),
    Output(
        "Reflections",
        "RGB",
        "COLOR",
        _reflections,
        "penumbra.reflections",
        "Reflections of other surfaces, as they are added to the image",
        sections=("gi", "reflections"),
        is_noisy=True,
    ),
    Output("Environment", "RGB", "COLOR", _environment, "use_pass_environment", "The world, where the camera sees it"),
    Output(
        "Shadow",
        "RGB",
        "COLOR",
        _shadow,
        "use_pass_shadow",
        "The share of the lamps' light that arrives",
        sections=("shadows",),
        neutral=1.0,
    ),
    Output(
        "Cast Shadow",
        "RGB",
        "COLOR",
        _cast_shadow,
        "penumbra.cast_shadow",
        "The share of all light that the lamps' shadows leave. It is white elsewhere, so a picture can be multiplied",
        sections=("shadows",),
        neutral=1.0,
    ),
    Output(
        "Ambient Occlusion",
        "RGB",
        "COLOR",
        _occlusion,
        "use_pass_ambient_occlusion",
        "The share of ambient light that arrives",
        sections=("ao",),
        neutral=1.0,
    ),
)
