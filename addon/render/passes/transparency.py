"""Blended and refracting surfaces: peeled into layers from the front, then lit and stacked from the back."""

from dataclasses import dataclass

from ... import device
from ...device import Block, Texture
from ...scene.materials import Feature, Material
from ..bindings import Bindings
from ..frame import Frame
from ..meshes import MeshPass, camera_draw_list, draw_meshes
from ..style.looks import forward_toon
from .gbuffer import (
    BACKGROUND_DEPTH,
    SEE_THROUGH,
    add_camera_pass,
    camera_bindings,
    forward_light,
    gbuffer,
    scene_features,
)
from .pyramid import pyramid


@dataclass(frozen=True)
class _Layer:
    surfaces: Texture  # see transparency/peel.glsl
    z_buffer: Texture


def add_transparency(frame: Frame, opaque: Texture) -> Texture:
    if not scene_features(frame) & SEE_THROUGH:
        return opaque
    layers: list[_Layer] = []
    for _ in range(frame.settings.transparency.layers):
        layers.append(_peel(frame, layers[-1] if layers else None))
    has_glass = Feature.REFRACTION in scene_features(frame)
    blurred = pyramid(frame.graph, "refraction pyramid", opaque) if has_glass else opaque
    shared = forward_light(frame) | Bindings({"opaque_pyramid": blurred})

    rest, color = frame.texture(), frame.texture()
    frame.graph.add("transparent layers", [], [rest], rest.clear)
    _shade(frame, rest, shared | _neighbours(frame, layers[-1], None, opaque, is_rest=True), None)
    frame.graph.draw("transparent layers", "transparency/rest.glsl", {"rest": rest, "opaque": opaque}, {"color": color})
    for nearer, layer, farther in reversed(list(zip([None, *layers], layers, [*layers[1:], None], strict=False))):
        behind, color = color, frame.texture()
        frame.graph.draw("transparent layers", "film/copy.glsl", {"image": behind}, {"color": color})
        _shade(frame, color, shared | _neighbours(frame, nearer, farther, behind), layer.z_buffer)
    return color


def _neighbours(
    frame: Frame,
    nearer: _Layer | None,
    farther: _Layer | None = None,
    behind: Texture | None = None,
    is_rest: bool = False,
) -> Bindings:
    """All layers bind the same names, so that they share one shader; the G-buffer's depth fills the gaps."""
    surfaces = gbuffer(frame)
    params = Block({"is_first": nearer is None, "is_rest": is_rest, "exit_steps": 8, "march_steps": 28})
    inputs = {
        "params": params,
        "nearer_layer": nearer.surfaces if nearer else surfaces.depth,
        "farther_layer": farther.surfaces if farther else surfaces.depth,
        "behind_layer": behind or surfaces.depth,
    }
    return surfaces.shapes | Bindings(inputs)  # type: ignore[arg-type]


def _mesh_pass(frame: Frame, fragment: str, outputs: dict[str, Texture], always: Bindings) -> tuple[MeshPass, Bindings]:
    bindings_of, reads = camera_bindings(frame, always)

    def if_see_through(material: Material) -> Bindings | None:
        if not material.features & SEE_THROUGH:
            return None
        bindings = bindings_of(material)
        return bindings | forward_toon(frame, material) if "HAS_LIGHTS" in always.defines else bindings

    return MeshPass(fragment, outputs, if_see_through), reads


def _peel(frame: Frame, nearer: _Layer | None) -> _Layer:
    surfaces = frame.texture("RGBA32F")
    mesh_pass, reads = _mesh_pass(frame, "transparency/peel.glsl", {"out_layer": surfaces}, _neighbours(frame, nearer))
    z_buffer = add_camera_pass(
        frame, "depth peeling", mesh_pass, reads, lambda: surfaces.clear(BACKGROUND_DEPTH, 0, 0, 0)
    )
    return _Layer(surfaces, z_buffer)


def _shade(frame: Frame, color: Texture, bindings: Bindings, z_buffer: Texture | None) -> None:
    """Light the fragments at the depths of `z_buffer`; without one, add up all that the layers left."""
    mesh_pass, reads = _mesh_pass(frame, "transparency/forward.glsl", {"out_color": color}, bindings)
    blend = "NONE" if z_buffer else "ADDITIVE_PREMULT"

    def run() -> None:
        with device.target(mesh_pass.outputs, z_buffer, blend=blend, depth_test="EQUAL", depth_write=False):
            draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)

    frame.graph.add("transparent layers", [*reads.inputs.values(), *filter(None, [z_buffer])], [color], run)
