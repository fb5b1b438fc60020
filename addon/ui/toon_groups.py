"""The shader node groups for cel shading. They are made of Blender's own nodes, so EEVEE shows them too."""

from collections.abc import Callable
from typing import Any

import bpy

from ..materials.toon_sockets import SOCKETS, TOON_KEY

TOON, MATCAP_UV = "Penumbra Toon", "Penumbra Matcap UV"
EEVEE_THRESHOLD = 0.15  # Shader to RGB has the world's light in it, and cannot tell where the lamps' ends
COLUMN_WIDTH = 200


class _Writer:
    def __init__(self, tree: Any) -> None:
        self.tree = tree

    def node(self, kind: str, *inputs: Any, **values: Any) -> Any:
        """`inputs` are sockets, values or None, for the node's inputs that are in use."""
        node = self.tree.nodes.new(kind if kind.startswith("Node") else f"ShaderNode{kind}")
        count = len(self.tree.nodes)
        node.location = (count * COLUMN_WIDTH, -120 * (count % 3))
        for name, value in values.items():
            setattr(node, name, value)
        for socket, given in zip([each for each in node.inputs if each.enabled], inputs, strict=False):
            if isinstance(given, bpy.types.NodeSocket):
                self.tree.links.new(given, socket)
            elif given is not None:
                socket.default_value = given
        return node

    def __call__(self, kind: str, *inputs: Any, **values: Any) -> Any:
        return next(each for each in self.node(kind, *inputs, **values).outputs if each.enabled)


def _write_toon(add: _Writer) -> None:
    interface, panels = add.tree.interface, {}
    interface.new_socket("Shader", in_out="OUTPUT", socket_type="NodeSocketShader")
    for name, declared in SOCKETS.items():
        if declared.panel and declared.panel not in panels:
            panels[declared.panel] = interface.new_panel(declared.panel, default_closed=True)
        default, parent = declared.default, panels.get(declared.panel)
        kind = "Vector" if default is None else "Float" if isinstance(default, float) else "Color"
        socket = interface.new_socket(
            name, description=declared.tooltip, socket_type=f"NodeSocket{kind}", parent=parent
        )
        if default is None:
            socket.hide_value = True
        elif isinstance(default, float):
            socket.default_value, (socket.min_value, socket.max_value) = default, declared.range
            socket.subtype = "FACTOR"
        else:
            socket.default_value = (*default, 1)
    given = add.node("NodeGroupInput").outputs
    light = add("ShaderToRGB", add("BsdfDiffuse", (1, 1, 1, 1), 0, given["Normal"]))
    shifted = add("Math", light, given["Shading Shift"], operation="ADD")
    width = add("Math", given["Shading Toony"], -2, 2.001, operation="MULTIPLY_ADD")
    way = add("Math", add("Math", shifted, EEVEE_THRESHOLD, operation="SUBTRACT"), width, operation="DIVIDE")
    level = add("Math", way, 0.5, operation="ADD", use_clamp=True)
    color = add("Mix", level, given["Shade Color"], given["Base Color"], data_type="RGBA")
    color = add("Mix", given["Rim Mask"], color, given["Matcap"], data_type="RGBA", blend_type="ADD")
    color = add("Mix", 1, color, given["Emission"], data_type="RGBA", blend_type="ADD")
    add.node("NodeGroupOutput", add("MixShader", given["Alpha"], add("BsdfTransparent"), add("Emission", color)))
    add.tree[TOON_KEY], add.tree.color_tag, add.tree.default_group_node_width = 1, "SHADER", 220
    add.tree.description = "Cel shading that textures can direct. Penumbra shows all of it, and EEVEE its colors"


def _write_matcap_uv(add: _Writer) -> None:
    """MToon's: the axes turn with the line of sight, so that a ball looks the same anywhere in the image."""
    add.tree.interface.new_socket("UV", in_out="OUTPUT", socket_type="NodeSocketVector")
    geometry = add.node("NewGeometry").outputs
    up = add("VectorTransform", (0, 1, 0), convert_from="CAMERA", convert_to="WORLD")
    right = add(
        "VectorMath", add("VectorMath", up, geometry["Incoming"], operation="CROSS_PRODUCT"), operation="NORMALIZE"
    )
    up = add("VectorMath", geometry["Incoming"], right, operation="CROSS_PRODUCT")
    across = add(
        "CombineXYZ", *(add("VectorMath", it, geometry["Normal"], operation="DOT_PRODUCT") for it in (right, up))
    )
    add.node("NodeGroupOutput", add("VectorMath", across, (0.495, 0.495, 0), (0.5, 0.5, 0), operation="MULTIPLY_ADD"))
    add.tree.color_tag, add.tree.description = "VECTOR", "Where to look up a matcap image, for its Vector input"


WRITERS: dict[str, Callable[[_Writer], None]] = {TOON: _write_toon, MATCAP_UV: _write_matcap_uv}


def toon_group(name: str) -> Any:
    """The file's own, or a new one."""
    groups: Any = bpy.data.node_groups
    found = next((each for each in groups if each.get("penumbra_group") == name and each.type == "SHADER"), None)
    if found is None:
        found = groups.new(name, "ShaderNodeTree")
        found["penumbra_group"] = name
        WRITERS[name](_Writer(found))
    return found
