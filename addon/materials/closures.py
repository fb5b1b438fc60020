"""Walks the shader sockets of a tree: Mix and Add Shader become weights, and each BSDF adds itself to `surface`."""

from collections import defaultdict
from graphlib import TopologicalSorter
from typing import Any

from ..scene.materials import Feature
from .node import Key, Node
from .registry import TRANSLATORS, translates
from .toon import add_toon_node
from .toon_sockets import is_toon_node


def add_closures(consumer: Node, key: Key) -> None:
    """Emit the shaders that feed one input of `consumer`."""
    weights: defaultdict[Any, list[str]] = defaultdict(list)

    def pass_on(node: Node, input_key: Key, weight: str) -> None:
        source = node.builder.source_of(node.socket(input_key))
        if source is not None and source.type == "SHADER":
            weights[source.node].append(weight)
        elif source is not None:
            node.need(Feature.EMISSION)
            node.builder.emit(f"surface.emission += {weight} * {node.color_from(source)};")

    pass_on(consumer, key, "1.0")
    # Consumers first, so that a shader used by several mixes is emitted once, with their weights summed.
    for blender in _consumers_first(consumer, list(weights)):
        if not weights[blender]:
            continue
        node = Node(consumer.builder, blender, consumer.point)
        weight = node.let("float", " + ".join(weights[blender]))
        if blender.bl_idname in ("ShaderNodeMixShader", "ShaderNodeAddShader"):
            for index, share in TRANSLATORS[blender.bl_idname].translate(node).items():
                pass_on(node, int(index), f"{weight} * {share}")
        elif blender.bl_idname in TRANSLATORS:
            TRANSLATORS[blender.bl_idname].translate(node, weight)
        elif is_toon_node(blender):
            add_toon_node(node, weight)
        else:
            _stand_in(node, weight)


def _consumers_first(consumer: Node, roots: list[Any]) -> list[Any]:
    order: TopologicalSorter[Any] = TopologicalSorter(dict.fromkeys(roots, ()))
    pending, seen = list(roots), set(roots)
    while pending:
        blender = pending.pop()
        for socket in blender.inputs:
            source = consumer.builder.source_of(socket)
            if source is not None and socket.type == source.type == "SHADER":
                order.add(source.node, blender)
                if source.node not in seen:
                    seen.add(source.node)
                    pending.append(source.node)
    return list(order.static_order())


def _stand_in(node: Node, weight: str) -> None:
    node.warn("not supported; it is drawn as a diffuse surface")
    color = node.input("Color") if "Color" in node.blender.inputs else "vec3(0.8)"
    node.builder.emit(f"add_diffuse(surface, {weight} * {color}, 0.0, {node.point}.normal);")


@translates("MixShader")
def mix_shader(node: Node) -> dict[str, str]:
    """The share of each shader input, by its index."""
    factor = node.let("float", f"clamp01({node.input(0)})")
    return {"1": f"(1.0 - {factor})", "2": factor}


@translates("AddShader")
def add_shader(_node: Node) -> dict[str, str]:
    return {"0": "1.0", "1": "1.0"}
