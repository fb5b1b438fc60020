"""What toon and lines share: the page that they draw on, and attributes of the meshes as images."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...device import Texture
from ...scene.materials import Attribute, Feature, Material
from ...scene.wireframe import ISLAND
from ..core.bindings import Bindings
from ..core.constants import constant_texture
from ..core.frame import Frame
from ..geometry.meshes import MeshPass
from ..passes.gbuffer import SEE_THROUGH, add_camera_pass, camera_bindings, coverage

REFERENCE_SIDE = 1080
_SHAPING = SEE_THROUGH | Feature.CUT_OUT | Feature.DISPLACEMENT


@dataclass(frozen=True)
class Sheet:
    """The whole frame, of which the image may be a part."""

    size: Floats  # in the image's pixels
    corner: Floats  # where the image starts in it

    @classmethod
    def of(cls, frame: Frame) -> "Sheet":
        window = np.array(frame.optics.lens.frame_from_uv or frame.optics.window_from_uv)
        size = np.array(frame.size) / window[:2]
        return cls(size, size * window[2:])

    @property
    def shorter_side(self) -> float:
        return float(self.size.min())

    def pixels(self, at_1080p: float) -> float:
        return at_1080p * self.shorter_side / REFERENCE_SIDE


def constant(frame: Frame, value: float) -> Texture:
    """One texel, for an input that this frame has no use for."""
    return constant_texture(frame, value=value)


def attribute_image(frame: Frame, name: str, attribute: Attribute, alpha_threshold: float) -> Texture:
    """See toon/attribute.frag.glsl."""
    result, shader = frame.texture("RGBA32F"), "toon/attribute.frag.glsl"
    bindings_of, reads = camera_bindings(frame, coverage(alpha_threshold))
    mesh_pass = MeshPass(shader, {"result": result}, bindings_of, _is_plain, shader, attribute)
    add_camera_pass(frame, name, mesh_pass, reads, result.clear)
    return result


def island_image(frame: Frame, name: str, depth: Texture, alpha_threshold: float) -> Texture:
    """See lines/islands.frag.glsl. `depth` is the G-buffer's."""
    result, shader = frame.texture("RG32F"), "lines/islands.frag.glsl"
    bindings_of, reads = camera_bindings(frame, coverage(alpha_threshold) | Bindings({"seen_depth": depth}))
    mesh_pass = MeshPass(shader, {"island": result}, bindings_of, _is_plain, shader, ISLAND, only_loose_parts=True)
    add_camera_pass(frame, name, mesh_pass, reads, result.clear)
    return result


def _is_plain(material: Material) -> bool:
    return not (material.features & _SHAPING or material.culls_back_faces)
