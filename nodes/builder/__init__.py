"""A small typed language for compositor node groups, so that a node's source reads like its formula."""

from .definition import Definition, function, node
from .ports import Declared, Ports
from .values import Choice, Color, Float, Object, Picture, Rotation, Scalar, Toggle, Triple, Value, Vector, call

__all__ = [
    "Choice",
    "Color",
    "Declared",
    "Definition",
    "Float",
    "Object",
    "Picture",
    "Ports",
    "Rotation",
    "Scalar",
    "Toggle",
    "Triple",
    "Value",
    "Vector",
    "call",
    "function",
    "node",
]
