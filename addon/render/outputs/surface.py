"""Passes that come straight from the G-buffer."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...device import Texture
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene, table_texture
from ..passes.gbuffer import first_surfaces
from .output import Output


def of_first_surfaces(define: str, frame: Frame) -> Texture:
    surfaces, result = first_surfaces(frame).bindings, frame.texture("RGBA32F")
    indices = np.array([material.pass_index for material in frame.scene.geometry.materials], dtype=np.float32)
    reads = {
        **surfaces.inputs,
        "instances": gpu_scene(frame).instances,
        "material_indices": table_texture(indices[:, None, None], 256, "R32F"),
    }
    params = dict(zip(("mist_start", "mist_depth", "mist_exponent"), frame.scene.film.mist, strict=True))
    frame.graph.draw(
        "render passes", "outputs/surface.frag.glsl", reads, {"result": result}, params, {**surfaces.defines, define: 1}
    )
    return result


def _of(define: str) -> Callable[[Frame], Texture]:
    return partial(of_first_surfaces, define)


OUTPUTS = (
    Output("Depth", "Z", "VALUE", _of("DEPTH"), "use_pass_z", "Distance along the camera's axis", is_averaged=False),
    Output("Mist", "Z", "VALUE", _of("MIST"), "use_pass_mist", "Distance, shaped by the world's mist settings"),
    Output(
        "Position",
        "XYZ",
        "VECTOR",
        _of("POSITION"),
        "use_pass_position",
        "Where each pixel's surface is, in world space",
        is_averaged=False,
    ),
    Output("Normal", "XYZ", "VECTOR", _of("NORMAL"), "use_pass_normal", "The shading normal, in world space"),
    Output(
        "Object Index",
        "X",
        "VALUE",
        _of("OBJECT_INDEX"),
        "use_pass_object_index",
        "The object's pass index",
        is_averaged=False,
    ),
    Output(
        "Material Index",
        "X",
        "VALUE",
        _of("MATERIAL_INDEX"),
        "use_pass_material_index",
        "The material's pass index",
        is_averaged=False,
    ),
    Output("Roughness", "X", "VALUE", _of("ROUGHNESS"), "penumbra.roughness", "The surface's roughness"),
)
