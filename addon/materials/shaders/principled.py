"""The Principled BSDF."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import translates
from . import common
from .subsurface import interior
from .thin_film import thin_film

_FEATURES = {
    "Diffuse Roughness": Feature.ROUGH_DIFFUSE,
    "Subsurface Weight": Feature.SUBSURFACE,
    "Transmission Weight": Feature.REFRACTION,
    "Coat Weight": Feature.SECOND_LOBE,
    "Sheen Weight": Feature.SHEEN,
    "Emission Strength": Feature.EMISSION,
}


@translates(
    "BsdfPrincipled",
    differences="Subsurface and transmission differ as their own nodes do",
)
def principled(node: Node, weight: str) -> None:
    node.include("principled.glsl")
    common.count_lobe(node)
    for key, feature in _FEATURES.items():
        if not node.is_always(key, 0):
            node.need(feature)
    if not node.is_always("Alpha", 1):
        common.need_transparency(node, "Alpha")
    if not (node.is_always("Thin Wall", 0) or node.is_always("Subsurface Weight", 0)):
        node.need(Feature.TRANSLUCENCY)
    members = [
        node.inputs("Base Color", "Metallic", "Roughness", "IOR", "Alpha", "Thin Wall"),
        common.normal(node),
        node.inputs("Diffuse Roughness", "Subsurface Weight"),
        interior(node, "Base Color", "Subsurface ", node.blender.subsurface_method),
        node.inputs("Specular IOR Level", "Specular Tint", "Anisotropic", "Anisotropic Rotation"),
        common.tangent(node, "Anisotropic"),
        node.inputs("Transmission Weight", "Coat Weight", "Coat Roughness", "Coat IOR", "Coat Tint"),
        common.normal(node, "Coat Normal"),
        node.inputs("Sheen Weight", "Sheen Roughness", "Sheen Tint", "Emission Color", "Emission Strength"),
        thin_film(node),
    ]
    inputs = f"make_Principled({', '.join(members)})"
    node.builder.emit(f"add_principled(surface, {node.point}, {weight}, {inputs}, {common.scatters_again(node)});")
