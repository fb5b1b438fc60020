"""Which nodes can be compiled, and how each differs from Cycles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .node import Node

# GLSL for each output socket, by identifier or name: a float for a number, a vec3 for a vector or a colour.
# Give a function instead where an output costs something, such as an attribute, even when it is not linked.
type Outputs = Mapping[str, str | Callable[[], str]]

# A value node returns its outputs. A shader node is also given its weight, and adds itself to `surface`.
type ValueTranslator = Callable[[Node], Outputs]
type ShaderTranslator = Callable[[Node, str], None]


@dataclass(frozen=True)
class Translator:
    translate: Any
    differences: str


TRANSLATORS: dict[str, Translator] = {}


def translates[T: ValueTranslator | ShaderTranslator](*kinds: str, differences: str = "") -> Callable[[T], T]:
    """Register a translator for ShaderNode<kind>, or a full type name. `differences` from Cycles go into the manual."""

    def register(translate: T) -> T:
        for kind in kinds:
            TRANSLATORS[kind if "Node" in kind else f"ShaderNode{kind}"] = Translator(translate, differences)
        return translate

    return register
