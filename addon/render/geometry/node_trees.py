"""Runs the node tree of a world or a light over an image."""

from collections.abc import Mapping
from functools import lru_cache

from ... import device
from ...device import Block, Outputs, ShaderError, Source, Texture, Uniform
from ...scene.materials import Material
from ..core.frame import Frame
from ..core.view import View
from .ggx_albedo import albedo_table
from .gpu_scene import gpu_scene, material_block, material_inputs
from .meshes import broken


def draw_tree(
    frame: Frame,
    tree: Material,
    domain: str,
    fragment: str,
    view: View,
    outputs: Outputs,
    params: Mapping[str, Uniform] | None = None,
    blend: str = "NONE",
) -> None:
    """`domain` is "World" or "Light". A tree that does not compile is reported, and drawn in magenta."""
    inputs: dict[str, Texture | Block] = {
        "view": view.block,
        "instances": gpu_scene(frame).instances,
        "albedo_table": albedo_table(frame),
    }
    inputs |= {"params": Block.shared(params)} if params else {}
    defines = {f"DOMAIN_{domain.upper()}": 1, "ATTRIBUTE_SLOTS": 1}

    def draw(drawn: Material) -> None:
        block = frame.cache.get((draw_tree, domain), drawn, lambda: material_block(drawn))
        source = _source(fragment, drawn.code.glsl)
        device.fullscreen(source, inputs | material_inputs(drawn, block), outputs, defines, blend=blend)

    try:
        draw(tree)
    except ShaderError:
        draw(broken(frame, domain, tree))


@lru_cache(maxsize=256)
def _source(fragment: str, nodes: str) -> Source:
    return Source(fragment, generated=(("generated/nodes", nodes),))
