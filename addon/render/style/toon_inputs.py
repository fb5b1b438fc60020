"""What Toon nodes say about each pixel: a G-buffer of their own, which only scenes with such a node have."""

from ...scene.materials import Feature, Material
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..geometry.meshes import MeshPass
from ..passes.gbuffer import (
    OPAQUE_ONLY,
    GBuffer,
    add_camera_pass,
    camera_bindings,
    coverage,
    first_surfaces,
    gbuffer,
    scene_features,
)


@once_per_frame
def toon_inputs(frame: Frame) -> Bindings:
    """Of the opaque surfaces, for toon/inputs.glsl."""
    return _fill(frame, gbuffer(frame), OPAQUE_ONLY)


def first_toon_inputs(frame: Frame) -> Bindings:
    """Of first_surfaces()."""
    surfaces = first_surfaces(frame)
    return (
        toon_inputs(frame) if surfaces is gbuffer(frame) else _fill(frame, surfaces, frame.scene.film.alpha_threshold)
    )


def _fill(frame: Frame, surfaces: GBuffer, alpha_threshold: float) -> Bindings:
    if Feature.TOON_NODE not in scene_features(frame):
        return Bindings()
    targets = {part: frame.texture("RGBA32UI") for part in ("colors", "shading", "details")}
    bindings_of, reads = camera_bindings(frame, coverage(alpha_threshold) | surfaces.shapes)

    def with_node(material: Material) -> Bindings | None:
        return bindings_of(material) if Feature.TOON_NODE in material.features else None

    def clear() -> None:
        for each in targets.values():
            each.clear()

    mesh_pass = MeshPass("toon/fill_inputs.frag.glsl", {f"out_{part}": it for part, it in targets.items()}, with_node)
    add_camera_pass(frame, "toon inputs", mesh_pass, reads, clear)
    return Bindings({f"toon_{part}": each for part, each in targets.items()}, {"TOON_INPUTS": 1})
