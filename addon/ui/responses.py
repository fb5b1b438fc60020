"""The node groups that hold a toon's ramp and curve: Python can make neither as a property of its own."""

from typing import Any

import bpy

from ..sync.style import CURVE_NODE, RAMP_NODE, response_node

# A warm edge between shade and light, and a curve with a soft step: something that bands cannot do.
STARTER = {
    "interpolation": "CONSTANT",
    "ramp": [[0.0, 0.22, 0.22, 0.36], [0.2, 0.75, 0.42, 0.36], [0.3, 0.85, 0.82, 0.8], [0.8, 1.0, 1.0, 1.0]],
    "curve": [[0.0, 0.0], [0.15, 0.04], [0.4, 0.85], [1.0, 1.0]],
}


def new_response(stored: dict[str, Any]) -> Any:
    tree: Any = bpy.data.node_groups.new("Toon Response", "ShaderNodeTree")
    ramp, curve, output = (tree.nodes.new(kind) for kind in (RAMP_NODE, CURVE_NODE, "NodeGroupOutput"))
    curve.location.y, output.location.x = -250, 350
    # Blender reports an edit only of nodes that reach an output.
    for index, (node, name, kind) in enumerate(((ramp, "Ramp", "Color"), (curve, "Curve", "Float"))):
        tree.interface.new_socket(name, in_out="OUTPUT", socket_type=f"NodeSocket{kind}")
        tree.links.new(node.outputs[0], output.inputs[index])
    stops, points = ramp.color_ramp.elements, curve.mapping.curves[0].points
    ramp.color_ramp.interpolation = stored["interpolation"]
    stops.remove(stops[1])
    for index, (position, *color) in enumerate(stored["ramp"]):
        stop = stops.new(position) if index else stops[0]
        stop.position, stop.color = position, (*color, 1)
    points[0].location, points[1].location = stored["curve"][0], stored["curve"][-1]
    for x, y in stored["curve"][1:-1]:
        points.new(x, y)
    for point in points:
        point.handle_type = "AUTO_CLAMPED"
    for point, handle in zip(points, stored.get("handles", ()), strict=False):
        point.handle_type = handle
    curve.mapping.update()
    return tree


def stored_response(tree: Any) -> dict[str, Any]:
    """What `new_response` takes."""
    stored: dict[str, Any] = {"interpolation": "LINEAR", "ramp": [[0] * 4, [1] * 4], "curve": [[0, 0], [1, 1]]}
    if ramp := response_node(tree, RAMP_NODE):
        stored["interpolation"] = ramp.color_ramp.interpolation
        stored["ramp"] = [[stop.position, *stop.color[:3]] for stop in ramp.color_ramp.elements]
    if curve := response_node(tree, CURVE_NODE):
        stored["curve"] = [list(point.location) for point in curve.mapping.curves[0].points]
        stored["handles"] = [point.handle_type for point in curve.mapping.curves[0].points]
    return stored
