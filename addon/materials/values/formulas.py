"""Fills in GLSL formulas, for nodes whose modes are one line each."""

from string import Formatter
from typing import Any

from ..node import Key, Node


def filled(node: Node, formula: str, **inputs: Key) -> str:
    """`formula` with each {name} replaced by an input. Only the inputs that it names are translated."""
    return formula.format(**_operands(node, formula, inputs))


def filled_per_axis(node: Node, formula: str, **inputs: Key) -> str:
    """The same for a formula of numbers, which is applied to each axis of vector inputs."""
    return per_axis(formula, **_operands(node, formula, inputs))


def per_axis(formula: str, **vectors: str) -> str:
    axes = (formula.format(**{name: f"{code}.{axis}" for name, code in vectors.items()}) for axis in "xyz")
    return f"vec3({', '.join(axes)})"


def transformed(node: Node, matrix: Any, point: str) -> str:
    """A point under a 4x4 matrix, which becomes three constants."""
    rows = (node.constant_for(("matrix", index), tuple(matrix[index])) for index in range(3))
    return f"(vec4({point}, 1.0) * mat3x4({', '.join(rows)}))"


def _operands(node: Node, formula: str, inputs: dict[str, Key]) -> dict[str, str]:
    named = {name for _, name, _, _ in Formatter().parse(formula)}
    return {name: node.input(key) for name, key in inputs.items() if name in named}
