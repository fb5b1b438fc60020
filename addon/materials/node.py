"""A shader node as its translator sees it. Inputs are translated when they are asked for."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

from ..arrays import Floats
from ..scene.materials import Attribute, Feature
from .builder import MOST_ATTRIBUTES, Builder
from .colorimetry import luminance_code
from .registry import TRANSLATORS

type Key = str | int  # an input's identifier, name or index

TRIPLES = {"VECTOR", "RGBA"}
DEEPEST_RECURSION = 40  # nodes; each takes several of Python's 1,000 stack frames


def _convert(code: str, source: str, target: str) -> str:
    """Blender's implicit conversion between socket types."""
    if target in TRIPLES:
        return code if source in TRIPLES else f"vec3({code})"
    number = luminance_code(code) if source == "RGBA" else f"mean_of({code})" if source == "VECTOR" else code
    if target == "BOOLEAN" and source != "BOOLEAN":
        return f"float({number} > 0.0)"
    return f"trunc({number})" if target == "INT" and source != "INT" else number


class Node:
    """`blender` is the node itself, for its modes; `point` names the ShadingPoint at which it is evaluated.

    Methods return GLSL expressions. Nothing that the artist typed, a name or a number, may go into GLSL as text.
    """

    def __init__(self, builder: Builder, blender: Any, point: str = "point") -> None:
        self.builder = builder
        self.blender = blender
        self.point = point

    def at(self, point: str) -> "Node":
        """This node with its inputs evaluated at another ShadingPoint variable."""
        return Node(self.builder, self.blender, point)

    def socket(self, key: Key) -> Any:
        return self._by_identifier.get(key) or self.blender.inputs[key]

    @cached_property
    def _by_identifier(self) -> dict[Key, Any]:
        return {each.identifier: each for each in self.blender.inputs}

    def is_linked(self, key: Key) -> bool:
        return self.builder.source_of(self.socket(key)) is not None

    def feeds(self, output: str) -> bool:
        """Whether an output is linked."""
        return output in self.blender.outputs and self.builder.is_used(self.blender.outputs[output])

    def upstream(self, key: Key) -> list[Any]:
        """The outputs of value nodes on which an input depends, each after those that it depends on itself."""
        return self._ancestry(self.builder.source_of(self.socket(key)))

    def is_always(self, key: Key, value: float) -> bool:
        """Whether an input is unlinked and holds `value`. Code that depends on this recompiles when it changes."""
        return not self.is_linked(key) and self.socket(key).default_value == value

    def input(self, key: Key, unlinked: str | None = None) -> str:
        """A float for a number, a vec3 for a vector or a colour. `unlinked` replaces the socket's own value."""
        socket = self.socket(key)
        source = self.builder.source_of(socket)
        if source is not None:
            return _convert(self._output(source), source.type, socket.type)
        return unlinked or self._constant_of(socket)

    def inputs(self, *keys: Key) -> str:
        """Several inputs, as the arguments of a call."""
        return ", ".join(self.input(key) for key in keys)

    def color_from(self, output: Any) -> str:
        """Any value node's output socket, as a colour."""
        return _convert(self._output(output), output.type, "RGBA")

    def constant(self, value: Any) -> str:
        return self.builder.constant(value)

    def constant_for(self, purpose: Hashable, value: Any) -> str:
        """A constant that this node keeps, however often it is evaluated."""
        return self.builder.once((self.blender.as_pointer(), purpose), lambda: self.constant(value))

    def let(self, glsl_type: str, expression: str) -> str:
        """Compute an expression once, into a new variable."""
        return self.builder.let(glsl_type, expression)

    def include(self, file: str) -> None:
        """Make the functions of glsl/material/`file` available."""
        self.builder.includes[f"material/{file}"] = None

    def need(self, feature: Feature) -> None:
        self.builder.features |= feature

    def warn(self, problem: str) -> None:
        self.builder.warn(self.blender, problem)

    def attribute(self, kind: str, name: str = "") -> str:
        """A vec4 that is interpolated over the geometry. Worlds and lights have none, and get zero."""
        wanted, known = Attribute(kind, name), self.builder.attributes
        if self.builder.domain != "material":
            return "vec4(0.0)"
        if wanted not in known:
            if len(known) == MOST_ATTRIBUTES:
                self.warn(f"a material can read at most {MOST_ATTRIBUTES} attributes; this one reads as zero")
                return "vec4(0.0)"
            known.append(wanted)
        return f"{self.point}.attributes[{known.index(wanted)}]"

    def object_attribute(self, kind: str, name: str) -> str:
        """A vec4 that is constant over an object or an instance."""
        wanted, known = Attribute(kind, name), self.builder.object_attributes
        if self.builder.domain != "material":
            return "vec4(0.0)"
        if wanted not in known:
            known.append(wanted)
        return f"object_attribute({known.index(wanted)})"

    def table_row(self, key: Hashable, make: Callable[[], Floats]) -> str:
        """A sampler and a row of it, as arguments, for what `make` returns (see Table.add_rows)."""
        self.include("values/table.glsl")
        row = self.builder.once(("table", key), lambda: self.builder.table.add_rows(make()))
        return f"{self.builder.table_sampler()}, {row}"

    def _constant_of(self, socket: Any) -> str:
        def add() -> str:
            value: Any = getattr(socket, "default_value", 0.0)
            return self.constant((*value, 0.0)[:3] if socket.type in TRIPLES else value)

        return self.builder.once(socket.as_pointer(), add)

    def _ancestry(self, output: Any) -> list[Any]:
        order, seen = [], set()
        pending = [(output, False)]
        while pending:
            socket, is_ready = pending.pop()
            if is_ready:
                order.append(socket)
            elif socket is not None and socket.type != "SHADER" and socket.as_pointer() not in seen:
                seen.add(socket.as_pointer())
                pending.append((socket, True))
                pending += [(self.builder.source_of(each), False) for each in socket.node.inputs if each.enabled]
        return order

    def _output(self, socket: Any) -> str:
        builder, key = self.builder, (socket.as_pointer(), self.point)
        if key not in builder.translated:
            builder.depth += 1
            if builder.depth == DEEPEST_RECURSION:
                for earlier in self._ancestry(socket)[:-1]:
                    self._output(earlier)
            code = Node(builder, socket.node, self.point)._translate(socket)
            builder.translated[key] = self.let("vec3" if socket.type in TRIPLES else "float", code)
            builder.depth -= 1
        return str(builder.translated[key])

    def _translate(self, output: Any) -> str:
        translator = TRANSLATORS.get(self.blender.bl_idname)
        if translator is None or output.type == "SHADER":
            return self._stand_in(output)
        key = ("outputs", self.blender.as_pointer(), self.point)
        if key not in self.builder.translated:
            self.builder.translated[key] = translator.translate(self)
        outputs = self.builder.translated[key]
        code = outputs.get(output.identifier) or outputs.get(output.name)
        if code is None:
            return self._stand_in(output)
        return str(code() if callable(code) else code)

    def _stand_in(self, output: Any) -> str:
        """For what cannot be compiled: the normal, the first input of the same type, or a mid value."""
        if output.type == "SHADER":
            return "0.0"  # as in Cycles, a shader plugged into a value gives nothing
        self.warn("not supported; a stand-in value is used")
        if output.name == "Normal":
            return f"{self.point}.normal"
        for index, socket in enumerate(self.blender.inputs):
            if socket.type == output.type == "RGBA" and socket.enabled:
                return self.input(index)
        return {"RGBA": "vec3(0.5)", "VECTOR": "vec3(0.0)"}.get(output.type, "0.5")
