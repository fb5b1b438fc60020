"""Shader nodes that mirror or refract."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import translates
from . import common
from .thin_film import thin_film

_ALL_GGX = "Every distribution is drawn as GGX"
_SEE_THROUGH = "A draft shows only what is on the screen, or else the world, with no lamps and no caustics"


def _add(node: Node, function: str, weight: str, colors: str) -> None:
    node.include("specular.glsl")
    common.count_lobe(node)
    frame = f"{common.normal(node)}, {common.tangent(node, 'Anisotropy')}"
    shape = f"{node.inputs('Roughness', 'Anisotropy', 'Rotation')}, {frame}"
    node.builder.emit(f"{function}(surface, {node.point}, {weight}, {colors}, {shape}, {common.scatters_again(node)});")


@translates("BsdfAnisotropic", differences=_ALL_GGX)
def glossy(node: Node, weight: str) -> None:
    _add(node, "add_glossy", weight, node.input("Color"))


@translates("BsdfMetallic", differences=f"{_ALL_GGX}. A physical conductor is fitted with the F82 model")
def metallic(node: Node, weight: str) -> None:
    if node.blender.fresnel_type == "F82":
        colors = node.inputs("Base Color", "Edge Tint")
        substrate = f"metal_substrate({colors})"
    else:
        index = node.inputs("IOR", "Extinction")
        colors = f"conductor_reflectance(1.0, {index}), conductor_edge_tint({index})"
        substrate = f"conductor_substrate({index})"
    _add(node, "add_metal", weight, f"{colors}, {thin_film(node)}, {substrate}")


@translates("BsdfGlass", differences=_SEE_THROUGH)
def glass(node: Node, weight: str) -> None:
    node.include("specular.glsl")
    node.need(Feature.REFRACTION)
    common.count_lobe(node)
    arguments = f"{node.inputs('Color', 'Roughness', 'IOR')}, {common.normal(node)}"
    node.builder.emit(f"add_glass(surface, {node.point}, {weight} * {arguments}, {thin_film(node)});")


@translates("BsdfRefraction", differences=_SEE_THROUGH)
def refraction(node: Node, weight: str) -> None:
    node.need(Feature.REFRACTION)
    arguments = f"{node.inputs('Color', 'Roughness', 'IOR')}, {common.normal(node)}"
    node.builder.emit(f"add_refraction(surface, {weight} * {arguments});")


@translates("EeveeSpecular", differences="As in EEVEE; Cycles does not have it")
def specular(node: Node, weight: str) -> None:
    common.count_lobe(node)
    node.need(Feature.EMISSION)
    if not node.is_always("Transparency", 0):
        common.need_transparency(node, "Transparency")
    clear = node.let("float", f"clamp01({node.input('Transparency')})")
    solid, eye, f0 = (
        node.let("vec3", f"vec3({weight} * (1.0 - {clear}))"),
        f"{node.point}.incoming",
        node.input("Specular"),
    )
    lobes = [f"make_Lobe({f0}, 1.0 - {f0}, normalize({common.normal(node)}), clamp01({node.input('Roughness')}), 0.0)"]
    if not node.is_always("Clear Coat", 0):
        common.count_lobe(node)
        finish = f"{node.input('Clear Coat Roughness')}, normalize({common.normal(node, 'Clear Coat Normal')})"
        lobes.append(
            f"scaled(dielectric_lobe(1.5, vec3(1.0), {finish}, {eye}, false), vec3(0.25 * {node.input('Clear Coat')}))"
        )
    node.builder.emit(f"surface.transparency += {weight} * {clear};")
    node.builder.emit(f"surface.emission += {solid} * {node.input('Emissive Color')};")
    node.builder.emit(f"add_diffuse(surface, {solid} * {node.input('Base Color')}, 0.0, {common.normal(node)});")
    for lobe in lobes:
        node.builder.emit(f"add_lobe(surface, scaled({lobe}, {solid}), 0.0, vec3(0.0), {eye});")
