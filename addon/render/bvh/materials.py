"""Runs materials' nodes at points on the triangles, one point for each texel.

A depth buffer holds each texel's material, so the GPU's depth test skips those that a material has no work for.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, CompileDeferred, Inputs, Outputs, Program, ShaderError, Source, Texture
from ...scene.camera import Camera, perspective, placed
from ...scene.geometry import Geometry
from ...scene.materials import Attribute, Feature, Material, NodeCode
from ...scene.models import Arrangement
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.view import RayType, View
from ..geometry.ggx_albedo import albedo_table
from ..geometry.gpu_scene import GpuScene, material_inputs
from ..geometry.meshes import STAND_IN, broken, feature_defines, plain_block
from .triangles import Triangles

MATERIAL_STEP, FIRST_MATERIAL = 2.0**-16, 2  # of depth, as in bvh/hits.glsl
AT_DEPTH = "bvh/at_depth.vert.glsl"
ANCHOR_STEP = 64.0  # metres
# What bvh/surface.frag.glsl writes: the G-buffer's targets without its depth, and what passes through.
SURFACE_FORMATS = {"emission": "RGBA16F"} | dict.fromkeys(
    ("geometry", "colors", "gloss", "scatter", "transmission"), "RGBA32UI"
)
HIT_FORMATS = {"origins": "RGBA32F", "directions": "RGBA32F", "hits": "RGBA32F", "barycentrics": "RG32F"}


def triangles_of(context: Context, geometry: Geometry) -> Triangles:
    return _triangles(context, geometry.models.arrangement)


@cached
def _triangles(context: Context, arrangement: Arrangement) -> Triangles:
    return Triangles(arrangement)


def anchor_of(geometry: Geometry) -> Floats:
    """A point among the objects. Coordinates from it keep their precision far from the world's origin."""
    return np.asarray(np.round(np.nan_to_num(np.median(geometry.boxes[0], axis=0)) / ANCHOR_STEP) * ANCHOR_STEP)


def anchored_view(geometry: Geometry, ray: RayType) -> View:
    """For results that must not depend on the camera."""
    camera = Camera(placed(np.eye(3), anchor_of(geometry)), perspective(1, 0.1, 10))
    return View(camera, (1024, 1024), ray, reads_mipmaps=False)


def depth_block(steps: int) -> Block:
    """For bvh/at_depth.vert.glsl."""
    return Block.shared({"depth": steps * MATERIAL_STEP})


def evaluate(
    context: Context,
    scene: GpuScene,
    shader: str,
    indices: Iterable[int],
    inputs: Inputs,
    outputs: Outputs,
    depth: Texture,
    bvh: Bindings | None = None,
) -> None:
    """Run `shader` with each of these materials' nodes, where `depth` holds that material. Nodes may trace `bvh`."""
    shared = {**inputs, **triangles_of(context, scene.geometry).vertex_tables}
    shared |= {"instances": scene.instances, "albedo_table": albedo_table(context)}

    def program_of(index: int, drawn: Material) -> Program:
        is_own = drawn is scene.geometry.materials[index]
        own: Inputs = material_inputs(drawn, scene.material_blocks[drawn] if is_own else plain_block(context))
        own = {**own, "level": depth_block(FIRST_MATERIAL + index)}
        layers = scene.geometry.models.shared_layers[drawn.code.glsl] if is_own else Feature(0)
        defines = {"DOMAIN_MATERIAL": 1, "ATTRIBUTE_SLOTS": max(len(drawn.code.attributes), 1)}
        defines |= feature_defines(layers | drawn.features & ~(Feature.PARALLAX | Feature.RELIEF))
        if bvh and Feature.TRACES_RAYS in drawn.features:
            own, defines = {**own, **bvh.inputs}, {**defines, **bvh.defines}
        return device.program(_source(shader, drawn.code), {**shared, **own}, outputs, defines, has_stand_in=is_own)

    with device.target(outputs, depth, depth_test="EQUAL", depth_write=False):
        for index in indices:
            material = scene.geometry.materials[index]
            try:
                program = program_of(index, material)
            except CompileDeferred:
                program = program_of(index, STAND_IN)
            except ShaderError:
                program = program_of(index, broken(context, "Material", material))
            for _ in device.bands(depth.size, material.node_rays * device.BVH_RAY_COST if bvh else 0):
                device.screen_triangle().draw(program)


@lru_cache(maxsize=1024)
def _source(shader: str, code: NodeCode) -> Source:
    named = {"SMOOTH_NORMAL": Attribute("smooth_normal"), "GENERATED": Attribute("generated")}
    slots = {name: code.attributes.index(it) for name, it in named.items() if it in code.attributes}
    macros = "".join(f"#define {name}(p) p.attributes[{slot}]\n" for name, slot in slots.items())
    return Source(shader, AT_DEPTH, generated=(("generated/nodes", macros + code.glsl),))
