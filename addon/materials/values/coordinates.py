"""Texture Coordinate and UV Map, and where a texture node looks when nothing is linked to its Vector."""

from collections.abc import Callable
from typing import Any

import numpy as np
from mathutils import Euler

from ...arrays import Floats
from ..node import Node
from ..registry import Outputs, translates
from .formulas import transformed


def generated(node: Node) -> str:
    if node.builder.domain == "material":
        return f"{node.attribute('generated')}.xyz"
    return f"{node.point}.local_position"


def uv(node: Node, name: str = "") -> str:
    if node.builder.domain == "light" and not name:
        return f"vec3({node.point}.parametric, 0.0)"
    return f"vec3({node.attribute('uv', name)}.xy, 0.0)"


def _matrix_of(mapping: Any) -> Floats:
    kind, scale = mapping.vector_type, np.array(mapping.scale)
    if kind in ("TEXTURE", "NORMAL"):  # these divide by the scale
        scale = np.copysign(np.maximum(np.abs(scale), 1e-5), scale)
    matrix = np.eye(4)
    matrix[:3, :3] = np.array(Euler(mapping.rotation).to_matrix()) * (1 / scale if kind == "NORMAL" else scale)
    if kind in ("POINT", "TEXTURE"):
        matrix[:3, 3] = mapping.translation
    sources = (mapping.mapping_x, mapping.mapping_y, mapping.mapping_z, "W")
    swizzle = np.array([[source == axis for axis in "XYZW"] for source in sources], dtype=float)
    return np.array((np.linalg.inv(matrix) if kind == "TEXTURE" else matrix) @ swizzle)


def texture_vector(node: Node, unlinked: Callable[[Node], str] = generated) -> str:
    """A texture node's Vector input, after the Texture Mapping in the node's own side panel."""
    vector = node.input("Vector") if node.is_linked("Vector") else unlinked(node)
    mapping = node.blender.texture_mapping
    matrix = _matrix_of(mapping)
    if np.array_equal(matrix, np.eye(4)):
        return vector
    mapped = transformed(node, matrix, vector)
    return node.let("vec3", f"normalize_or({mapped}, vec3(0.0))" if mapping.vector_type == "NORMAL" else mapped)


@translates("TexCoord", differences="In shadows and bounced light, Camera and Window are those of the light or probe.")
def texture_coordinate(node: Node) -> Outputs:
    node.include("values/surface.glsl")
    point, target = node.point, node.blender.object
    outputs: dict[str, str | Callable[[], str]] = {
        "Generated": lambda: generated(node),
        "Normal": f"normal_to_object({point}.normal)",
        "UV": lambda: uv(node),
        "Object": f"{point}.local_position",
        "Camera": f"world_to_camera(from_eye({point}))",
        "Window": f"window_coordinates({point})",
        "Reflection": f"reflect(-{point}.incoming, {point}.normal)",
    }
    if target is not None:
        outputs["Object"] = lambda: transformed(node, target.matrix_world.inverted_safe(), f"{point}.position")
    if node.builder.domain == "world":
        outputs["Reflection"] = f"{point}.incoming"
    elif node.blender.from_instancer:
        outputs["Generated"] = lambda: f"{node.object_attribute('instancer_generated', '')}.xyz"
        outputs["UV"] = lambda: f"{node.object_attribute('instancer_uv', '')}.xyz"
    return outputs


@translates("UVMap")
def uv_map(node: Node) -> Outputs:
    if node.blender.from_instancer:
        return {"UV": f"{node.object_attribute('instancer_uv', '')}.xyz"}
    return {"UV": uv(node, node.blender.uv_map)}
