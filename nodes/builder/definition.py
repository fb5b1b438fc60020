"""What a group is made from: a name and a Python function that declares its sockets and formula."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .ports import Ports
from .values import Call, Color, Float, Picture, Scalar, Triple, Value, Vector, call

_KINDS: dict[Any, type[Value]] = {Scalar: Float, Triple: Vector, Picture: Color}


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    description: str
    declare: Callable[[Ports], None]
    is_public: bool = True

    def ports(self) -> Ports:
        ports = Ports()
        self.declare(ports)
        return ports

    def call(self, inputs: dict[str, Any]) -> Call:
        return call("CompositorNodeGroup", named=inputs, node_tree=self)


def _summary(documented: Any) -> str:
    """The first paragraph of a docstring, as Blender writes a tooltip."""
    return " ".join((inspect.getdoc(documented) or "").partition("\n\n")[0].split()).removesuffix(".")


def _title(identifier: str) -> str:
    return identifier.replace("_", " ").strip().title()


def node(name: str) -> Callable[[Callable[[Ports], None]], Definition]:
    """Defines a node of the library. The first paragraph of the docstring is its tooltip."""
    return lambda declare: Definition(name, _summary(declare), declare)


def function[**Arguments, Result](body: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes `body` a hidden group of its own, so that each call is one node.

    Its sockets come from the annotations; it returns a value or a NamedTuple of them. The steps of an unrolled loop
    then share one compiled shader, and their working images are freed after each step.
    """
    signature = inspect.signature(body)
    returned = signature.return_annotation
    is_single = issubclass(returned, Value)
    results = {"result": returned} if is_single else returned.__annotations__

    def declare(ports: Ports) -> None:
        arguments: Any = [
            ports.input(_KINDS.get(each.annotation, each.annotation), _title(name), "")
            for name, each in signature.parameters.items()
        ]
        values: Any = body(*arguments)  # type: ignore[call-arg]
        for (name, kind), value in zip(results.items(), [values] if is_single else values, strict=True):
            ports.output(_title(name), value, "", kind)

    definition = Definition(_title(body.__name__), _summary(body), declare, is_public=False)

    @functools.wraps(body)
    def use(*positional: Arguments.args, **named: Arguments.kwargs) -> Any:
        given = signature.bind(*positional, **named).arguments
        group = definition.call({_title(name): value for name, value in given.items()})
        values = [kind(group, index) for index, kind in enumerate(results.values())]
        return values[0] if is_single else returned(*values)

    return use
