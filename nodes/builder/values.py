"""Typed expressions. Arithmetic on them describes native nodes; nothing exists in Blender until `emit`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

type Key = str | int  # a socket's identifier, name or position
type Scalar = Float | float
type Triple = Vector | tuple[float, float, float]
type Operand = Scalar | Triple
type Picture = Color | Vector | Float  # anything that a colour socket takes


@dataclass(frozen=True, eq=False)
class Call:
    """One node: its type, what goes into its sockets (values or constants), and its properties."""

    kind: str
    inputs: Mapping[Key, Any] = field(default_factory=dict)
    properties: Mapping[str, Any] = field(default_factory=dict)


def call(kind: str, *positional: Any, named: Mapping[str, Any] | None = None, **properties: Any) -> Call:
    inputs: dict[Key, Any] = dict(enumerate(positional))
    inputs.update((name, value) for name, value in (named or {}).items())
    return Call(kind, inputs, properties)


class Value:
    """One output socket of a call."""

    socket_type: ClassVar[str]
    data_type: ClassVar[str]

    def __init__(self, source: Call, output: Key = 0) -> None:
        self.source = source
        self.output = output

    def __bool__(self) -> bool:
        raise TypeError("A node's value is not known while its group is built: use mix() or Toggle.choose()")


class Number(Value):
    """What floats and vectors share."""

    math_node: ClassVar[str]

    @classmethod
    def operate(cls, operation: str, *operands: "Operand | Number") -> Self:
        return cls(call(cls.math_node, *operands, operation=operation))

    def _plus(self, other: Operand) -> Self:
        if other == 0:
            return self
        for product, term in ((self, other), (other, self)):
            if isinstance(product, Number) and _is_product(product.source, self.math_node):
                return self.operate("MULTIPLY_ADD", *product.source.inputs.values(), term)
        return self.operate("ADD", self, other)

    def __abs__(self) -> Self:
        return self.operate("ABSOLUTE", self)


def _is_product(node: Call, math_node: str) -> bool:
    return node.kind == math_node and node.properties == {"operation": "MULTIPLY"}


class Float(Number):
    """Division by zero gives zero. Comparisons give 0 or 1."""

    socket_type, data_type, math_node = "NodeSocketFloat", "FLOAT", "ShaderNodeMath"

    def _with(self, operation: str, first: Scalar, second: Scalar) -> "Float":
        if isinstance(second, Vector):
            return NotImplemented
        return Float.operate(operation, first, second)

    def __add__(self, other: Scalar) -> "Float":
        return NotImplemented if isinstance(other, Vector) else Float(self.source, self.output)._plus(other)

    def __mul__(self, other: Scalar) -> "Float":
        return self if other == 1 else self._with("MULTIPLY", self, other)

    def __radd__(self, other: float) -> "Float":
        return self + other

    def __rmul__(self, other: float) -> "Float":
        return self * other

    def __sub__(self, other: Scalar) -> "Float":
        return self + -other if isinstance(other, int | float) else self._with("SUBTRACT", self, other)

    def __rsub__(self, other: float) -> "Float":
        return self._with("SUBTRACT", other, self)

    def __truediv__(self, other: Scalar) -> "Float":
        return self * (1 / other) if isinstance(other, int | float) else self._with("DIVIDE", self, other)

    def __rtruediv__(self, other: float) -> "Float":
        return self._with("DIVIDE", other, self)

    def __pow__(self, other: Scalar) -> "Float":
        return self._with("POWER", self, other)

    def __rpow__(self, other: float) -> "Float":
        return self._with("POWER", other, self)

    def __mod__(self, other: Scalar) -> "Float":
        return self._with("FLOORED_MODULO", self, other)

    def __lt__(self, other: Scalar) -> "Float":
        return self._with("LESS_THAN", self, other)

    def __gt__(self, other: Scalar) -> "Float":
        return self._with("GREATER_THAN", self, other)

    def __neg__(self) -> "Float":
        return self * -1


class Vector(Number):
    """Three numbers: a point, a direction or a colour without alpha. A scalar operand counts three times."""

    socket_type, data_type, math_node = "NodeSocketVector", "VECTOR", "ShaderNodeVectorMath"

    def __add__(self, other: Operand) -> "Vector":
        return self._plus(other)

    def __mul__(self, other: Operand) -> "Vector":
        if isinstance(other, Float):
            return Vector(call(self.math_node, self, named={"Scale": other}, operation="SCALE"))
        return self if other == 1 else self.operate("MULTIPLY", self, other)

    def __radd__(self, other: Operand) -> "Vector":
        return self + other

    def __rmul__(self, other: Operand) -> "Vector":
        return self * other

    def __sub__(self, other: Operand) -> "Vector":
        return self + -other if isinstance(other, int | float) else self.operate("SUBTRACT", self, other)

    def __rsub__(self, other: Operand) -> "Vector":
        return self.operate("SUBTRACT", other, self)

    def __truediv__(self, other: Operand) -> "Vector":
        return self * (1 / other) if isinstance(other, int | float) else self.operate("DIVIDE", self, other)

    def __rtruediv__(self, other: Operand) -> "Vector":
        return self.operate("DIVIDE", other, self)

    def __pow__(self, other: Operand) -> "Vector":
        return self.operate("POWER", self, other)

    def __neg__(self) -> "Vector":
        return self * -1

    @property
    def x(self) -> Float:
        return Float(call("ShaderNodeSeparateXYZ", self), 0)

    @property
    def y(self) -> Float:
        return Float(call("ShaderNodeSeparateXYZ", self), 1)

    @property
    def z(self) -> Float:
        return Float(call("ShaderNodeSeparateXYZ", self), 2)

    @property
    def xy(self) -> "Vector":
        return self * (1, 1, 0)


class Color(Value):
    """Four channels: a picture with premultiplied alpha, or data packed so that one fetch brings all of it."""

    socket_type, data_type = "NodeSocketColor", "RGBA"

    @property
    def rgb(self) -> Vector:
        return Vector(self.source, self.output)

    @property
    def red(self) -> Float:
        return Float(call("CompositorNodeSeparateColor", self), 0)

    @property
    def alpha(self) -> Float:
        return Float(call("CompositorNodeSeparateColor", self), 3)


class Rotation(Value):
    socket_type, data_type = "NodeSocketRotation", "ROTATION"


class Object(Value):
    socket_type, data_type = "NodeSocketObject", "OBJECT"


class Toggle(Float):
    """A checkbox: 0 or 1, the same for the whole image."""

    socket_type, data_type = "NodeSocketBool", "BOOLEAN"

    def choose[T: Value](self, on: T, off: T) -> T:
        """If the toggle comes straight from a group's input, Blender computes only the side that is chosen."""
        return type(on)(call("GeometryNodeSwitch", self, off, on, input_type=on.data_type))


class Choice(Value):
    """A menu. Blender takes its items from the one node that it is linked to, so it can be used only once."""

    socket_type, data_type = "NodeSocketMenu", "MENU"
    items: Mapping[str, str]  # tooltips by label

    def pick[T: Value](self, kind: type[T], *options: T | Operand) -> T:
        """The chosen one of `options`, which are in the menu's order. The others are not computed."""
        if len(options) != len(self.items):
            raise ValueError(f"The menu {list(self.items)} was given {len(options)} options")
        items = tuple(self.items.items())
        return kind(call("GeometryNodeMenuSwitch", self, *options, data_type=kind.data_type, enum_items=items))
