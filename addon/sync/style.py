"""What cel shading and lines need from Blender besides plain settings."""

from typing import Any

from ..scene.materials import Attribute
from ..scene.wireframe import ISLAND
from ..settings.declaration import Response
from ..settings.style.lines import needs_mesh_edges
from ..settings.style.toon import RESPONSE_STEPS

RAMP_NODE, CURVE_NODE = "ShaderNodeValToRGB", "ShaderNodeFloatCurve"


def style_attributes(properties: Any, asked: frozenset[Attribute]) -> frozenset[Attribute]:
    """What every mesh needs for these `scene.penumbra`, and for the outputs. One that shows lines asks for ISLAND."""
    pattern, painted = properties.toon.pattern, properties.lines.attribute
    wanted = {Attribute("uv"): pattern.enabled and pattern.mapping == "UV", Attribute("factor", painted): painted}
    has_lines = properties.lines.enabled or ISLAND in asked
    wanted[ISLAND] = (has_lines and needs_mesh_edges(properties.lines)) or properties.svg.enabled
    return asked - {ISLAND} | {attribute for attribute, is_wanted in wanted.items() if is_wanted}


def response_node(tree: Any, kind: str) -> Any:
    return next((node for node in tree.nodes if node.bl_idname == kind), None) if tree else None


def read_response(tree: Any) -> Response:
    """The group's first Color Ramp and first Float Curve. One that it lacks is a straight line."""
    if tree is None:
        return ()
    ramp, curve = (response_node(tree.original, kind) for kind in (RAMP_NODE, CURVE_NODE))
    places = [(step + 0.5) / RESPONSE_STEPS for step in range(RESPONSE_STEPS)]
    colors = [ramp.color_ramp.evaluate(x)[:3] if ramp else (x, x, x) for x in places]
    if curve:
        curve.mapping.initialize()
    levels = [curve.mapping.evaluate(curve.mapping.curves[0], x) if curve else x for x in places]
    return tuple((*color, level) for color, level in zip(colors, levels, strict=True))
