"""Writes a definition's expressions into a node tree."""

from collections.abc import Callable
from typing import Any

from .definition import Definition
from .layout import arrange
from .plan import Step, plan
from .ports import Panel, Ports
from .values import Call, Key

type Groups = Callable[[Definition], Any]  # the node tree of a group that is called


def emit(ports: Ports, tree: Any, groups: Groups) -> None:
    sockets = _write_interface(ports, tree.interface)
    write_nodes([Call("NodeGroupOutput", dict(enumerate(ports.outputs.values()))), *ports.warnings], tree, groups)
    for declared, socket in zip(ports.inputs, sockets, strict=True):
        if declared.socket_type == "NodeSocketMenu":  # it has items only now that it is linked
            socket.default_value = declared.details["default_value"]


def write_nodes(results: list[Call], tree: Any, groups: Groups | None = None) -> None:
    """Fill an empty tree with `results` and all that they need."""
    nodes: dict[Step, Any] = {}
    for step in plan(results):
        node = nodes[step] = _create(tree, step, groups)
        for key, link in step.links().items():
            tree.links.new(_find(nodes[link.step].outputs, link.output), _find(node.inputs, key))
    arrange(tree, nodes)


def _write_interface(ports: Ports, interface: Any) -> list[Any]:
    for output in ports.outputs:
        interface.new_socket(output.name, description=output.tooltip, in_out="OUTPUT", socket_type=output.socket_type)
    if [each.panel is not None for each in ports.inputs] != sorted(each.panel is not None for each in ports.inputs):
        raise ValueError("Inputs outside panels must come first: Blender would reorder them")
    panels: dict[Panel | None, Any] = {None: None}
    sockets = []
    for declared in ports.inputs:
        if declared.panel and declared.panel not in panels:
            name, tooltip = declared.panel.name, declared.panel.tooltip
            panels[declared.panel] = interface.new_panel(name, description=tooltip, default_closed=True)
        socket = interface.new_socket(
            declared.name, description=declared.tooltip, socket_type=declared.socket_type, parent=panels[declared.panel]
        )
        for name, value in declared.details.items() if declared.socket_type != "NodeSocketMenu" else ():
            setattr(socket, name, value)
            socket = interface.items_tree[socket.index]  # a new subtype or dimension is a new Python type
        sockets.append(socket)
    return sockets


def _find(sockets: Any, key: Key) -> Any:
    usable = [each for each in sockets if each.enabled]
    if isinstance(key, int):
        return usable[key]
    return next((each for each in usable if each.identifier == key), None) or sockets[key]


def _constant_for(socket: Any, value: Any) -> Any:
    if socket.type == "RGBA":
        return (*((value,) * 3 if isinstance(value, int | float) else value), 1)[:4]
    if socket.type in {"VECTOR", "INT_VECTOR"}:
        return ((value,) * 3 if isinstance(value, int | float) else value)[: len(socket.default_value)]
    return value


def _drive(socket: Any, path: str, fallback: float) -> None:
    """From the scene that is being rendered. An average needs no Python, so it runs with scripts disabled."""
    socket.default_value = fallback
    driver = socket.driver_add("default_value").driver
    driver.type = "AVERAGE"
    variable = driver.variables.new()
    variable.type = "CONTEXT_PROP"
    target = variable.targets[0]
    target.context_property, target.data_path = "ACTIVE_SCENE", path
    target.use_fallback_value, target.fallback_value = True, fallback


def _create(tree: Any, step: Step, groups: Groups | None) -> Any:
    node = tree.nodes.new(step.kind)
    for path, value in step.properties.items():
        if path == "enum_items":
            node.enum_items.clear()
            for label, tooltip in value:
                node.enum_items.new(label).description = tooltip
        elif path == "driven_by":
            _drive(node.outputs[0], *value)
        else:
            owner, _, name = path.rpartition("__")
            block = groups(value) if groups and isinstance(value, Definition) else value() if callable(value) else value
            setattr(getattr(node, owner) if owner else node, name, block)
    for key in step.inputs.keys() - step.links().keys():
        socket = _find(node.inputs, key)
        socket.default_value = _constant_for(socket, step.inputs[key])
    return node
