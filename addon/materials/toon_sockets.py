"""The inputs of the Penumbra Toon node group, and how the compiler knows that group."""

from dataclasses import dataclass
from typing import Any

TOON_KEY = "penumbra_toon"  # a custom property of the group, which outlives a change of its name


@dataclass(frozen=True)
class ToonSocket:
    default: float | tuple[float, float, float] | None  # a number, a colour, or None for a normal
    tooltip: str
    panel: str = ""
    range: tuple[float, float] = (0.0, 1.0)


BLACK = (0.0, 0.0, 0.0)
SOCKETS = {
    "Base Color": ToonSocket((0.8, 0.8, 0.8), "The color in the light"),
    "Shade Color": ToonSocket((0.46, 0.38, 0.54), "The color in the shade"),
    "Shading Shift": ToonSocket(0.0, "Moves the edge of the shade: -1 is always shaded, 1 always lit", range=(-1, 1)),
    "Shading Toony": ToonSocket(0.98, "How sharp the edge of the shade is. At 0 it is a gradient all around"),
    "Cast Shadows": ToonSocket(1.0, "How much the shadows of other things show"),
    "Alpha": ToonSocket(1.0, "How opaque the surface is"),
    "Normal": ToonSocket(None, "From a Normal Map or a Bump node"),
    "Highlight Mask": ToonSocket(1.0, "Multiplies the highlight, the hair highlight and the reflection", "Gloss"),
    "Roughness": ToonSocket(
        0.5, "The size of the highlight. A smooth surface also shows the look's reflection", "Gloss"
    ),
    "Metallic": ToonSocket(0.0, "Makes the reflection band the whole color, as on chrome", "Gloss"),
    "Rim Mask": ToonSocket(1.0, "Multiplies the rim light and the matcap", "Rim and Matcap"),
    "Matcap": ToonSocket(BLACK, "Added to the color. Use an image, placed by Penumbra Matcap UV", "Rim and Matcap"),
    "Emission": ToonSocket(BLACK, "Light that the surface gives off", "Rim and Matcap"),
    "Line Width": ToonSocket(1.0, "Multiplies the width of the ink lines", "Lines"),
    "Line Color": ToonSocket(BLACK, "The color of the ink lines", "Lines"),
    "Line Color Mix": ToonSocket(0.0, "How much Line Color replaces the scene's ink", "Lines"),
    "Face Shadow": ToonSocket(0.0, "How much the Face Shadow Map decides the shade, in place of the normal", "Face"),
    "Face Shadow Map": ToonSocket(
        0.5, "Lit until the lamp has gone this far around the figure's left: 0.5 is the side, 1 is behind", "Face"
    ),
    "Hair Highlight": ToonSocket(BLACK, "The color of a band of light around the head", "Hair"),
    "Hair Width": ToonSocket(0.15, "The height of that band", "Hair"),
    "Hair Shift": ToonSocket(0.0, "Moves it up or down. Streaks from a texture make it jagged", "Hair", (-1, 1)),
}


def is_toon_node(node: Any) -> bool:
    return bool(node.bl_idname == "ShaderNodeGroup" and node.node_tree and TOON_KEY in node.node_tree.original)


def has_toon_node(tree: Any) -> bool:
    """In any of its groups too."""
    groups = [node for node in tree.nodes if node.bl_idname == "ShaderNodeGroup" and node.node_tree]
    return any(map(is_toon_node, groups)) or any(map(has_toon_node, {node.node_tree for node in groups}))
