"""Runs compositor nodes on arrays, for the tests, the benchmark and the manual. Arrays have their top row first."""

import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import bpy
import numpy as np
import OpenImageIO as oiio

from ..nodes.wiring import PASSES

type Pixels = Any

_CHANNELS: dict[str, Any] = {"VALUE": 0, "VECTOR": slice(3), "RGBA": slice(4)}


def new_tree() -> Any:
    """Give the scene an empty compositor tree, with an output."""
    tree: Any = bpy.data.node_groups.new("Compositor", "CompositorNodeTree")
    tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    tree.nodes.new("NodeGroupOutput")
    scene: Any = bpy.context.scene
    scene.compositing_node_group = tree
    return tree


def image_socket(tree: Any, pixels: Pixels) -> Any:
    """The output of a new Image node that holds `pixels`, which have one, three or four channels."""
    height, width = pixels.shape[:2]
    layers = np.atleast_3d(pixels)
    rgba = np.ones((height, width, 4), np.float32)
    rgba[..., : max(layers.shape[2], 3)] = layers
    image: Any = bpy.data.images.new("Pixels", width, height, alpha=True, float_buffer=True)
    image.pixels.foreach_set(rgba[::-1].ravel())
    node = tree.nodes.new("CompositorNodeImage")
    node.image = image
    if layers.shape[2] > 1:
        return node.outputs[0]
    channels = tree.nodes.new("CompositorNodeSeparateColor")  # a color's luminance would not be exact
    tree.links.new(node.outputs[0], channels.inputs[0])
    return channels.outputs[0]


def add_node(tree: Any, kind: Any, inputs: Mapping[str, Any]) -> Any:
    """`kind` is a node group or the name of a type of node. An input is an array, a socket or a plain value."""
    node = tree.nodes.new(kind if isinstance(kind, str) else "CompositorNodeGroup")
    if not isinstance(kind, str):
        node.node_tree = kind
    for name, value in inputs.items():
        socket = node.inputs[name]
        if isinstance(value, np.ndarray):
            tree.links.new(image_socket(tree, value), socket)
        elif isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, socket)
        else:
            socket.default_value = (*value, 1)[:4] if socket.type == "RGBA" else value
    return node


def render_sockets(sockets: Iterable[Any]) -> dict[str, Pixels]:
    """Render the scene once, and return what each of these outputs in its tree gave, by name."""
    by_name = {socket.name: socket for socket in sockets}
    tree = next(iter(by_name.values())).id_data
    writer = tree.nodes.new("CompositorNodeOutputFile")
    writer.format.media_type, writer.format.file_format, writer.format.color_depth = "IMAGE", "OPEN_EXR", "32"
    writer.format.color_mode, writer.format.exr_codec = "RGBA", "NONE"
    for name, socket in by_name.items():
        writer.file_output_items.new("RGBA", name)
        if socket.type == "VALUE":  # one number for the whole picture is written only as an image
            blank = add_node(tree, "CompositorNodeBlankImage", {"Color": (0, 0, 0), "Size": (1, 1)})
            socket = add_node(tree, "ShaderNodeMath", {"Value": socket, "Value_001": blank.outputs[0]}).outputs[0]
        tree.links.new(socket, writer.inputs[name])
    with tempfile.TemporaryDirectory() as folder:
        writer.directory, writer.file_name = folder, ""
        bpy.ops.render.render()
        tree.nodes.remove(writer)
        images = {name: oiio.ImageBuf(str(Path(folder) / f"{name}.exr")).get_pixels(oiio.FLOAT) for name in by_name}
    return {name: images[name][..., _CHANNELS[socket.type]] for name, socket in by_name.items()}


def render_passes(*names: str) -> dict[str, Pixels]:
    """The scene's Image, and these passes, from its own engine."""
    for name in names:
        switch = PASSES[name][0] if name in PASSES else f"use_pass_{name.lower().replace(' ', '_')}"
        group, _, switch = switch.rpartition(".")
        setattr(getattr(bpy.context.view_layer, group) if group else bpy.context.view_layer, switch, True)
    layers = new_tree().nodes.new("CompositorNodeRLayers")
    return render_sockets(layers.outputs[name] for name in ("Image", *names))


def run(kind: Any, inputs: Mapping[str, Any], device: str = "CPU") -> dict[str, Pixels]:
    """All the outputs of one node."""
    scene: Any = bpy.context.scene
    scene.render.compositor_device = device
    return render_sockets(each for each in add_node(new_tree(), kind, inputs).outputs if each.enabled)
