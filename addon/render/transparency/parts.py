"""Stacks one part of the transparent layers' light or colour, as add_transparency() stacks all of it."""

from enum import IntEnum

from ...device import Block, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..gi.lookup import has_bounces
from ..passes.ambient import Sources
from ..passes.gbuffer import SEE_THROUGH, scene_features
from ..path_tracing.integrator import trace_light
from .layers import TransparentLayer, neighbours, shade, transparent_layers


class Part(IntEnum):
    """As in outputs/parts.glsl."""

    DIFFUSE = 0
    REFLECTION = 1
    SPECULAR = 2  # reflection and refraction
    EMISSION = 3
    ENVIRONMENT = 4
    FOG = 5
    DIFFUSE_COLOR = 6
    GLOSSY_COLOR = 7
    TRANSMISSION_COLOR = 8
    ALBEDO = 9


def part_block(frame: Frame, part: Part, is_direct: bool) -> Block:
    """Without rays, a transparent surface cannot tell the world's light from bounced light."""
    has_ambient = not (is_direct and has_bounces(frame))
    return Block.shared({"kind": int(part), "is_direct": is_direct, "has_ambient": has_ambient})


def stack_part(frame: Frame, opaque: Texture, part: Part, is_direct: bool) -> Texture:
    """The frame's own transparency must have been added: refraction on the screen reads that image."""
    if not scene_features(frame) & SEE_THROUGH:
        return opaque
    layers, own = transparent_layers(frame), Bindings({"part": part_block(frame, part, is_direct)}, {"RENDER_PASS": 1})

    def of(layer: TransparentLayer, behind: Texture) -> Bindings:
        return own | Bindings({"behind_part": behind}) | _traced(frame, layer, part, is_direct)

    rest, color, last = frame.texture(), frame.texture(), layers[-1]
    frame.graph.add("render passes", [], [rest], rest.clear)
    shade(frame, rest, last.shading | neighbours(frame, last, None, opaque, True), last, True, of(last, opaque))
    frame.graph.draw("render passes", "transparency/rest.frag.glsl", {"rest": rest, "opaque": opaque}, {"color": color})
    for layer in reversed(layers):
        behind, color = color, frame.texture()
        frame.graph.draw("render passes", "film/copy.frag.glsl", {"image": behind}, {"color": color})
        shade(frame, color, layer.shading, layer, part=of(layer, behind))
    return color


def _traced(frame: Frame, layer: TransparentLayer, part: Part, is_direct: bool) -> Bindings:
    """With the same random numbers as the layer's whole light, so that what is left of that has no noise of its own."""
    refracts = part != Part.REFLECTION or Feature.REFRACTION not in scene_features(frame)
    if layer.gbuffer is None or (refracts and not is_direct):
        return Bindings()
    if (key := (_traced, id(layer), is_direct, refracts)) not in frame.built:
        sources, number = ~Sources.BOUNCE if is_direct else ~Sources(0), transparent_layers(frame).index(layer) + 1
        frame.built[key] = trace_light(
            frame, layer.gbuffer, sources, layer=number, is_empty=lambda: layer.is_empty, refracts=refracts
        )
    return Bindings(frame.built[key].light.named("traced"))
