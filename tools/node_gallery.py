"""Each node's effect on the still life: the pictures of the manual and the previews of the assets."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import bpy
import numpy as np
import OpenImageIO as oiio

from .. import nodes
from ..addon.arrays import Floats
from ..addon.formats import color_spaces
from ..addon.formats.lut import Lut, neutral_cube
from ..nodes import catalogue
from ..nodes.color import tables
from . import compositing, node_scene

SIZE = (720, 405)
CLOSE_UP = np.s_[135:315, 160:480]


@dataclass(frozen=True)
class Example:
    values: dict[str, Any] = field(default_factory=dict)  # in place of defaults that a small picture would not show
    is_close_up: bool = False
    output: str = "Image"


EXAMPLES = {
    "Bilateral Denoise": Example(is_close_up=True),
    "Position from Depth": Example(output="Position"),
    "Normal from Depth": Example(output="Normal"),
    "Curvature": Example({"Radius": 8}, is_close_up=True),
    "Relight": Example({"Color": (0.2, 0.4, 1), "Location": (2, -2, 1.5)}),
    "Outline": Example({"Width": 6, "Crease Width": 4}, is_close_up=True),
    "Hatching": Example({"Spacing": 16}, is_close_up=True),
    "Stipple": Example(is_close_up=True),
    "Halftone": Example({"Spacing": 16, "Inks": "Color"}, is_close_up=True),
    "Bloom": Example({"Strength": 0.8}),
    "Lens Flare": Example({"Strength": 4}),
    "Depth of Field": Example({"Amount": 25}),
    "Chromatic Aberration": Example({"Strength": 0.03, "Quality": "High"}),
    "Film Grain": Example({"Size": 3}, is_close_up=True),
    "Color Grade": Example({"Temperature": 9000, "Contrast": 1.3, "Shadows": (0.5, 0.8, 1)}),
    "Gamma": Example({"Gamma": 1.4}),
    "Occlusion Over": Example({"Strength": 1}),
    "Bounce Over": Example({"Strength": 2}),
}


def example_of(name: str) -> Example:
    return EXAMPLES.get(name, Example())


def warm_look() -> Lut:
    """Teal shadows and orange highlights."""
    cube = neutral_cube(33)
    lightness = cube.mean(axis=-1, keepdims=True)
    return Lut(np.clip(cube * cube * (3 - 2 * cube) + (lightness - 0.5) * (0.35, 0.05, -0.35), 0, 1))


def add_with_passes(tree: Any, kind: Any, feeds: dict[str, Any], values: dict[str, Any]) -> Any:
    """A node with those of `feeds` that it has inputs for, and with a table if it takes one."""
    node = compositing.add_node(tree, kind, values)
    for socket in node.inputs:
        if socket.name.endswith("Table"):
            table = tree.nodes.new("CompositorNodeImage")
            table.image = tables.lut_image(warm_look(), "Warm Look")
            tree.links.new(table.outputs[0], socket)
        elif socket.name in feeds:
            tree.links.new(feeds[socket.name], socket)
    return node


def _displayed(pixels: Floats, output: str) -> Floats:
    rgb = pixels[..., :3]
    shown = {"Position": rgb / 6 + 0.4, "Normal": rgb / 2 + 0.5}.get(output, color_spaces.srgb_from_linear(rgb))
    return np.clip(shown, 0, 1).astype(np.float32)


def _engine_passes() -> dict[str, Floats]:
    """What a Passes node would give, and the picture without shadows and bounces that they are laid over."""
    scene: Any = bpy.context.scene
    scene.render.engine, scene.penumbra.lines.scale = "PENUMBRA", 2
    names = ("Cast Shadow", "Ambient Occlusion", "Indirect Light", "Lines")
    layer = scene.view_layers[0]
    layer.penumbra.cast_shadow = layer.penumbra.indirect_light = layer.penumbra.lines = True
    layer.use_pass_ambient_occlusion, scene.penumbra.ao.distance = True, 1
    layers = compositing.new_tree().nodes.new("CompositorNodeRLayers")
    passes = compositing.render_sockets(layers.outputs[name] for name in names)
    scene.penumbra.shadows.enabled = scene.penumbra.gi.enabled = scene.penumbra.ao.enabled = False
    return passes | {"Flat": compositing.render_passes()["Image"]}


def pictures() -> Iterator[tuple[str, Floats, Floats]]:
    """Each node's name, and its picture before and after, in sRGB. It replaces the open file."""
    clean = node_scene.render(*SIZE, samples=32)
    scene: Any = bpy.context.scene
    scene.cycles.samples = 2
    noisy = compositing.render_passes()["Image"]
    clean |= _engine_passes()
    for name in catalogue.DEFINITIONS:
        example, tree = example_of(name), compositing.new_tree()
        passes = clean | {"Image": noisy} if name == "Bilateral Denoise" else clean
        passes = clean | {"Image": clean["Flat"]} if name.endswith(" Over") else passes
        group = nodes.group(name)
        wanted = passes.keys() & group.interface.items_tree.keys()
        feeds = {key: compositing.image_socket(tree, passes[key]) for key in wanted}
        node = add_with_passes(tree, group, feeds, example.values)
        after = compositing.render_sockets([node.outputs[example.output]])[example.output]
        part = CLOSE_UP if example.is_close_up else np.s_[:, :]
        yield name, _displayed(passes["Image"], "Image")[part], _displayed(after, example.output)[part]


def resized(pixels: Floats, width: int, height: int) -> Floats:
    region = oiio.ROI(0, width, 0, height, 0, 1, 0, pixels.shape[2])
    small = oiio.ImageBufAlgo.resize(oiio.ImageBuf(np.ascontiguousarray(pixels)), roi=region)
    return np.clip(np.asarray(small.get_pixels(oiio.FLOAT)), 0, 1)
