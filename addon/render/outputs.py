"""The render passes, under Blender's names and in Cycles' conventions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from ..device import Texture
from ..scene.materials import Attribute, Material
from . import pipeline
from .albedo import albedo_table
from .bindings import Bindings
from .frame import Frame
from .gpu_scene import gpu_scene, table_texture
from .meshes import MeshPass
from .passes.gbuffer import add_camera_pass, camera_bindings, coverage, first_surfaces, gbuffer
from .passes.occlusion import ambient_occlusion, measure_occlusion
from .passes.sky import background


@dataclass(frozen=True)
class Output:
    name: str
    channels: str  # one letter for each
    kind: Literal["COLOR", "VALUE", "VECTOR"]
    build: Callable[[Frame], Texture]
    switch: str = ""  # the view layer's property that asks for it, as a path
    is_averaged: bool = True  # otherwise it is taken once, at the pixels' centres
    divisor: str = ""  # an output that it is divided by once both are averaged
    attribute: Attribute | None = None  # what meshes need for it


def _from_surface(define: str, frame: Frame) -> Texture:
    surfaces, result = first_surfaces(frame).bindings, frame.texture("RGBA32F")
    indices = np.array([material.pass_index for material in frame.scene.geometry.materials], dtype=np.float32)
    reads = {
        **surfaces.inputs,
        "instances": gpu_scene(frame).instances,
        "albedo_table": albedo_table(frame),
        "material_indices": table_texture(indices[:, None, None], 256, "R32F"),
    }
    params = dict(zip(("mist_start", "mist_depth", "mist_exponent"), frame.scene.film.mist, strict=True))
    frame.graph.draw("render passes", "outputs/surface.glsl", reads, {"result": result}, params, {**surfaces.defines, define: 1})
    return result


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
    black = frame.memory.get("black", None, lambda: Texture.from_array(np.zeros((1, 1, 4))))
    reads = {**surfaces.inputs, "added": added, "more": more or black, "removed": removed or black}
    params = {"channel": channel, "is_diffuse": is_diffuse, "is_environment": is_environment}
    frame.graph.draw("render passes", "outputs/light.glsl", reads, {"result": result}, params, surfaces.defines)
    return result


def _diffuse_direct(frame: Frame) -> Texture:
    return light_output(frame, pipeline.lamp_light(frame).diffuse, pipeline.ambient_light(frame).diffuse, is_diffuse=True)


def _glossy_direct(frame: Frame) -> Texture:
    return light_output(frame, pipeline.lamp_light(frame).specular, pipeline.ambient_light(frame).specular)


def _environment(frame: Frame) -> Texture:
    return light_output(frame, background(frame), is_environment=True)


def _shadow(frame: Frame) -> Texture:
    return light_output(frame, pipeline.lamp_light(frame).diffuse, channel=3)


def _occlusion(frame: Frame) -> Texture:
    """As the effect's settings ask, if they name a distance; otherwise at the world's distance, as in Cycles."""
    if frame.settings.ao.distance > 0:
        return light_output(frame, ambient_occlusion(frame), channel=0)
    return light_output(frame, measure_occlusion(frame, frame.scene.film.occlusion_distance), channel=0)


def _drawn(aov: str | None, frame: Frame) -> Texture:
    """A shader AOV, or the UV map for None."""
    result = frame.texture("RGBA32F")
    bindings_of, reads = camera_bindings(frame, coverage(frame.scene.film.alpha_threshold))

    def with_number(material: Material) -> Bindings:
        number = -1 if aov is None else material.aovs.index(aov) + 1 if aov in material.aovs else 0
        return bindings_of(material) | Bindings(defines={"AOV": number})

    attribute = Attribute("uv") if aov is None else None
    mesh_pass = MeshPass("outputs/mesh.glsl", {"result": result}, with_number, attribute=attribute)
    add_camera_pass(frame, "render passes", mesh_pass, reads, result.clear)
    return result


def aov_output(name: str, is_color: bool) -> Output:
    if is_color:
        return Output(name, "RGBA", "COLOR", partial(_drawn, name))
    return Output(name, "X", "VALUE", partial(_drawn, name))


COMBINED = Output("Combined", "RGBA", "COLOR", pipeline.combined)

OUTPUTS = {
    output.name: output
    for output in (
        COMBINED,
        Output("Depth", "Z", "VALUE", partial(_from_surface, "DEPTH"), "use_pass_z", is_averaged=False),
        Output("Mist", "Z", "VALUE", partial(_from_surface, "MIST"), "use_pass_mist"),
        Output("Position", "XYZ", "VECTOR", partial(_from_surface, "POSITION"), "use_pass_position", is_averaged=False),
        Output("Normal", "XYZ", "VECTOR", partial(_from_surface, "NORMAL"), "use_pass_normal"),
        Output("UV", "UVA", "VECTOR", partial(_drawn, None), "use_pass_uv", attribute=Attribute("uv")),
        Output("Object Index", "X", "VALUE", partial(_from_surface, "OBJECT_INDEX"), "use_pass_object_index", False),
        Output("Material Index", "X", "VALUE", partial(_from_surface, "MATERIAL_INDEX"), "use_pass_material_index", False),
        Output("Diffuse Color", "RGB", "COLOR", partial(_from_surface, "DIFFUSE_COLOR"), "use_pass_diffuse_color"),
        Output("Diffuse Direct", "RGB", "COLOR", _diffuse_direct, "use_pass_diffuse_direct", divisor="Diffuse Color"),
        Output("Glossy Color", "RGB", "COLOR", partial(_from_surface, "GLOSSY_COLOR"), "use_pass_glossy_color"),
        Output("Glossy Direct", "RGB", "COLOR", _glossy_direct, "use_pass_glossy_direct", divisor="Glossy Color"),
        Output("Emission", "RGB", "COLOR", partial(_from_surface, "EMITTED"), "use_pass_emit"),
        Output("Environment", "RGB", "COLOR", _environment, "use_pass_environment"),
        Output("Shadow", "RGB", "COLOR", _shadow, "use_pass_shadow"),
        Output("Ambient Occlusion", "RGB", "COLOR", _occlusion, "use_pass_ambient_occlusion"),
    )
}
