"""Lays a tree out in columns, left to right, each node as close as it can be to those that it feeds."""

from collections import defaultdict
from typing import Any

from .plan import Step

COLUMN_GAP = 60
ROW = 22  # the height of one socket
ROW_GAP = 24
_OPTION_ROWS = {"ShaderNodeMapRange": 3, "ShaderNodeMix": 3, "CompositorNodeConvertToDisplay": 4}


def height(node: Any) -> float:
    """An upper estimate: Blender measures a node only when it draws it."""
    rows = 2 + _OPTION_ROWS.get(node.bl_idname, 2) * node.show_options
    for socket in (*node.outputs, *node.inputs):
        if socket.enabled and not socket.hide:
            is_spread_out = socket.type in {"VECTOR", "INT_VECTOR"} and not (socket.is_linked or socket.is_output)
            rows += 4 if is_spread_out else 1
    return float(rows * ROW)


def arrange(tree: Any, nodes: dict[Step, Any]) -> None:
    """`nodes` are all the tree's, in its order. Setting them in bulk spares an update of the tree for each one."""
    readers: defaultdict[Step, list[Step]] = defaultdict(list)
    columns: defaultdict[int, list[Step]] = defaultdict(list)
    for step, node in nodes.items():
        columns[step.column].append(step)
        for link in step.links().values():
            readers[link.step].append(step)
        if step.kind == "CompositorNodeGroup":
            node.width, node.show_options = 180, False
        node.outputs.foreach_set("hide", [not each.is_linked for each in node.outputs])
    places: dict[Step, tuple[float, float]] = {}
    left = 0.0
    for _, steps in sorted(columns.items()):
        wanted = {step: sum(places[each][1] for each in readers[step]) / max(len(readers[step]), 1) for step in steps}
        tops: dict[Step, float] = {}
        free = float("inf")
        for step in sorted(steps, key=lambda step: -wanted[step]):
            tops[step] = min(wanted[step], free)
            free = tops[step] - height(nodes[step]) - ROW_GAP
        lift = sum(wanted[step] - top for step, top in tops.items()) / len(steps)
        left -= max(nodes[step].width for step in steps) + COLUMN_GAP
        places |= {step: (left, round(top + lift)) for step, top in tops.items()}
    tree.nodes.foreach_set("location", [number for step in nodes for number in places[step]])
    tree.nodes.foreach_set("select", [False] * len(nodes))
