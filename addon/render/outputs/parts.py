"""The passes that add up to Combined: each colour times its direct and indirect light, emission, the world and fog."""

from collections.abc import Callable, Mapping
from functools import partial

from ...device import Texture
from ...scene.materials import Feature
from .. import pipeline
from ..core.cache import Context
from ..core.constants import constant_texture
from ..core.frame import Frame
from ..geometry.ggx_albedo import albedo_table
from ..geometry.gpu_scene import gpu_scene
from ..lights.sky import background
from ..optics import blurred
from ..passes.gbuffer import SEE_THROUGH, gbuffer, scene_features
from ..passes.lighting import SurfaceLight
from ..transparency.parts import Part, part_block, stack_part
from ..volumes.fog import fog
from .output import Output

NAME = "render passes"


def _opaque_part(frame: Frame, part: Part, is_direct: bool) -> Texture:
    surfaces, result, found = gbuffer(frame).bindings, frame.texture(), fog(frame)
    black, white = (constant_texture(frame, value=value) for value in (0, 1))
    if part == Part.FOG and found:
        return found.light
    reads = {
        **surfaces.inputs,
        "part": part_block(frame, part, is_direct),
        "instances": gpu_scene(frame).instances,
        "albedo_table": albedo_table(frame),
        "background": background(frame) if part == Part.ENVIRONMENT else black,
        "fog_transmittance": found.transmittance if found and part < Part.DIFFUSE_COLOR else white,
    }
    terms = pipeline.light_terms(frame, is_direct) if part <= Part.SPECULAR else [(1, SurfaceLight(black, black, None))]
    for index, (gain, light) in enumerate(terms):
        inputs = reads | {"light_diffuse": black, "light_specular": black, "light_transmitted": black}
        frame.graph.draw(
            NAME,
            "outputs/part.frag.glsl",
            inputs | light.named("light"),
            {"result": result},
            {"gain": float(gain)},
            surfaces.defines,
            "ADDITIVE_PREMULT" if index else "NONE",
        )
    return result


def whole_part(frame: Frame, part: Part, is_direct: bool = False) -> Texture:
    """Of all that the camera sees, before the lens and the shutter blur it."""
    if part == Part.REFLECTION and Feature.REFRACTION not in scene_features(frame):
        part = Part.SPECULAR
    if (key := (whole_part, part, is_direct)) not in frame.built:
        if scene_features(frame) & SEE_THROUGH:
            pipeline.combined(frame)
        frame.built[key] = stack_part(frame, _opaque_part(frame, part, is_direct), part, is_direct)
    found: Texture = frame.built[key]
    return found


def _less(frame: Frame, whole: Texture, removed: Texture) -> Texture:
    result = frame.texture()
    frame.graph.draw(NAME, "outputs/difference.frag.glsl", {"whole": whole, "removed": removed}, {"result": result})
    return result


def _lobe_light(frame: Frame, lobe: str, is_direct: bool) -> Texture:
    """Its direct light, or all of it."""
    if lobe == "Diffuse":
        return whole_part(frame, Part.DIFFUSE, is_direct)
    reflected = whole_part(frame, Part.REFLECTION, is_direct)
    return reflected if lobe == "Glossy" else _less(frame, whole_part(frame, Part.SPECULAR, is_direct), reflected)


def _light(lobe: str, is_direct: bool, frame: Frame) -> Texture:
    direct = _lobe_light(frame, lobe, True)
    return blurred(frame, direct if is_direct else _less(frame, _lobe_light(frame, lobe, False), direct))


def _of(part: Part) -> Callable[[Frame], Texture]:
    return lambda frame: blurred(frame, whole_part(frame, part))


def _lobe_outputs(lobe: str, color: Part, tooltips: tuple[str, str, str], *bounce_sections: str) -> list[Output]:
    switch = f"use_pass_{lobe.lower()}"
    lights = [
        Output(
            f"{lobe} {kind}",
            "RGB",
            "COLOR",
            partial(_light, lobe, kind == "Direct"),
            f"{switch}_{kind.lower()}",
            tooltip,
            divisor=f"{lobe} Color",
            sections=sections,
            is_noisy=True,
        )
        for kind, tooltip, sections in (
            ("Direct", tooltips[0], ("shadows",)),
            ("Indirect", tooltips[1], bounce_sections),
        )
    ]
    return [*lights, Output(f"{lobe} Color", "RGB", "COLOR", _of(color), f"{switch}_color", tooltips[2])]


_DIFFUSE = (
    "Diffuse light from lamps, emitters and the world",
    "Diffuse light that has bounced, before the surface's color",
    "The surface's matte color, without any light",
)
_GLOSSY = (
    "Reflections of lamps, emitters and the world",
    "Reflections of lit surfaces, before the surface's color",
    "The color of the surface's reflections",
)
_TRANSMISSION = (
    "Lamps, emitters and the world, seen through one surface of glass",
    "All else that is seen through glass, before the glass's color",
    "The share of light that glass lets through",
)
OUTPUTS = (
    *_lobe_outputs("Diffuse", Part.DIFFUSE_COLOR, _DIFFUSE, "gi"),
    *_lobe_outputs("Glossy", Part.GLOSSY_COLOR, _GLOSSY, "gi", "reflections"),
    *_lobe_outputs("Transmission", Part.TRANSMISSION_COLOR, _TRANSMISSION, "rays"),
    Output("Emission", "RGB", "COLOR", _of(Part.EMISSION), "use_pass_emit", "Light that surfaces emit"),
    Output(
        "Environment",
        "RGB",
        "COLOR",
        _of(Part.ENVIRONMENT),
        "use_pass_environment",
        "The world, where the camera sees it",
    ),
)
VOLUME_DIRECT = Output("Volume Direct", "RGB", "COLOR", _of(Part.FOG), "cycles.use_pass_volume_direct")
_LIGHTS = [each.name for each in OUTPUTS if each.divisor]


def balanced(
    context: Context, noisy: Mapping[str, Texture], clean: Mapping[str, Texture], has_glass: bool
) -> dict[str, Texture]:
    """Denoised light passes that add up to the denoised Combined again. It takes all that hold any light."""
    if not clean.keys() >= {"Combined", *(name for name in _LIGHTS if has_glass or "Transmission" not in name)}:
        return {}
    black, graph = constant_texture(context, value=0), context.graph
    reads = {"noisy_combined": noisy["Combined"], "clean_combined": clean["Combined"]}
    for index, name in enumerate(_LIGHTS):
        reads |= {f"noisy{index}": noisy.get(name, black), f"clean{index}": clean.get(name, black)}
    results = {name: graph.texture(clean[name].size, "RGBA32F") for name in _LIGHTS if name in clean}
    for name, result in results.items():
        graph.draw(NAME, "outputs/balance.frag.glsl", reads | {"own": clean[name]}, {"result": result})
    return results
