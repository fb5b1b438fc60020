"""Flattens a node tree whose output is meant for one engine, or which has a Toon node that must stay whole.

Blender's inline_shader_nodes() sees only outputs for all engines, yet Blender itself gave every alpha-blended material
from before 4.2 one for EEVEE and one for Cycles. This resolves groups, reroutes and muted nodes, and presents the
result in the shape of a Blender tree. Zones and bundles are left to the compiler's warning.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .node import TRIPLES
from .toon_sockets import is_toon_node

type Path = tuple[Any, ...]  # the group nodes that lead to a tree


class _View:
    """A node or a socket in one use of its group."""

    def __init__(self, original: Any, **overrides: Any) -> None:
        self._original = original
        vars(self).update(overrides)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)

    def as_pointer(self) -> int:
        return id(self)


class _Sockets(list[Any]):
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return max((each for each in self if each.name == key), key=lambda each: each.enabled)
        return super().__getitem__(key)

    def __contains__(self, name: object) -> bool:
        return any(each.name == name for each in self)


@dataclass(frozen=True)
class _Link:
    from_socket: Any
    to_socket: Any
    is_valid: bool = True
    is_muted: bool = False


class FlatTree:
    def __init__(self, output: Any) -> None:
        self.nodes: list[Any] = []
        self.links: list[_Link] = []
        self._views: dict[tuple[Any, Path], Any] = {}
        self._sources: dict[Any, dict[Any, Any]] = {}  # by tree, then by input socket
        self._unwired: list[tuple[Any, Path]] = []
        self.output = self._view(output, ())
        for aov in (each for each in output.id_data.nodes if each.type == "OUTPUT_AOV" and not each.mute):
            self._view(aov, ())
        while self._unwired:
            self._wire(*self._unwired.pop())

    def _view(self, node: Any, path: Path) -> Any:
        if (node, path) not in self._views:
            view: Any = _View(node)
            view.inputs = _Sockets(_View(each, node=view) for each in node.inputs)
            view.outputs = _Sockets(_View(each, node=view) for each in node.outputs)
            self._views[node, path] = view
            self.nodes.append(view)
            self._unwired += [(socket, path) for socket in view.inputs]
        return self._views[node, path]

    def _wire(self, target: Any, path: Path) -> None:
        *passed, (end, end_path) = self._upstream(target._original, path)
        if end.is_output:
            source = self._view(end.node, end_path).outputs[list(end.node.outputs).index(end)]
            self.links.append(_Link(source, target))
        elif passed and hasattr(end, "default_value") and hasattr(target, "default_value"):
            number = _number(end.default_value, end.type)
            triple = (*end.default_value[:3], 1.0) if end.type in TRIPLES else (number,) * 4
            target.default_value = triple if target.type in TRIPLES else number

    def _upstream(self, socket: Any, path: Path) -> Iterator[tuple[Any, Path]]:
        """From an input to the real node's output that feeds it, or to the input whose value it takes."""
        while True:
            yield socket, path
            tree = socket.id_data
            if tree not in self._sources:
                self._sources[tree] = {
                    it.to_socket: it.from_socket for it in tree.links if it.is_valid and not it.is_muted
                }
            if (source := self._sources[tree].get(socket)) is None:
                return
            node = source.node
            if node.mute or node.type == "REROUTE":
                ways = [link.from_socket for link in node.internal_links if link.to_socket == source]
                socket = node.inputs[0] if node.type == "REROUTE" else next(iter(ways), None)
            elif node.type == "GROUP_INPUT":
                socket, path = (_twin(source, path[-1].inputs), path[:-1]) if path else (None, path)
            elif hasattr(node, "node_tree") and not is_toon_node(node):
                ends = [
                    it
                    for it in getattr(node.node_tree, "nodes", ())
                    if it.type == "GROUP_OUTPUT" and it.is_active_output
                ]
                socket, path = _twin(source, ends[0].inputs) if ends else None, (*path, node)
            else:
                yield source, path
                return
            if socket is None:
                return


def _twin(socket: Any, others: Any) -> Any:
    return next((each for each in others if each.identifier == socket.identifier), None)


def _number(value: Any, kind: str) -> float:
    if kind not in TRIPLES:
        return float(value)
    weights = (0.2126, 0.7152, 0.0722) if kind == "RGBA" else (1 / 3,) * 3
    return float(sum(weight * each for weight, each in zip(weights, value, strict=False)))
