"""Puts the library's nodes into an artist's tree: turns on the passes that they need, and links them."""

from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

import bpy

from ..addon.errors import PenumbraError
from ..addon.formats.lut_files import read_lut
from . import catalogue, store
from .color import tables
from .color.lut import TABLE_SOCKET
from .pipeline import post_pipeline
from .screen.geometry import normal_from_depth

# By socket name: the view layer's switch, and other names that the pass has in EXR files.
PASSES = {
    "Depth": ("use_pass_z", ("Z",)),
    "Normal": ("use_pass_normal", ("N", "Normals")),
    "Vector": ("use_pass_vector", ()),
    "Diffuse Color": ("use_pass_diffuse_color", ("DiffCol", "Albedo")),
    "Diffuse Direct": ("use_pass_diffuse_direct", ("DiffDir", "Diffuse Light")),
    "Diffuse Indirect": ("use_pass_diffuse_indirect", ("DiffInd",)),
    "Glossy Color": ("use_pass_glossy_color", ("GlossCol", "Specular Color")),
    "Surface Roughness": ("penumbra.roughness", ("Roughness",)),
    "Denoising Roughness": ("cycles.denoising_store_passes", ()),
    "Glossy Direct": ("use_pass_glossy_direct", ("GlossDir", "Specular Light")),
    "Transmission Color": ("use_pass_transmission_color", ("TransCol",)),
    "Emission": ("use_pass_emit", ("Emit",)),
    "Environment": ("use_pass_environment", ("Env",)),
    "Object Index": ("use_pass_object_index", ("IndexOB",)),
    "Material Index": ("use_pass_material_index", ("IndexMA",)),
}
ESSENTIAL = ("Depth", "Normal", "Vector")
GAP = 60


def trees_of(scene: Any) -> list[Any]:
    """Blender 5.2 gives a scene one compositor tree, and 5.3 a stack of them."""
    if hasattr(scene, "compositor_effects"):
        return [each.node_group for each in scene.compositor_effects if each.node_group]
    return [scene.compositing_node_group] if scene.compositing_node_group else []


def library_name(node: Any) -> str | None:
    """The short name of the library's group that `node` uses, if it does."""
    group = getattr(node, "node_tree", None)
    name = group.get(store.NAME_KEY) if group else None
    return name if name in catalogue.DEFINITIONS else None


def add_node(tree: Any, name: str) -> Any:
    group = store.public_group(catalogue.find(name))
    if group == tree or group.contains_tree(tree):
        raise PenumbraError(f"{name} cannot be added inside itself")
    node = tree.nodes.new("CompositorNodeGroup")
    node.node_tree, node.width, node.show_options, node.name = group, group.default_group_node_width, False, name
    return node


def upstream(node: Any) -> Iterator[Any]:
    """The nodes that feed `node`, the nearest first."""
    waiting, seen = [node], {node}
    for each in waiting:
        for feeder in (link.from_node for socket in each.inputs for link in socket.links):
            if feeder not in seen:
                seen.add(feeder)
                waiting.append(feeder)
                yield feeder


def _output(source: Any, *names: str) -> Any:
    wanted = {name.lower() for name in names}
    return next((each for each in source.outputs if each.enabled and each.name.lower() in wanted), None)


def _is_source(node: Any) -> bool:
    if node.bl_idname == "CompositorNodeRLayers":
        return node.scene is not None and not node.scene.name.startswith(".")  # not the Passes node's companion
    return bool(node.bl_idname == "CompositorNodeImage" and node.image and tables.CONTENT_KEY not in node.image)


def source_of(node: Any, scene: Any) -> Any:
    """Where the picture comes from: upstream if the node is linked; else the nearest node that has passes."""
    tree = node.id_data
    if linked := [each for each in upstream(node) if _is_source(each)]:
        return next((each for each in linked if each.type == "R_LAYERS" or each.has_layers), linked[0])
    if others := [each for each in tree.nodes if _is_source(each)]:
        return min(
            others,
            key=lambda each: (len(each.outputs) < 3 and each.type == "IMAGE", (each.location - node.location).length),
        )
    if tree not in trees_of(scene):
        return None
    layers = tree.nodes.new("CompositorNodeRLayers")
    layers.scene, layers.select = scene, False
    layers.location = (node.location.x - layers.width - GAP, node.location.y)
    return layers


def _turned_on(source: Any, switch: str, *names: str) -> Any:
    """The source's socket for a pass. A switch that its engine ignores is left as it was."""
    if _output(source, *names) is None and source.type == "R_LAYERS" and source.scene.is_editable:
        layer = source.scene.view_layers[source.layer]
        group, _, name = switch.rpartition(".")
        owner = getattr(layer, group, None) if group else layer
        if owner is not None and not getattr(owner, name):
            setattr(owner, name, True)
            layer.update_render_passes()
            if _output(source, *names) is None:
                setattr(owner, name, False)
    return _output(source, *names)


def _stand_in(node: Any, source: Any, name: str) -> Any:
    """A socket that does the job of a pass which the source lacks."""
    tree = node.id_data
    if name == "Normal":
        feed = _turned_on(source, PASSES["Depth"][0], "Depth", *PASSES["Depth"][1])
    elif name == "Object Index":  # EEVEE has no index passes
        feed = _turned_on(source, "use_pass_cryptomatte_object", "CryptoObject00")
    else:
        return None
    if feed is None:
        return None
    is_normal = name == "Normal"
    for link in feed.links:
        if library_name(link.to_node) == normal_from_depth.name if is_normal else link.to_node.type == "SEPARATE_COLOR":
            return link.to_node.outputs[0]
    helper = add_node(tree, normal_from_depth.name) if is_normal else tree.nodes.new("CompositorNodeSeparateColor")
    helper.hide, helper.select = True, False
    helper.location = (source.location.x, source.location.y + (GAP if is_normal else 2 * GAP))
    tree.links.new(feed, helper.inputs[0])
    return helper.outputs[0]


def link_passes(node: Any, scene: Any, except_for: Container[str] = ()) -> list[str]:
    """Link the node's free pass inputs, and its picture. Returns the essential passes that are not to be had."""
    source, tree, missing = source_of(node, scene), node.id_data, []
    for socket in [each for each in node.inputs if not each.is_linked and each.name not in except_for]:
        feed = None
        if source and socket.name == "Image":
            feed = _output(source, "Image", "Combined")
        elif source and socket.name in PASSES:
            switch, aliases = PASSES[socket.name]
            feed = _turned_on(source, switch, socket.name, *aliases) or _stand_in(node, source, socket.name)
        if feed:
            tree.links.new(feed, socket)
        elif socket.name in ESSENTIAL:
            missing.append(socket.name)
    return missing


def table_socket(node: Any) -> Any:
    return node.inputs.get(TABLE_SOCKET) or node.inputs.get(f"LUT {TABLE_SOCKET}") if library_name(node) else None


def load_lut(node: Any, path: Path) -> None:
    """Give an Apply LUT or a Post Pipeline node the table in a file. Nothing changes if the file is bad."""
    image, socket, tree = tables.lut_image(read_lut(path), f"LUT {path.name}"), table_socket(node), node.id_data
    holder = socket.links[0].from_node if socket.is_linked else None
    if not (holder and holder.type == "IMAGE" and len(holder.outputs[0].links) == 1):
        holder = tree.nodes.new("CompositorNodeImage")
        holder.hide, holder.select, holder.parent = True, False, node.parent
        holder.location = (node.location.x, node.location.y + GAP)
        tree.links.new(holder.outputs[0], socket)
    holder.image = image
    if "LUT" in node.inputs:
        node.inputs["LUT"].default_value = True


def scene_tree(scene: Any) -> Any:
    """The scene's last compositor tree, with an output that takes a picture; what is missing is made."""
    if not trees_of(scene):
        scene.compositing_node_group = bpy.data.node_groups.new("Compositor Nodes", "CompositorNodeTree")
    tree = trees_of(scene)[-1]
    if not tree.is_editable:
        raise PenumbraError(f"The compositor tree '{tree.name}' is linked from another file: make it local first")
    if not any(getattr(each, "in_out", "") == "OUTPUT" for each in tree.interface.items_tree):
        tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    if not any(each.type == "GROUP_OUTPUT" for each in tree.nodes):
        right = max((each.location_absolute.x + each.width for each in tree.nodes), default=0)
        tree.nodes.new("NodeGroupOutput").location = (right + GAP, 0)
    return tree


def set_up_pipeline(tree: Any, scene: Any) -> Any:
    """Put a Post Pipeline last before the output, unless one already feeds it. All that was there stays."""
    outputs = [each for each in tree.nodes if each.type == "GROUP_OUTPUT"]
    output = next((each for each in outputs if each.is_active_output), outputs[0])
    node = next((each for each in upstream(output) if library_name(each) == post_pipeline.name), None)
    if node is None:
        node = add_node(tree, post_pipeline.name)
        node.location = output.location_absolute
        ends = [output]
        for feed in [link.from_socket for link in output.inputs[0].links]:
            ends += [link.to_node for link in feed.links if link.to_node.type == "VIEWER"]
            tree.links.new(feed, node.inputs["Image"])
        for end in ends:
            end.location.x += node.width + GAP
            tree.links.new(node.outputs["Image"], end.inputs[0])
    scene.render.use_compositing = True
    return node
