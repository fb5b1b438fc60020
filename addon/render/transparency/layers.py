"""Blended and refracting surfaces: peeled into layers from the front, then lit and stacked from the back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ... import device
from ...device import Block, Texture
from ...scene.materials import Feature, Material
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..core.pyramid import pyramid
from ..core.queries import is_blank
from ..denoising.denoiser import Guides
from ..geometry.meshes import MeshPass, camera_draw_list, draw_meshes
from ..lights.sky import sky
from ..lights.table import light_table
from ..passes.ambient import Sources
from ..passes.gbuffer import (
    BACKGROUND_DEPTH,
    SEE_THROUGH,
    GBuffer,
    as_gbuffer,
    blank_targets,
    camera_bindings,
    forward_light,
    gbuffer,
    scene_features,
)
from ..path_tracing.integrator import TracedLight, is_path_traced, trace_light
from ..style.looks import forward_toon, is_toon
from ..volumes.froxels import froxels
from .glass import traced_glass


@dataclass(eq=False)
class TransparentLayer:
    surfaces: Texture  # see transparency/peel.frag.glsl
    z_buffer: Texture
    is_empty: bool = False  # once it has been drawn, if the frame can afford to look
    gbuffer: GBuffer | None = None  # for path tracing
    traced: TracedLight | None = None
    shading: Bindings = Bindings()  # what it was laid over the image with


@once_per_frame
def _tracing(frame: Frame) -> Bindings:
    """How rays serve the layers: for all of their light, for the nearest glass, or not at all."""
    return sky(frame).bindings | Bindings(defines={"PATH_TRACED": 1}) if is_path_traced(frame) else traced_glass(frame)


@once_per_frame
def transparent_layers(frame: Frame) -> list[TransparentLayer]:
    """The nearest first."""
    layers: list[TransparentLayer] = []
    for number in range(1, frame.settings.transparency.layers + 1):
        layers.append(_peel(frame, layers[-1] if layers else None, number))
    return layers


def add_transparency(frame: Frame, opaque: Texture) -> Texture:
    if not scene_features(frame) & SEE_THROUGH:
        return opaque
    layers, shared = transparent_layers(frame), _tracing(frame)
    if Feature.REFRACTION in scene_features(frame) and not shared.defines:
        shared |= Bindings({"opaque_pyramid": pyramid(frame.graph, "refraction pyramid", opaque)})
    if grid := froxels(frame):
        shared |= grid.bindings(with_lamps=True)

    rest, color = frame.texture(), frame.texture()
    frame.graph.add("transparent layers", [], [rest], rest.clear)
    shade(frame, rest, shared | neighbours(frame, layers[-1], None, opaque, is_rest=True), layers[-1], is_rest=True)
    frame.graph.draw(
        "transparent layers", "transparency/rest.frag.glsl", {"rest": rest, "opaque": opaque}, {"color": color}
    )
    for nearer, layer, farther in reversed(list(zip([None, *layers], layers, [*layers[1:], None], strict=False))):
        behind, color = color, frame.texture()
        frame.graph.draw("transparent layers", "film/copy.frag.glsl", {"image": behind}, {"color": color})
        layer.shading = shared | neighbours(frame, nearer, farther, behind)
        shade(frame, color, layer.shading, layer)
    return color


def add_transparent_guides(frame: Frame, opaque: Guides) -> Guides:
    """The denoiser's guides, as add_transparency() stacks the light."""
    guides = opaque
    for layer in reversed(transparent_layers(frame)) if scene_features(frame) & SEE_THROUGH else ():
        assert layer.gbuffer and layer.traced
        behind, own, guides = guides, layer.traced.guides, Guides(frame.texture(), frame.texture())
        reads = {
            name: layer.gbuffer.bindings.inputs[name] for name in ("view", "gbuffer_depth", "gbuffer_transmission")
        }
        reads |= {"layer_albedo": own.albedo, "layer_normal": own.normal}
        reads |= {"behind_albedo": behind.albedo, "behind_normal": behind.normal}
        writes = {"out_albedo": guides.albedo, "out_normal": guides.normal}
        frame.graph.draw("transparent layers", "transparency/guides.frag.glsl", reads, writes)
    return guides


def neighbours(
    frame: Frame,
    nearer: TransparentLayer | None,
    farther: TransparentLayer | None = None,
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


def _see_through(material: Material, bindings_of: Callable[[Material], Bindings]) -> Bindings | None:
    return bindings_of(material) if material.features & SEE_THROUGH else None


def _peel(frame: Frame, nearer: TransparentLayer | None, number: int) -> TransparentLayer:
    targets, extras = {"depth": frame.texture("RGBA32F")}, Bindings()
    if is_path_traced(frame):
        targets, extras = blank_targets(frame, {"depth": "RGBA32F", "transmission": "RGBA32UI"})
    layer = TransparentLayer(targets["depth"], frame.texture("DEPTH_COMPONENT32F"))
    outputs = {f"out_{part}": each for part, each in targets.items()}
    bindings_of, reads = camera_bindings(frame, neighbours(frame, nearer) | _tracing(frame) | extras)
    mesh_pass = MeshPass("transparency/peel.frag.glsl", outputs, partial(_see_through, bindings_of=bindings_of))
    # Most scenes fill only a layer or two. Finding that out stalls a real GPU, so a moving viewport does not.
    may_wait = not frame.sample.is_draft or device.limits().is_software

    def run() -> None:
        layer.surfaces.clear(BACKGROUND_DEPTH, 0, 0, 0)
        layer.is_empty = bool(nearer and nearer.is_empty)
        if not layer.is_empty:
            layer.z_buffer.clear(1.0)
            with device.target(outputs, layer.z_buffer):
                draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)
            layer.is_empty = may_wait and is_blank(layer.z_buffer)

    frame.graph.add("depth peeling", reads.inputs.values(), [*targets.values(), layer.z_buffer], run)
    if is_path_traced(frame):
        layer.gbuffer = as_gbuffer(frame, targets | {"emission": layer.surfaces})  # the layer's own shader adds that
        layer.traced = trace_light(frame, layer.gbuffer, ~Sources(0), layer=number, is_empty=lambda: layer.is_empty)
    return layer


def shade(
    frame: Frame,
    color: Texture,
    bindings: Bindings,
    layer: TransparentLayer,
    is_rest: bool = False,
    part: Bindings | None = None,
) -> None:
    """Light the fragments of a layer, or add up all that lie behind it. For a `part`, see parts.py."""
    lit = bindings | Bindings(layer.traced.light.named("traced")) if layer.traced else bindings | forward_light(frame)
    realistic, reads = camera_bindings(frame, lit | part if part else lit)
    materials = [each for each in frame.scene.geometry.materials if each.features & SEE_THROUGH]
    toons = {each for each in materials if is_toon(frame, each) and not part}
    if toons:
        toon, reads = camera_bindings(frame, lit | forward_light(frame))

    def bindings_of(material: Material) -> Bindings:
        return toon(material) | forward_toon(frame, material) if material in toons else realistic(material)

    outputs = {"out_color": color}
    drawn, cost = partial(_see_through, bindings_of=bindings_of), light_table(frame).per_pixel * device.LIGHT_COST
    mesh_pass = MeshPass("transparency/forward.frag.glsl", outputs, drawn, cost=cost)
    blend, test = ("ADDITIVE_PREMULT", "GREATER") if is_rest else ("NONE", "EQUAL")

    def run() -> None:
        if not layer.is_empty:
            with device.target(mesh_pass.outputs, layer.z_buffer, blend=blend, depth_test=test, depth_write=False):
                draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)

    frame.graph.add("transparent layers", [*reads.inputs.values(), layer.z_buffer], [color], run)
