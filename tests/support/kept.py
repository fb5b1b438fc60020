"""Renders the scenes of the files in tests/kept, coarsely enough that noise and sharpness do not count."""

import tempfile
from pathlib import Path

import bpy
import numpy as np

from penumbra.nodes import wiring
from support import rendering, stage

FOLDER = Path(__file__).resolve().parents[1] / "kept"
SCENES = ("Lighting", "Style", "Film", "Nodes")
BLOCK = 8


def _coarse(pixels):
    """From -1 to 1. Some nodes give positions and normals, which have a sign."""
    means = rendering.blocks(np.atleast_3d(pixels)[..., :3], BLOCK)
    return means / (0.5 + np.abs(means))


def pictures(name):
    """The scene's picture, or one for each library node in its compositor."""
    scene = bpy.context.window.scene = bpy.data.scenes[name]
    if not wiring.trees_of(scene):
        return {name: _coarse(rendering.render())}
    (tree,) = wiring.trees_of(scene)
    nodes = {wiring.library_name(node): node for node in tree.nodes if wiring.library_name(node)}
    writer = tree.nodes.new("CompositorNodeOutputFile")
    stage.assign(writer.format, media_type="IMAGE", file_format="OPEN_EXR", color_depth="32")
    for key, node in nodes.items():
        writer.file_output_items.new("RGBA", key)
        tree.links.new(node.outputs[0], writer.inputs[key])
    with tempfile.TemporaryDirectory() as folder:
        writer.directory, writer.file_name = folder, ""
        bpy.ops.render.render()
        return {key: _coarse(rendering.read(Path(folder) / f"{key}.exr")) for key in nodes}
