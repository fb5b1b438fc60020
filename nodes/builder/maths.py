"""GLSL's functions, for expressions."""

from functools import reduce
from typing import Any, overload

from .values import Call, Color, Float, Operand, Rotation, Scalar, Triple, Vector, call

HALF_MAX = 65000.0  # the viewport keeps images as 16-bit floats
UNIT_Z = (0.0, 0.0, 1.0)
CENTER = (0.5, 0.5, 0.0)  # of a pixel, or of the frame in UV


def vector(x: Scalar, y: Scalar, z: Scalar = 0.0) -> Vector:
    return Vector(call("ShaderNodeCombineXYZ", x, y, z))


def splat(x: Scalar) -> Vector:
    return vector(x, x, x)


def rgba(rgb: Operand, alpha: Scalar) -> Color:
    return Color(call("CompositorNodeSetAlpha", rgb, alpha, "Replace Alpha"))


def sqrt(x: Scalar) -> Float:
    return Float.operate("SQRT", x)


def exp(x: Scalar) -> Float:
    return Float.operate("EXPONENT", x)


def log2(x: Scalar) -> Float:
    return Float.operate("LOGARITHM", x, 2)


def sin(x: Scalar) -> Float:
    return Float.operate("SINE", x)


def cos(x: Scalar) -> Float:
    return Float.operate("COSINE", x)


def acos(x: Float) -> Float:
    return Float.operate("ARCCOSINE", clamp(x, -1, 1))


def atan2(y: Scalar, x: Scalar) -> Float:
    return Float.operate("ARCTAN2", y, x)


def is_near(a: Scalar, b: Scalar, tolerance: Scalar) -> Float:
    return Float.operate("COMPARE", a, b, tolerance)


def square[T: (Float, Vector)](x: T) -> T:
    return x * x


def floor[T: (Float, Vector)](x: T) -> T:
    return x.operate("FLOOR", x)


def ceil[T: (Float, Vector)](x: T) -> T:
    return x.operate("CEIL", x)


def rounded[T: (Float, Vector)](x: T) -> T:
    return floor(x + 0.5)


def sign[T: (Float, Vector)](x: T) -> T:
    return x.operate("SIGN", x)


def fract[T: (Float, Vector)](x: T) -> T:
    return x.operate("FRACTION" if isinstance(x, Vector) else "FRACT", x)


def minimum[T: (Float, Vector)](x: T, *bounds: Operand) -> T:
    return reduce(lambda least, bound: x.operate("MINIMUM", bound, least), bounds, x)


def maximum[T: (Float, Vector)](x: T, *bounds: Operand) -> T:
    """A NaN in `x` gives the bound: with the operands in this order, both devices agree on that."""
    return reduce(lambda most, bound: x.operate("MAXIMUM", bound, most), bounds, x)


def clamp[T: (Float, Vector)](x: T, low: Operand = 0.0, high: Operand = 1.0) -> T:
    if (low, high) == (0, 1) and isinstance(x, Float) and x.source.kind == Float.math_node:
        return Float(Call(x.source.kind, x.source.inputs, {**x.source.properties, "use_clamp": True}))
    return minimum(maximum(x, low), high)


def finite(color: Vector) -> Vector:
    """Light that a filter can spread: no NaN, no infinity, nothing negative."""
    return clamp(color, 0, HALF_MAX)


@overload
def mix(a: Scalar, b: Scalar, share: Scalar) -> Float: ...
@overload
def mix(a: Triple, b: Operand, share: Scalar | Vector) -> Vector: ...
@overload
def mix(a: Scalar, b: Triple, share: Scalar | Vector) -> Vector: ...
@overload
def mix(a: Color, b: Color, share: Scalar) -> Color: ...
def mix(a: Any, b: Any, share: Any) -> Any:
    if isinstance(a, Color):  # the Mix node's colour modes do not blend alpha alike on both devices
        return rgba(mix(a.rgb, b.rgb, share), mix(a.alpha, b.alpha, share))
    if isinstance(share, Vector):
        return a + (b - a) * share
    kind = Vector if isinstance(a, Vector | tuple) or isinstance(b, Vector | tuple) else Float
    inputs = {"Factor_Float": share, f"A_{kind.__name__}": a, f"B_{kind.__name__}": b}
    node = call("ShaderNodeMix", named=inputs, data_type=kind.data_type, clamp_factor=False)
    return kind(node, f"Result_{kind.__name__}")


def smoothstep(low: Scalar, high: Scalar, x: Scalar) -> Float:
    return Float(call("ShaderNodeMapRange", x, low, high, interpolation_type="SMOOTHSTEP"))


def dot(a: Triple, b: Triple) -> Float:
    return Float(Vector.operate("DOT_PRODUCT", a, b).source, "Value")


def length(v: Vector) -> Float:
    return Float(Vector.operate("LENGTH", v).source, "Value")


def normalize(v: Vector) -> Vector:
    """Zero stays zero."""
    return Vector.operate("NORMALIZE", v)


def cross(a: Triple, b: Triple) -> Vector:
    return Vector.operate("CROSS_PRODUCT", a, b)


def reflect(incoming: Vector, normal: Vector) -> Vector:
    return Vector.operate("REFLECT", incoming, normal)


def rotate(v: Triple, rotation: Rotation) -> Vector:
    return Vector(call("FunctionNodeRotateVector", v, rotation))


def unit_circle(angle: Scalar) -> Vector:
    return vector(cos(angle), sin(angle))


def turned(v: Vector, angle: Scalar) -> Vector:
    """The coordinates of `v` along axes that are turned anticlockwise by `angle`."""
    return vector(dot(v, unit_circle(angle)), dot(v, vector(-sin(angle), cos(angle))))


def max_of(v: Vector) -> Float:
    return maximum(v.x, v.y, v.z)


def min_of(v: Vector) -> Float:
    return minimum(v.x, v.y, v.z)


def luminance(color: Vector) -> Float:
    return dot(color, (0.2126, 0.7152, 0.0722))


def total[T: (Float, Vector)](terms: list[T]) -> T:
    return reduce(lambda a, b: a + b, terms)
