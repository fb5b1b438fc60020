"""Runs the library's nodes through real compositor renders. Arrays are linear, top row first."""

import tempfile
from pathlib import Path

import bpy
import numpy as np

from penumbra import nodes
from penumbra.nodes import store
from penumbra.tools import compositing
from support import rendering
from support.post import encode

DEVICES = ("CPU", "GPU")
_BUILT = tempfile.TemporaryDirectory(prefix="penumbra-groups-")


def group(name):
    """`nodes.group`, but appended from a file after the first time, which is much faster than building."""
    path, block = Path(_BUILT.name) / f"{name}.blend", f"Penumbra {name}"
    if not path.exists():
        bpy.data.libraries.write(str(path), {nodes.group(name)})
    elif not any(each.get(store.NAME_KEY) == name for each in bpy.data.node_groups):
        with bpy.data.libraries.load(str(path)) as (_, wanted):
            wanted.node_groups = [block]
    return nodes.group(name)


def run(name, passes, device="CPU", **values):
    """The node's outputs by name. It gets those of `passes` that it has sockets for; `Crease_Width=2` sets a socket."""
    tree = group(name)
    sockets = {each.name for each in tree.interface.items_tree if getattr(each, "in_out", "") == "INPUT"}
    given = {"Image": passes} if isinstance(passes, np.ndarray) else passes
    inputs = {key: value for key, value in given.items() if key in sockets}
    return compositing.run(tree, inputs | {key.replace("_", " "): value for key, value in values.items()}, device)


def on_both(name, passes, **values):
    """`run` on each of the compositor's devices."""
    return [run(name, passes, device, **values) for device in DEVICES]


def cycles_passes(*names, samples=1, bounces=0):
    """The scene's Image, Depth, Normal and further passes, all taken at the pixels' centres."""
    rendering.use_cycles(samples, bounces)
    bpy.context.scene.cycles.filter_width = 0.01
    bpy.context.scene.render.compositor_device = "CPU"
    return compositing.render_passes("Depth", "Normal", *names)


def grey(value, size=(96, 64)):
    return np.full((size[1], size[0], 3), value, np.float32)


def levels_apart(found, expected):
    """In steps of 8-bit sRGB."""
    return 255 * np.abs(encode(found[..., :3]) - encode(expected[..., :3])).max()
