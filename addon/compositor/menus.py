"""The Penumbra menu in the compositor's Add menu, and the sidebar panel of the library's nodes."""

from typing import Any

import bpy

from ...nodes import catalogue, store, upgrade, wiring
from ...nodes.builder import Definition
from ..render.outputs import OUTPUTS
from ..sync.view_transform import shapes_the_picture
from . import companion, operators
from .operators import active_library_node, stacks_tone_curves
from .passes_node import CompositorNodePenumbraPasses

ON_PAPER = ("Hatching", "Stipple", "Halftone")


def _draw_entries(layout: Any, definitions: tuple[Definition, ...]) -> None:
    layout.operator_context = "INVOKE_REGION_WIN"
    for definition in definitions:
        layout.operator("penumbra.drop_node", text=definition.name).PENUMBRA_OT_add_node.name = definition.name


def _family_menu(family: str) -> Any:
    members = {
        "bl_label": family,
        "draw": lambda menu, _context: _draw_entries(menu.layout, catalogue.FAMILIES[family]),
    }
    return type(f"PENUMBRA_MT_nodes_{family.lower().replace(' ', '_')}", (bpy.types.Menu,), members)


FAMILY_MENUS = [_family_menu(family) for family, members in catalogue.FAMILIES.items() if len(members) > 1]


class PENUMBRA_MT_nodes(bpy.types.Menu):
    bl_label = "Penumbra"

    def draw(self, _context: Any) -> None:
        layout: Any = self.layout
        for menu in FAMILY_MENUS:
            layout.menu(menu.__name__)
        layout.separator()
        _draw_entries(layout, catalogue.FAMILIES["Pipeline"])
        passes = layout.operator("node.add_node", text=CompositorNodePenumbraPasses.bl_label)
        passes.type, passes.use_transform = CompositorNodePenumbraPasses.bl_idname, True
        layout.separator()
        layout.operator("penumbra.set_up_pipeline")
        if upgrade.outdated_groups():
            layout.operator("penumbra.upgrade_nodes", icon="FILE_REFRESH")


class PENUMBRA_PT_node(bpy.types.Panel):
    bl_label = "Penumbra"
    bl_space_type = "NODE_EDITOR"
    bl_region_type = "UI"
    bl_category = "Node"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return active_library_node(context) is not None

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        node = active_library_node(context)
        if any((it.name in wiring.PASSES or it.name in OUTPUTS) and not it.is_linked for it in node.inputs):
            layout.operator("penumbra.link_passes", icon="LINKED")
        if wiring.table_socket(node):
            layout.operator("penumbra.load_node_lut", icon="FILEBROWSER")
        if stacks_tone_curves(node, context.scene):
            layout.label(text=f"{context.scene.view_settings.view_transform} adds a second tone curve", icon="ERROR")
            layout.operator("penumbra.standard_view_for_node")
        elif wiring.library_name(node) in ON_PAPER and shapes_the_picture(context.scene.view_settings):
            layout.label(text=f"{context.scene.view_settings.view_transform} turns the paper grey", icon="INFO")
            layout.operator("penumbra.standard_view_for_node")
        is_outdated = store.is_outdated(node.node_tree)
        if is_outdated:
            layout.label(text="Its group is from an older version", icon="INFO")
        layout.operator("penumbra.reset_node_group", text="Upgrade Group" if is_outdated else "Reset Group")


def _is_compositor(context: Any) -> bool:
    return bool(getattr(context.space_data, "tree_type", "") == "CompositorNodeTree")


def _extend_add_menu(menu: Any, context: Any) -> None:
    if _is_compositor(context):
        menu.layout.separator()
        menu.layout.menu(PENUMBRA_MT_nodes.__name__)


def _extend_header(header: Any, context: Any) -> None:
    """Without a tree the Add menu is greyed out."""
    if (
        _is_compositor(context)
        and context.space_data.node_tree_sub_type == "SCENE"
        and not context.space_data.node_tree
    ):
        header.layout.operator("penumbra.set_up_pipeline", text="Penumbra Pipeline", icon="ADD")


CLASSES: Any = (
    *operators.CLASSES,
    CompositorNodePenumbraPasses,
    *FAMILY_MENUS,
    PENUMBRA_MT_nodes,
    PENUMBRA_PT_node,
)
EXTENSIONS = {"NODE_MT_add": _extend_add_menu, "NODE_MT_editor_menus": _extend_header}


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    operators.PENUMBRA_OT_drop_node.define_steps()
    for name, draw in EXTENSIONS.items():
        getattr(bpy.types, name).append(draw)
    companion.register()


def unregister() -> None:
    companion.unregister()
    for name, draw in EXTENSIONS.items():
        getattr(bpy.types, name).remove(draw)
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
