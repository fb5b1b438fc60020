"""Runs the node tree of a world or a light over an image."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from ... import device
from ...device import Block, Outputs, ShaderError, Source, Texture, Uniform
from ...scene.materials import Material
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.view import View
from .ggx_albedo import albedo_table
from .gpu_scene import INSTANCES_PER_ROW, material_block, material_inputs, table_texture
from .meshes import broken


def draw_tree(
    context: Context,
    tree: Material,
    domain: str,
    fragment: str,
    view: View,
    outputs: Outputs,
    params: Mapping[str, Uniform] | None = None,
    blend: str = "NONE",
    bindings: Bindings | None = None,
) -> None:
    """`domain` is "World" or "Light". A tree that does not compile is reported, and drawn in magenta."""
    bindings = bindings or Bindings()
    inputs = {
        **bindings.inputs,
        "view": view.block,
        "instances": _no_instances(context),
        "albedo_table": albedo_table(context),
    }
    inputs |= {"params": Block.shared(params)} if params else {}
    defines = {f"DOMAIN_{domain.upper()}": 1, "ATTRIBUTE_SLOTS": 1, **bindings.defines}

    def draw(drawn: Material) -> None:
        block = _block(context, drawn)
        source = _source(fragment, drawn.code.glsl)
        device.fullscreen(source, inputs | material_inputs(drawn, block), outputs, defines, blend=blend)

    try:
        draw(tree)
    except ShaderError:
        draw(broken(context, domain, tree))


@cached
def _block(context: Context, tree: Material) -> Block:
    return material_block(tree)


@cached
def _no_instances(context: Context) -> Texture:
    """Five columns and one attribute, all zero: a world or a light is no instance, and has no object attributes."""
    return table_texture(np.zeros((1, 6, 4)), INSTANCES_PER_ROW)


@lru_cache(maxsize=256)
def _source(fragment: str, nodes: str) -> Source:
    return Source(fragment, generated=(("generated/nodes", nodes),))
