"""Puts the cel shading node groups into materials."""

from typing import Any

import bpy

from ..materials.toon_sockets import has_toon_node
from .toon_groups import MATCAP_UV, TOON, WRITERS, toon_group

_props: Any = bpy.props
_CARRIED_OVER = ("Base Color", "Alpha", "Normal", "Roughness", "Metallic")


def _carry_over(source: Any, target: Any) -> None:
    if source.is_linked:
        source.id_data.links.new(source.links[0].from_socket, target)
    elif source.type != "VECTOR":
        target.default_value = source.default_value


def _multiplied(source: Any, factor: Any, target: Any, location: Any) -> None:
    """Feeds `target` with what feeds `source`, times a colour."""
    if not source.is_linked:
        target.default_value = [one * other for one, other in zip(source.default_value, factor, strict=True)]
        return
    mix = source.id_data.nodes.new("ShaderNodeMix")
    mix.data_type, mix.blend_type, mix.label, mix.location = "RGBA", "MULTIPLY", target.name, location
    amount, one, other = (each for each in mix.inputs if each.enabled)
    amount.default_value, other.default_value = 1, factor
    _carry_over(source, one)
    source.id_data.links.new(next(each for each in mix.outputs if each.enabled), target)


def _principled_of(material: Any) -> Any:
    nodes = material.node_tree.nodes if material and material.node_tree else ()
    return next((each for each in nodes if each.type == "BSDF_PRINCIPLED" and each.outputs[0].is_linked), None)


class PENUMBRA_OT_use_toon_node(bpy.types.Operator):
    """Put a Penumbra Toon node in place of the Principled BSDF, with its textures and the present look's shade"""

    bl_idname = "penumbra.use_toon_node"
    bl_label = "Use Toon Node"
    bl_options = {"UNDO"}

    @staticmethod
    def _material(context: Any) -> Any:
        return getattr(context, "material", None) or (context.object and context.object.active_material)

    @classmethod
    def poll(cls: Any, context: Any) -> bool:
        material = cls._material(context)
        cls.poll_message_set("It needs a material of this file with a Principled BSDF in use")
        return bool(_principled_of(material) and material.is_editable)

    def execute(self, context: Any) -> Any:
        material = self._material(context)
        tree, old, own = material.node_tree, _principled_of(material), material.penumbra.toon.look
        look, node = own if own.enabled else context.scene.penumbra.toon, tree.nodes.new("ShaderNodeGroup")
        node.node_tree, node.width = toon_group(TOON), old.width
        x, y = node.location = old.location.copy()
        old.location.y += 420
        for name in _CARRIED_OVER:
            _carry_over(old.inputs[name], node.inputs[name])
        _multiplied(old.inputs["Base Color"], (*look.shadow_color, 1), node.inputs["Shade Color"], (x - 200, y - 300))
        if strength := old.inputs["Emission Strength"].default_value:
            _multiplied(old.inputs["Emission Color"], (*[strength] * 3, 1), node.inputs["Emission"], (x - 200, y - 550))
        node.inputs["Shading Shift"].default_value = -look.threshold
        node.inputs["Cast Shadows"].default_value = look.cast_shadows
        for target in [link.to_socket for link in old.outputs[0].links]:
            tree.links.new(node.outputs[0], target)
        tree.nodes.active = node
        return {"FINISHED"}


def _edits_material(context: Any) -> bool:
    space = context.space_data
    return bool(
        getattr(space, "tree_type", "") == "ShaderNodeTree" and space.shader_type == "OBJECT" and space.edit_tree
    )


class PENUMBRA_OT_add_toon_group(bpy.types.Operator):
    """Add this node to the material"""

    bl_idname = "penumbra.add_toon_group"
    bl_label = "Add Toon Node"
    bl_options = {"UNDO", "INTERNAL"}
    __annotations__ = {"group": _props.EnumProperty(name="Node", items=[(name, name, "") for name in WRITERS])}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return _edits_material(context)

    def invoke(self: Any, context: Any, event: Any) -> Any:
        context.space_data.cursor_location_from_region(event.mouse_region_x, event.mouse_region_y)
        self.execute(context)
        operators: Any = bpy.ops
        operators.node.translate_attach_remove_on_cancel("INVOKE_DEFAULT")
        return {"FINISHED"}

    def execute(self: Any, context: Any) -> Any:
        tree = context.space_data.edit_tree
        for each in tree.nodes:
            each.select = False
        node = tree.nodes.active = tree.nodes.new("ShaderNodeGroup")
        node.node_tree, node.location = toon_group(self.group), context.space_data.cursor_location
        node.width = node.node_tree.default_group_node_width
        return {"FINISHED"}


class PENUMBRA_MT_toon_nodes(bpy.types.Menu):
    bl_label = "Penumbra"

    def draw(self: Any, _context: Any) -> None:
        self.layout.operator_context = "INVOKE_REGION_WIN"
        for name in (TOON, MATCAP_UV):
            self.layout.operator(PENUMBRA_OT_add_toon_group.bl_idname, text=name).group = name


def draw_toon_node_button(layout: Any, material: Any) -> None:
    if material.node_tree and not has_toon_node(material.node_tree):
        layout.operator(PENUMBRA_OT_use_toon_node.bl_idname, icon="NODE_MATERIAL")


def _extend_add_menu(menu: Any, context: Any) -> None:
    if _edits_material(context):
        menu.layout.separator()
        menu.layout.menu(PENUMBRA_MT_toon_nodes.__name__)


CLASSES = (PENUMBRA_OT_use_toon_node, PENUMBRA_OT_add_toon_group, PENUMBRA_MT_toon_nodes)
_ADD_MENU: Any = bpy.types.NODE_MT_add


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    _ADD_MENU.append(_extend_add_menu)


def unregister() -> None:
    _ADD_MENU.remove(_extend_add_menu)
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
