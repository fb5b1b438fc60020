"""Shader nodes without a specular lobe."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import translates
from . import common


@translates("BsdfDiffuse")
def diffuse(node: Node, weight: str) -> None:
    if not node.is_always("Roughness", 0):
        node.need(Feature.ROUGH_DIFFUSE)
    node.builder.emit(f"add_diffuse(surface, {weight} * {node.inputs('Color', 'Roughness')}, {common.normal(node)});")


@translates("Emission", "Background")
def emission(node: Node, weight: str) -> None:
    node.need(Feature.EMISSION)
    node.builder.emit(f"surface.emission += {weight} * {node.input('Color')} * {node.input('Strength')};")


@translates("BsdfTransparent")
def transparent(node: Node, weight: str) -> None:
    is_clear = not node.is_linked("Color") and tuple(node.socket("Color").default_value)[:3] == (1, 1, 1)
    mixes = [Node(node.builder, each) for each in node.builder.tree.nodes if each.bl_idname.endswith("Shader")]
    is_cut_out = is_clear and all("Mix" in mix.blender.bl_idname and common.is_binary(mix, 0) for mix in mixes)
    node.need(Feature.CUT_OUT if is_cut_out else Feature.CUT_OUT | Feature.BLENDED)
    if node.is_linked("Color") or len(set(node.socket("Color").default_value[:3])) > 1:
        node.need(Feature.TINTING)
    node.builder.emit(f"surface.transparency += {weight} * max({node.input('Color')}, 0.0);")


@translates("BsdfTranslucent")
def translucent(node: Node, weight: str) -> None:
    node.need(Feature.TRANSLUCENCY)
    node.builder.emit(f"add_translucent(surface, {weight} * {node.input('Color')}, {common.normal(node)});")


@translates("BsdfSheen", differences="Ashikhmin is drawn as Microfiber")
def sheen(node: Node, weight: str) -> None:
    node.need(Feature.SHEEN)
    arguments = f"{node.inputs('Color', 'Roughness')}, {common.normal(node)}, {node.point}.incoming"
    node.builder.emit(f"add_sheen(surface, vec3({weight}), {arguments});")


@translates("Holdout")
def holdout(node: Node, weight: str) -> None:
    node.builder.emit(f"surface.holdout += {weight};")
