"""Passes that take a drawing of their own: the UV map and shader AOVs."""

from functools import partial

from ...device import Texture
from ...scene.materials import Attribute, Material
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.meshes import MeshPass
from ..passes.gbuffer import add_camera_pass, camera_bindings, coverage
from .output import Output

UV = Attribute("uv")


def _build(aov: str | None, frame: Frame) -> Texture:
    """A shader AOV, or the UV map for None."""
    result = frame.texture("RGBA32F")
    bindings_of, reads = camera_bindings(frame, coverage(frame.scene.film.alpha_threshold))

    def with_number(material: Material) -> Bindings:
        number = -1 if aov is None else material.aovs.index(aov) + 1 if aov in material.aovs else 0
        return bindings_of(material) | Bindings(defines={"AOV": number})

    mesh_pass = MeshPass(
        "outputs/mesh.frag.glsl", {"result": result}, with_number, attribute=UV if aov is None else None
    )
    add_camera_pass(frame, "render passes", mesh_pass, reads, result.clear)
    return result


def aov_output(name: str, is_color: bool) -> Output:
    build = partial(_build, name)
    return Output(name, "RGBA", "COLOR", build) if is_color else Output(name, "X", "VALUE", build)


OUTPUTS = (Output("UV", "UVA", "VECTOR", partial(_build, None), "use_pass_uv", "The active UV map", attribute=UV),)
