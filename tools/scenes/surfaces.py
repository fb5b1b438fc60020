"""Procedural materials."""

from typing import Any

from ..showcase import material

type Color = tuple[float, float, float]


def mottled(
    name: str, dark: Color, light: Color, roughness: float, scale: tuple[float, ...], bump: float = 0.0, **inputs: Any
) -> Any:
    """Noise between two colors. A `scale` that is small along one axis gives the grain of wood."""
    new = material(name, light, roughness, **inputs)
    nodes, link = new.node_tree.nodes, new.node_tree.links.new
    kinds = ("NewGeometry", "Mapping", "TexNoise", "ValToRGB")
    place, mapping, noise, ramp = chain = [nodes.new(f"ShaderNode{kind}") for kind in kinds]
    mapping.inputs["Scale"].default_value = scale
    noise.inputs["Scale"].default_value, noise.inputs["Detail"].default_value = 1, 3
    for stop, position, color in zip(ramp.color_ramp.elements, (0.3, 0.7), (dark, light), strict=True):
        stop.position, stop.color = position, (*color, 1)
    link(place.outputs["Position"], mapping.inputs[0])
    link(mapping.outputs[0], noise.inputs["Vector"])
    link(noise.outputs[0], ramp.inputs[0])
    link(ramp.outputs[0], nodes["Principled BSDF"].inputs["Base Color"])
    if bump:
        relief = nodes.new("ShaderNodeBump")
        relief.inputs["Distance"].default_value, relief.location = bump, (-500, -100)
        link(noise.outputs[0], relief.inputs["Height"])
        link(relief.outputs[0], nodes["Principled BSDF"].inputs["Normal"])
    for column, node in enumerate(reversed(chain), start=1):
        node.location = (-300 - 260 * column, 300)
    return new


def scaled(color: Color, factor: float) -> Color:
    return color[0] * factor, color[1] * factor, color[2] * factor


def wood(name: str, color: Color, along: int, roughness: float = 0.45) -> Any:
    return mottled(name, scaled(color, 0.72), color, roughness, tuple(2 if axis == along else 45 for axis in range(3)))


def cloth(name: str, color: Color) -> Any:
    return mottled(name, scaled(color, 0.85), color, 0.95, (90, 90, 90), Specular_IOR_Level=0.1)


def metal(name: str, color: Color, roughness: float) -> Any:
    return material(name, color, roughness, Metallic=1)


def glass(name: str) -> Any:
    return material(name, (1, 1, 1), 0, Transmission_Weight=1)


def pane(name: str) -> Any:
    """Window glass as architects build it for any engine: clear, with a faint mirror on top."""
    new = metal(name, (1, 1, 1), 0)
    new.node_tree.nodes["Principled BSDF"].inputs["Alpha"].default_value = 0.06
    return new


def glowing(name: str, strength: float, color: Color = (1, 0.66, 0.36)) -> Any:
    return material(name, (0.8, 0.8, 0.8), 0.5, Emission_Color=(*color, 1), Emission_Strength=strength)
