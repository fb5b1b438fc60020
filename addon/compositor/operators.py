"""Operators of the compositor: adding the library's nodes, linking them, loading LUTs and upgrading."""

from pathlib import Path
from typing import Any

import bpy

from ...nodes import catalogue, upgrade, wiring
from ..errors import PenumbraError
from ..formats.lut_files import SUFFIXES
from ..sync.view_transform import shapes_the_picture
from .companion import layers
from .companion.upkeep import NODE_TYPE

props: Any = bpy.props
LUT_PATTERNS = ";".join(f"*{each}" for each in SUFFIXES)


def edited_tree(context: Any) -> Any:
    """The compositor tree in the editor; from a script, the scene's."""
    space = context.space_data
    if space and space.type == "NODE_EDITOR":
        return space.edit_tree if space.tree_type == "CompositorNodeTree" else None
    return next(reversed(wiring.trees_of(context.scene)), None)


def active_library_node(context: Any) -> Any:
    tree = edited_tree(context)
    node = tree.nodes.active if tree else None
    return node if node and wiring.library_name(node) else None


def stacks_tone_curves(node: Any, scene: Any) -> bool:
    """Whether the node gives display colors, which Blender's view transform would bend again."""
    name = wiring.library_name(node)
    is_curved = name in {"Tone Map", "Embed Color Cube"} or (
        "Tone" in node.inputs and node.inputs["Tone"].default_value
    )
    return bool(is_curved and shapes_the_picture(scene.view_settings))


def link_engine_passes(node: Any, scene: Any) -> None:
    """Feed a node of the family "Over a Picture" from the Passes node of its picture's view layer, or a new one."""
    if catalogue.DEFINITIONS.get(wiring.library_name(node) or "") not in catalogue.FAMILIES["Over a Picture"]:
        return
    tree, source = node.id_data, wiring.source_of(node, scene)
    first = layers.first_rendered(scene).name
    layer = source.layer if source and source.type == "R_LAYERS" else first
    passes = next((it for it in tree.nodes if it.bl_idname == NODE_TYPE and (it.layer or first) == layer), None)
    if passes is None:
        passes = tree.nodes.new(NODE_TYPE)
        passes.layer, passes.select = layer, False
        left = min(each.location_absolute.x for each in tree.nodes if each != passes)
        passes.location = (left - passes.width - wiring.GAP, node.location_absolute.y - 4 * wiring.GAP)
    for socket in node.inputs[1:]:
        if socket.name in passes.outputs and not socket.is_linked:
            tree.links.new(passes.outputs[socket.name], socket)


def select_alone(node: Any) -> None:
    for each in node.id_data.nodes:
        each.select = each == node
    node.id_data.nodes.active = node


class CompositorOperator:
    """Mix-in: `act` does the work, and its PenumbraError becomes a report."""

    bl_options: Any = {"REGISTER", "UNDO"}
    report: Any

    def act(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> Any:
        try:
            self.act(context)
        except PenumbraError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}

    def link(self, node: Any, context: Any) -> None:
        link_engine_passes(node, context.scene)
        if missing := wiring.link_passes(node, context.scene):
            self.report({"WARNING"}, f"The picture's source has no {' or '.join(missing)} pass for {node.name}")
        elif "Depth" in node.inputs and context.scene.camera is None:
            self.report({"WARNING"}, "The scene has no camera, so a 50 mm lens that looks straight down is assumed")
        elif stacks_tone_curves(node, context.scene):
            self.report({"WARNING"}, f"{node.name} needs the Standard view transform: see the sidebar's Node tab")


class OnActiveNode(CompositorOperator):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return active_library_node(context) is not None and edited_tree(context).is_editable


def _tooltip(name: str) -> str:
    return catalogue.DEFINITIONS[name].description if name in catalogue.DEFINITIONS else ""


class PENUMBRA_OT_add_node(CompositorOperator, bpy.types.Operator):
    """Add a Penumbra node, turn on the passes that it needs and link them"""

    bl_idname = "penumbra.add_node"
    bl_label = "Add Penumbra Node"
    name: props.StringProperty(name="Node", description="Its short name")  # type: ignore[valid-type]
    link_passes: props.BoolProperty(name="Link Passes", default=True, options={"SKIP_SAVE"})  # type: ignore[valid-type]

    def act(self, context: Any) -> None:
        tree = edited_tree(context) or wiring.scene_tree(context.scene)
        if not tree.is_editable:
            raise PenumbraError(f"The tree '{tree.name}' is linked from another file: make it local first")
        node = wiring.add_node(tree, self.name)
        node.location = getattr(context.space_data, "cursor_location", (0, 0))
        select_alone(node)
        if self.link_passes:
            self.link(node, context)

    def invoke(self, context: Any, event: Any) -> Any:
        if context.region and context.region.type == "WINDOW" and context.space_data.type == "NODE_EDITOR":
            context.space_data.cursor_location_from_region(event.mouse_region_x, event.mouse_region_y)
        return self.execute(context)


class PENUMBRA_OT_link_passes(CompositorOperator, bpy.types.Operator):
    """Turn on the render passes that the active node needs, and link its free inputs to them"""

    bl_idname = "penumbra.link_passes"
    bl_label = "Link Passes"

    def act(self, context: Any) -> None:
        # Not a poll: a macro polls all its steps before the first has added the node.
        if not OnActiveNode.poll(context):
            raise PenumbraError("Select one of Penumbra's nodes first")
        self.link(active_library_node(context), context)

    def invoke(self, context: Any, _event: Any) -> Any:
        result, node = self.execute(context), active_library_node(context)
        if wiring.library_name(node) == "Apply LUT" and not wiring.table_socket(node).is_linked:
            operators: Any = bpy.ops
            operators.penumbra.load_node_lut("INVOKE_DEFAULT")
        return result


class PENUMBRA_OT_drop_node(bpy.types.Macro):
    """Add, move, and only then link: Blender does not splice a node that has links into the link it is dropped on."""

    bl_idname = "penumbra.drop_node"
    bl_label = "Add Penumbra Node"
    bl_options: Any = {"UNDO", "INTERNAL"}

    @classmethod
    def description(cls, _context: Any, properties: Any) -> str:
        return _tooltip(properties.PENUMBRA_OT_add_node.name)

    @classmethod
    def define_steps(cls) -> None:
        macro: Any = cls
        macro.define("PENUMBRA_OT_add_node").properties.link_passes = False
        move = macro.define("TRANSFORM_OT_translate").properties
        move.remove_on_cancel = move.view2d_edge_pan = True
        macro.define("NODE_OT_attach")
        macro.define("PENUMBRA_OT_link_passes")


class PENUMBRA_OT_load_node_lut(CompositorOperator, bpy.types.Operator):
    """Read a LUT file, pack its table into the .blend and give it to the active node"""

    bl_idname = "penumbra.load_node_lut"
    bl_label = "Load LUT"
    filepath: props.StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})  # type: ignore[valid-type]
    filter_glob: props.StringProperty(default=LUT_PATTERNS, options={"HIDDEN"})  # type: ignore[valid-type]

    @classmethod
    def poll(cls, context: Any) -> bool:
        return OnActiveNode.poll(context) and wiring.table_socket(active_library_node(context)) is not None

    def act(self, context: Any) -> None:
        wiring.load_lut(active_library_node(context), Path(bpy.path.abspath(self.filepath)))

    def invoke(self, context: Any, _event: Any) -> Any:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


class PENUMBRA_OT_set_up_pipeline(CompositorOperator, bpy.types.Operator):
    """Put a Post Pipeline node before the compositor's output and link its passes. Existing nodes are kept"""

    bl_idname = "penumbra.set_up_pipeline"
    bl_label = "Set Up Pipeline"

    def act(self, context: Any) -> None:
        node = wiring.set_up_pipeline(wiring.scene_tree(context.scene), context.scene)
        select_alone(node)
        self.link(node, context)


class PENUMBRA_OT_upgrade_nodes(CompositorOperator, bpy.types.Operator):
    """Replace Penumbra node groups from older versions. Values, links and animation stay; edited groups are kept too"""

    bl_idname = "penumbra.upgrade_nodes"
    bl_label = "Upgrade Nodes"

    def act(self, _context: Any) -> None:
        groups = upgrade.outdated_groups()
        for each in groups:
            upgrade.replace(each)
        self.report({"INFO"}, f"Node groups upgraded: {len(groups)}")


class PENUMBRA_OT_reset_node_group(OnActiveNode, bpy.types.Operator):
    """Replace the active node's group, wherever it is used, with this version's. An edited one is kept in the file"""

    bl_idname = "penumbra.reset_node_group"
    bl_label = "Reset Group"

    def act(self, context: Any) -> None:
        upgrade.replace(active_library_node(context).node_tree)


class PENUMBRA_OT_standard_view_for_node(OnActiveNode, bpy.types.Operator):
    """Set Blender's view transform to Standard, so that only the node's tone curve shapes the picture"""

    bl_idname = "penumbra.standard_view_for_node"
    bl_label = "Use Standard View"

    def act(self, context: Any) -> None:
        context.scene.view_settings.view_transform, context.scene.view_settings.look = "Standard", "None"


CLASSES = (
    PENUMBRA_OT_add_node,
    PENUMBRA_OT_link_passes,
    PENUMBRA_OT_drop_node,
    PENUMBRA_OT_load_node_lut,
    PENUMBRA_OT_set_up_pipeline,
    PENUMBRA_OT_upgrade_nodes,
    PENUMBRA_OT_reset_node_group,
    PENUMBRA_OT_standard_view_for_node,
)
