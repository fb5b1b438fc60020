"""Mix, and the older Mix RGB."""

from ..node import Key, Node
from ..registry import Outputs, translates
from .formulas import per_axis

# What {a} becomes at a factor of 1. Lesser factors fade to it.
FADED = {
    "MIX": "{b}",
    "DARKEN": "min({a}, {b})",
    "MULTIPLY": "{a} * {b}",
    "LIGHTEN": "max({a}, {b})",
    "SCREEN": "{a} + {b} - {a} * {b}",
    "ADD": "{a} + {b}",
    "OVERLAY": "mix(1.0 - 2.0 * (1.0 - {a}) * (1.0 - {b}), 2.0 * {a} * {b}, lessThan({a}, vec3(0.5)))",
    "SOFT_LIGHT": "{a} * ({a} + 2.0 * {b} * (1.0 - {a}))",
    "LINEAR_LIGHT": "{a} + 2.0 * {b} - 1.0",
    "DIFFERENCE": "abs({a} - {b})",
    "SUBTRACT": "{a} - {b}",
    "DIVIDE": "mix({a} / {b}, {a}, equal({b}, vec3(0.0)))",
    "HUE": "borrow_hsv({a}, {b}, vec3(1.0, 0.0, 0.0))",
    "COLOR": "borrow_hsv({a}, {b}, vec3(1.0, 1.0, 0.0))",
}

WITH_FACTOR = {
    "EXCLUSION": "max({a} + {t} * {b} * (1.0 - 2.0 * {a}), 0.0)",
    "SATURATION": "borrow_hsv({a}, {b}, vec3(0.0, {t}, 0.0))",
    "VALUE": "borrow_hsv({a}, {b}, vec3(0.0, 0.0, {t}))",
}

PER_CHANNEL = {
    "DODGE": "{a} == 0.0 ? 0.0 : {t} * {b} < 1.0 ? min({a} / (1.0 - {t} * {b}), 1.0) : 1.0",
    "BURN": "mix(1.0, {b}, {t}) > 0.0 ? clamp01(1.0 - (1.0 - {a}) / mix(1.0, {b}, {t})) : 0.0",
}


def _blend(node: Node, factor: str, first: Key, second: Key, clamps: bool) -> str:
    mode, a, b = node.blender.blend_type, node.input(first), node.input(second)
    if mode in PER_CHANNEL:
        code = per_axis(PER_CHANNEL[mode], a=a, b=b, t=f"vec3({factor})")
    else:
        formula = WITH_FACTOR.get(mode) or f"mix({{a}}, {FADED[mode]}, {{t}})"
        if "hsv" in formula:
            node.include("values/hue.glsl")
        code = formula.format(a=a, b=b, t=factor)
    return f"clamp01({code})" if clamps else code


@translates("Mix")
def mix(node: Node) -> Outputs:
    kind = node.blender.data_type
    is_per_axis = kind == "VECTOR" and node.blender.factor_mode == "NON_UNIFORM"
    factor = node.input("Factor_Vector" if is_per_axis else "Factor_Float")
    if node.blender.clamp_factor:
        factor = f"clamp01({factor})"
    if kind == "RGBA":
        return {"Result_Color": _blend(node, factor, "A_Color", "B_Color", node.blender.clamp_result)}
    if kind == "ROTATION":
        return {}
    name = kind.title()
    return {f"Result_{name}": f"mix({node.inputs(f'A_{name}', f'B_{name}')}, {factor})"}


@translates("MixRGB")
def mix_rgb(node: Node) -> Outputs:
    return {"Color": _blend(node, f"clamp01({node.input('Fac')})", "Color1", "Color2", node.blender.use_clamp)}
