"""What several shader nodes share."""

from ...scene.materials import Feature
from ..node import Key, Node

ROUGHEST_MIRROR = 0.4  # as in rays/shade.frag.glsl


def normal(node: Node, key: Key = "Normal") -> str:
    return node.input(key, f"{node.point}.normal")


def tangent(node: Node, amount: Key) -> str:
    """The direction of anisotropy. It asks for coordinates only if the node is anisotropic."""
    if node.is_always(amount, 0):
        return "vec3(0.0)"
    node.need(Feature.ANISOTROPY)
    node.include("specular.glsl")
    if node.is_linked("Tangent"):
        return node.input("Tangent")
    return f"default_tangent({node.point}, {node.attribute('generated')}.xyz)"


def count_lobe(node: Node) -> None:
    node.builder.specular_lobes += 1
    if node.builder.specular_lobes > 1:
        node.need(Feature.SECOND_LOBE)


def scatters_again(node: Node) -> str:
    return f"{node.constant(node.blender.distribution == 'MULTI_GGX')} > 0.0"


def need_transparency(node: Node, alpha: Key) -> None:
    """Alpha that can only be 0 or 1 is a cut-out, which needs no transparent layers."""
    node.need(Feature.CUT_OUT if is_binary(node, alpha) else Feature.CUT_OUT | Feature.BLENDED)


def is_binary(node: Node, key: Key) -> bool:
    source = node.builder.source_of(node.socket(key))
    if source is None:
        return node.socket(key).default_value in (0, 1)
    if source.name.startswith("Is ") or source.name == "Backfacing":
        return True
    if source.node.bl_idname != "ShaderNodeMath":
        return False
    math = Node(node.builder, source.node)
    if source.node.operation in ("MULTIPLY", "MINIMUM", "MAXIMUM") or (
        source.node.operation == "SUBTRACT" and math.is_always(0, 1)
    ):
        return is_binary(math, 0) and is_binary(math, 1)
    return source.node.operation in ("ROUND", "GREATER_THAN", "LESS_THAN", "COMPARE")


def may_mirror(node: Node) -> bool:
    """Whether a node may be a metal that is smooth enough to show an image."""
    kind = node.blender.bl_idname.removeprefix("ShaderNodeBsdf")
    if kind not in ("Anisotropic", "Metallic", "Principled") or (
        kind == "Principled" and node.is_always("Metallic", 0)
    ):
        return False
    return node.is_linked("Roughness") or node.socket("Roughness").default_value < ROUGHEST_MIRROR
