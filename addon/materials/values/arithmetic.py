"""Math, Vector Math, Clamp and Map Range."""

from ..node import Node
from ..registry import Outputs, translates
from .formulas import filled, filled_per_axis

# These hold for vectors as they are.
COMMON = {
    "ADD": "{a} + {b}",
    "SUBTRACT": "{a} - {b}",
    "MULTIPLY": "{a} * {b}",
    "DIVIDE": "divide_or_zero({a}, {b})",
    "MULTIPLY_ADD": "{a} * {b} + {c}",
    "ABSOLUTE": "abs({a})",
    "MINIMUM": "min({a}, {b})",
    "MAXIMUM": "max({a}, {b})",
    "SIGN": "sign({a})",
    "ROUND": "floor({a} + 0.5)",
    "FLOOR": "floor({a})",
    "CEIL": "ceil({a})",
    "SNAP": "floor(divide_or_zero({a}, {b})) * {b}",
    "SINE": "sin({a})",
    "COSINE": "cos({a})",
    "TANGENT": "tan({a})",
}

OF_NUMBERS = COMMON | {
    "POWER": "real_power({a}, {b})",
    "LOGARITHM": "logarithm({a}, {b})",
    "SQRT": "sqrt(max({a}, 0.0))",
    "INVERSE_SQRT": "{a} > 0.0 ? inversesqrt({a}) : 0.0",
    "EXPONENT": "exp({a})",
    "LESS_THAN": "float({a} < {b})",
    "GREATER_THAN": "float({a} > {b})",
    "COMPARE": "float(abs({a} - {b}) <= max({c}, 1.1920929e-7))",
    "SMOOTH_MIN": "smooth_minimum({a}, {b}, {c})",
    "SMOOTH_MAX": "-smooth_minimum(-{a}, -{b}, {c})",
    "TRUNC": "trunc({a})",
    "FRACT": "fract({a})",
    "MODULO": "truncated_modulo({a}, {b})",
    "FLOORED_MODULO": "wrapped({a}, {b}, 0.0)",
    "WRAP": "wrapped({a}, {b}, {c})",
    "PINGPONG": "ping_pong({a}, {b})",
    "ARCSINE": "asin(clamp({a}, -1.0, 1.0))",
    "ARCCOSINE": "acos(clamp({a}, -1.0, 1.0))",
    "ARCTANGENT": "atan({a})",
    "ARCTAN2": "angle_of({a}, {b})",
    "SINH": "sinh({a})",
    "COSH": "cosh({a})",
    "TANH": "tanh(clamp({a}, -10.0, 10.0))",  # some drivers divide one overflowing exponential by another
    "RADIANS": "radians({a})",
    "DEGREES": "degrees({a})",
}

OF_VECTORS = COMMON | {
    "CROSS_PRODUCT": "cross({a}, {b})",
    "PROJECT": "{b} * divide_or_zero(dot({a}, {b}), dot({b}, {b}))",
    "REFLECT": "reflect({a}, normalize_or({b}, vec3(0.0)))",
    "REFRACT": "refract({a}, normalize_or({b}, vec3(0.0)), {scale})",
    "FACEFORWARD": "faceforward({a}, {b}, {c})",
    "DOT_PRODUCT": "dot({a}, {b})",
    "DISTANCE": "distance({a}, {b})",
    "LENGTH": "length({a})",
    "SCALE": "{a} * {scale}",
    "NORMALIZE": "normalize_or({a}, vec3(0.0))",
    "FRACTION": "fract({a})",
}

RANGE_SHAPES = {
    "LINEAR": "{t}",
    "STEPPED": "({steps} > 0.0 ? floor({t} * ({steps} + 1.0)) / {steps} : 0.0)",
    "SMOOTHSTEP": "smooth_ramp(clamp01({t}))",
    "SMOOTHERSTEP": "smoother_ramp(clamp01({t}))",
}


@translates("Math")
def math(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    code = filled(node, OF_NUMBERS[node.blender.operation], a=0, b=1, c=2)
    return {"Value": f"clamp01({code})" if node.blender.use_clamp else code}


@translates("VectorMath")
def vector_math(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    operation = node.blender.operation
    if operation not in OF_VECTORS:
        return {"Vector": filled_per_axis(node, OF_NUMBERS[operation], a=0, b=1, c=2), "Value": "0.0"}
    code = filled(node, OF_VECTORS[operation], a=0, b=1, c=2, scale="Scale")
    if operation in ("DOT_PRODUCT", "DISTANCE", "LENGTH"):
        return {"Value": code, "Vector": "vec3(0.0)"}
    return {"Vector": code, "Value": "0.0"}


@translates("Clamp")
def clamp(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    is_ordered = node.blender.clamp_type == "MINMAX"
    formula = "min(max({x}, {low}), {high})" if is_ordered else "clamp_between({x}, {low}, {high})"
    return {"Result": filled(node, formula, x="Value", low="Min", high="Max")}


@translates("MapRange")
def map_range(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    mode, is_vector = node.blender.interpolation_type, node.blender.data_type == "FLOAT_VECTOR"
    share = RANGE_SHAPES[mode].replace("{t}", "divide_or_zero({x} - {start}, {end} - {start})")
    formula = f"{{low}} + ({{high}} - {{low}}) * {share}"
    if not is_vector:
        formula = f"{{start}} == {{end}} ? 0.0 : {formula}"
    if node.blender.clamp:
        formula = f"clamp_between({formula}, {{low}}, {{high}})"
    names = {"start": "From Min", "end": "From Max", "low": "To Min", "high": "To Max", "steps": "Steps"}
    if is_vector:
        vectors = {key: f"{name.replace(' ', '_')}_FLOAT3" for key, name in names.items()}
        return {"Vector": filled_per_axis(node, formula, x="Vector", **vectors)}
    return {"Result": filled(node, formula, x="Value", **names)}


@translates("Squeeze", differences="As in EEVEE: Cycles lacks this node.")
def squeeze(node: Node) -> Outputs:
    formula = "1.0 / (1.0 + exp(({centre} - {x}) * {width}))"
    return {"Value": filled(node, formula, x="Value", width="Width", centre="Center")}
