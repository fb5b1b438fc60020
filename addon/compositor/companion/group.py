"""The node group inside a Passes node: one output for each of the engine's passes."""

from typing import Any

import bpy

from ....nodes.builder import Color, Float, Value, Vector, call
from ....nodes.builder.emit import write_nodes
from ....nodes.pixels import is_image
from ...render.outputs import COMBINED, OUTPUTS, Output

GROUP_KEY = "penumbra_passes_group"
_CONTENT_KEY = "penumbra_passes"
_PLAIN_PANEL = "G-Buffer"
_KINDS: dict[str, type[Value]] = {"COLOR": Color, "VALUE": Float, "VECTOR": Vector}

BY_SOCKET = {"Image" if output is COMBINED else name: output for name, output in OUTPUTS.items()}


def group_of(companion: Any) -> Any:
    """A file from an earlier version gets the new passes as further outputs; those that it has stay as they are."""
    if companion.get(GROUP_KEY) is None:
        companion[GROUP_KEY] = bpy.data.node_groups.new(".Penumbra Passes", "CompositorNodeTree")
        companion[GROUP_KEY].color_tag = "INPUT"
    group = companion[GROUP_KEY]
    items = group.interface.items_tree
    if _PLAIN_PANEL not in items:
        group.interface.new_panel(_PLAIN_PANEL, description="Passes that no setting shapes", default_closed=True)
    for name, output in BY_SOCKET.items():
        if name not in items:
            group.interface.new_socket(
                name,
                description=output.tooltip,
                in_out="OUTPUT",
                socket_type=_KINDS[output.kind].socket_type,
                parent=None if output.sections or output is COMBINED else items[_PLAIN_PANEL],
            )
    return group


def _or_neutral(value: Value, output: Output) -> Value:
    return type(value)(call("GeometryNodeSwitch", is_image(value), output.neutral, value, input_type=value.data_type))


def fill(companion: Any, wanted: list[str]) -> None:
    """The viewport compositor cannot render a second scene: there, the outputs leave a composite as it is."""
    group, layers = group_of(companion), call("CompositorNodeRLayers", scene=companion)
    is_intact = not wanted or any(getattr(node, "scene", None) == companion for node in group.nodes)
    if is_intact and group.get(_CONTENT_KEY) == "\n".join(wanted):
        return
    passes = {name: _KINDS[BY_SOCKET[name].kind](layers, name) for name in wanted}
    results = {name: _or_neutral(value, BY_SOCKET[name]) for name, value in passes.items()}
    for name in BY_SOCKET.keys() - results.keys():  # or Blender draws their sockets as single values
        results[name] = Color(call("CompositorNodeBlankImage", BY_SOCKET[name].neutral, (1, 1)))
    notices = [
        call(
            "GeometryNodeWarning",
            is_image(passes[name]) < 0.5,
            "These passes come with a render (F12)",
            warning_type="INFO",
        )
        for name in wanted[:1]
    ]
    group.nodes.clear()
    write_nodes([call("NodeGroupOutput", named=results), *notices], group)
    group[_CONTENT_KEY] = "\n".join(wanted)
