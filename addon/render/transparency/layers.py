"""Blended and refracting surfaces: peeled into layers from the front, then lit and stacked from the back."""

from dataclasses import dataclass

from ... import device
from ...device import Block, Texture
from ...scene.materials import Feature, Material
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.pyramid import pyramid
from ..geometry.meshes import MeshPass, camera_draw_list, draw_meshes
from ..lights.table import light_table
from ..passes.gbuffer import BACKGROUND_DEPTH, SEE_THROUGH, camera_bindings, forward_light, gbuffer, scene_features
from ..style.looks import forward_toon
from ..volumes.froxels import froxels
from .glass import traced_glass


@dataclass
class _Layer:
    surfaces: Texture  # see transparency/peel.frag.glsl
    z_buffer: Texture
    is_empty: bool = False  # once it has been drawn, if the frame can afford to look


def add_transparency(frame: Frame, opaque: Texture) -> Texture:
    if not scene_features(frame) & SEE_THROUGH:
        return opaque
    glass = traced_glass(frame)
    layers: list[_Layer] = []
    for _ in range(frame.settings.transparency.layers):
        layers.append(_peel(frame, layers[-1] if layers else None, glass))
    shared = forward_light(frame) | glass
    if Feature.REFRACTION in scene_features(frame) and "TRACED_GLASS" not in shared.defines:
        shared |= Bindings({"opaque_pyramid": pyramid(frame.graph, "refraction pyramid", opaque)})
    if grid := froxels(frame):
        shared |= grid.bindings(with_lamps=True)

    rest, color = frame.texture(), frame.texture()
    frame.graph.add("transparent layers", [], [rest], rest.clear)
    _shade(frame, rest, shared | _neighbours(frame, layers[-1], None, opaque, is_rest=True), layers[-1], is_rest=True)
    frame.graph.draw(
        "transparent layers", "transparency/rest.frag.glsl", {"rest": rest, "opaque": opaque}, {"color": color}
    )
    for nearer, layer, farther in reversed(list(zip([None, *layers], layers, [*layers[1:], None], strict=False))):
        behind, color = color, frame.texture()
        frame.graph.draw("transparent layers", "film/copy.frag.glsl", {"image": behind}, {"color": color})
        _shade(frame, color, shared | _neighbours(frame, nearer, farther, behind), layer)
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
    params = Block.shared({"is_first": nearer is None, "is_rest": is_rest, "exit_steps": 8, "march_steps": 28})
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


def _peel(frame: Frame, nearer: _Layer | None, glass: Bindings) -> _Layer:
    layer = _Layer(frame.texture("RGBA32F"), frame.texture("DEPTH_COMPONENT32F"))
    outputs = {"out_layer": layer.surfaces}
    mesh_pass, reads = _mesh_pass(frame, "transparency/peel.frag.glsl", outputs, _neighbours(frame, nearer) | glass)
    # Most scenes fill only a layer or two. Finding that out stalls a real GPU, so a moving viewport does not.
    may_wait = not frame.sample.is_draft or device.limits().is_software

    def run() -> None:
        layer.surfaces.clear(BACKGROUND_DEPTH, 0, 0, 0)
        layer.is_empty = bool(nearer and nearer.is_empty)
        if not layer.is_empty:
            layer.z_buffer.clear(1.0)
            with device.target(outputs, layer.z_buffer):
                draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)
            layer.is_empty = may_wait and bool(layer.z_buffer.read().min() == 1)

    frame.graph.add("depth peeling", reads.inputs.values(), [layer.surfaces, layer.z_buffer], run)
    return layer


def _shade(frame: Frame, color: Texture, bindings: Bindings, layer: _Layer, is_rest: bool = False) -> None:
    """Light the fragments of a layer, or add up all that lie behind it."""
    mesh_pass, reads = _mesh_pass(frame, "transparency/forward.frag.glsl", {"out_color": color}, bindings)
    blend, test = ("ADDITIVE_PREMULT", "GREATER") if is_rest else ("NONE", "EQUAL")

    def run() -> None:
        if not layer.is_empty:
            with device.target(mesh_pass.outputs, layer.z_buffer, blend=blend, depth_test=test, depth_write=False):
                for _ in device.bands(frame.size, light_table(frame).per_pixel * device.LIGHT_COST):
                    draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)

    frame.graph.add("transparent layers", [*reads.inputs.values(), layer.z_buffer], [color], run)
