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


@translates(
    "SubsurfaceScattering",
    differences="Lamps' light is blurred over the visible surface, with Burley's profile for every method; "
    "none passes through from behind",
)
def subsurface(node: Node, weight: str) -> None:
    node.need(Feature.SUBSURFACE)
    radius = common.profile_width(node, "Color", "Radius", "Scale", node.blender.falloff)
    node.builder.emit(f"add_subsurface(surface, {weight} * {node.input('Color')}, {radius}, {common.normal(node)});")


@translates("BsdfSheen", differences="Ashikhmin is drawn as Microfiber")
def sheen(node: Node, weight: str) -> None:
    node.need(Feature.SHEEN)
    arguments = f"{node.inputs('Color', 'Roughness')}, {common.normal(node)}, {node.point}.incoming"
    node.builder.emit(f"add_sheen(surface, vec3({weight}), {arguments});")


@translates("Holdout")
def holdout(node: Node, weight: str) -> None:
    node.builder.emit(f"surface.holdout += {weight};")


@translates("BsdfHair", differences="Drawn as a diffuse surface of its colour")
def hair(node: Node, weight: str) -> None:
    node.builder.emit(f"add_diffuse(surface, {weight} * {node.input('Color')}, 0.0, {node.point}.normal);")


@translates(
    "BsdfHairPrincipled", differences="Drawn as a glossy diffuse surface of the colour that the hair would have"
)
def principled_hair(node: Node, weight: str) -> None:
    """Chiang et al. 2016, "A Practical and Controllable Hair and Fur Model", relates absorption to colour."""
    match node.blender.parametrization:
        case "COLOR":
            color = node.input("Color")
        case "ABSORPTION":
            color = f"exp(-5.5 * sqrt(max({node.input('Absorption Coefficient')}, 0.0)))"
        case _:
            amount = f"-log(max(1.0 - {node.input('Melanin')}, 1e-4))"
            pigment = f"mix(vec3(0.506, 0.841, 1.653), vec3(0.343, 0.733, 1.924), {node.input('Melanin Redness')})"
            color = f"{node.input('Tint')} * exp(-5.5 * sqrt({amount} * {pigment}))"
    common.count_lobe(node)
    facing, eye = f"{node.point}.normal", f"{node.point}.incoming"
    lobe = f"dielectric_lobe({node.input('IOR')}, vec3(1.0), {node.input('Roughness')}, {facing}, {eye}, true)"
    node.builder.emit(f"add_diffuse(surface, {weight} * {color}, 0.0, {facing});")
    node.builder.emit(f"add_lobe(surface, scaled({lobe}, vec3({weight})), 0.0, vec3(0.0), {eye});")
