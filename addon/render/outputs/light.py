"""Passes that hold one effect's share of the light on the opaque surfaces."""

from ...device import LIGHT_COST, Texture
from .. import pipeline
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from ..geometry.measured import measured_tables
from ..lights.table import light_table
from ..passes.ao import ambient_occlusion, measure_occlusion
from ..passes.gbuffer import gbuffer, uses_classic_model
from ..passes.light_culling import lamps
from ..passes.lighting import direct_light
from .output import Output


def light_output(frame: Frame, light: Texture, *, channel: int = -1, is_diffuse: bool = False) -> Texture:
    """Light, or one channel of it; black on the background. Diffuse light is multiplied by its colour."""
    surfaces, result = gbuffer(frame).bindings, frame.texture()
    reads, params = {**surfaces.inputs, "light": light}, {"channel": channel, "is_diffuse": is_diffuse}
    frame.graph.draw("render passes", "outputs/light.frag.glsl", reads, {"result": result}, params, surfaces.defines)
    return result


def _indirect_light(frame: Frame) -> Texture:
    return light_output(frame, pipeline.scene_light(frame).diffuse, is_diffuse=True)


def _reflections(frame: Frame) -> Texture:
    return light_output(frame, pipeline.scene_light(frame).specular)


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
    unshadowed |= measured_tables(frame)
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
