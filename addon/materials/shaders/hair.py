"""The hair nodes. In a world or a light they add nothing."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import translates


def _fibre(node: Node, tangent: str = "vec3(0.0)") -> str:
    node.include("hair.glsl")
    node.need(Feature.HAIR)
    return f"fibre_at({node.point}, {node.attribute('strand_shape')}, {tangent})"


def _variation(node: Node, amount: str) -> str:
    """A factor that differs from strand to strand."""
    if node.is_always(amount, 0):
        return "1.0"
    random = node.input("Random") if node.is_linked("Random") else f"{node.attribute('strand')}.w"
    return node.let("float", f"1.0 + (2.0 * {random} - 1.0) * clamp01({node.input(amount)})")


@translates("BsdfHair", differences="On a mesh, hair runs along the object's Z axis unless Tangent is linked")
def hair(node: Node, weight: str) -> None:
    if node.builder.domain != "material":
        return
    fibre = _fibre(node, node.input("Tangent", "vec3(0.0)"))
    transmits = node.constant(node.blender.component == "Transmission")
    inputs = node.inputs("Color", "Offset", "RoughnessU", "RoughnessV")
    node.builder.emit(f"add_hair(surface, {fibre}, {weight} * {inputs}, {transmits});")


@translates(
    "BsdfHairPrincipled",
    differences="Huang is drawn with Chiang's lobes, which come out lighter, and without Aspect Ratio. "
    "On a mesh, hair runs along the object's Z axis",
)
def principled_hair(node: Node, weight: str) -> None:
    if node.builder.domain != "material":
        return
    fibre, is_chiang = _fibre(node), node.blender.model == "CHIANG"
    variation = _variation(node, "Random Roughness")
    roughness = node.let("float", f"{node.input('Roughness')} * {variation}")
    radial = node.let("float", f"{node.input('Radial Roughness')} * {variation}") if is_chiang else roughness
    match node.blender.parametrization:
        case "COLOR":
            absorption = f"absorption_of_color({node.input('Color')}, {radial})"
        case "ABSORPTION":
            absorption = node.input("Absorption Coefficient")
        case _:
            melanin = f"{node.input('Melanin')} * {_variation(node, 'Random Color')}"
            absorption = f"absorption_of_melanin({melanin}, {node.input('Melanin Redness')})"
            absorption += f" + absorption_of_color({node.input('Tint')}, {radial})"
    cuticle = node.inputs("IOR", "Offset")
    if is_chiang:
        finish = f"{roughness}, {radial}, {node.input('Coat')}, {cuticle}"
        node.builder.emit(f"add_principled_hair(surface, {fibre}, vec3({weight}), {absorption}, {finish});")
    else:
        lobes = f"{weight} * vec3({node.inputs('R lobe', 'TT lobe', 'TRT lobe')})"
        node.builder.emit(f"add_huang_hair(surface, {fibre}, {lobes}, {absorption}, {roughness}, {cuticle});")
