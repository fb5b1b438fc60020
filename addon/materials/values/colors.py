"""Nodes that adjust a colour, take it apart or put it together."""

from ..colorimetry import luminance_code
from ..node import Node
from ..registry import Outputs, translates
from .formulas import filled, per_axis


@translates("BrightContrast")
def brightness_contrast(node: Node) -> Outputs:
    formula = "max({color} + ({color} - 0.5) * {contrast} + {brightness}, 0.0)"
    return {"Color": filled(node, formula, color="Color", brightness="Bright", contrast="Contrast")}


@translates("Gamma")
def gamma(node: Node) -> Outputs:
    formula = "{gamma} == 0.0 ? 1.0 : {color} > 0.0 ? pow({color}, {gamma}) : {color}"
    return {"Color": per_axis(formula, color=node.input("Color"), gamma=f"vec3({node.input('Gamma')})")}


@translates("HueSaturation")
def hue_saturation(node: Node) -> Outputs:
    node.include("values/hue.glsl")
    shifted = f"shift_hsv({node.inputs('Color', 'Hue', 'Saturation', 'Value')})"
    return {"Color": f"max(mix({node.input('Color')}, {shifted}, {node.input('Fac')}), 0.0)"}


@translates("Invert")
def invert(node: Node) -> Outputs:
    return {"Color": filled(node, "mix({color}, 1.0 - {color}, {factor})", color="Color", factor="Fac")}


@translates("RGBToBW")
def rgb_to_bw(node: Node) -> Outputs:
    return {"Val": luminance_code(node.input("Color"))}


@translates("SeparateColor")
def separate_color(node: Node) -> Outputs:
    parts = node.input("Color")
    if node.blender.mode != "RGB":
        node.include("values/hue.glsl")
        parts = node.let("vec3", f"{node.blender.mode.lower()}_from_color({parts})")
    return {"Red": f"{parts}.x", "Green": f"{parts}.y", "Blue": f"{parts}.z"}


@translates("CombineColor")
def combine_color(node: Node) -> Outputs:
    parts = f"vec3({node.inputs(0, 1, 2)})"
    if node.blender.mode == "RGB":
        return {"Color": parts}
    node.include("values/hue.glsl")
    return {"Color": f"color_from_{node.blender.mode.lower()}({parts})"}
