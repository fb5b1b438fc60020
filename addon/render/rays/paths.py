"""Follows one ray for each pixel from surface to surface.

Each step finds the hits, evaluates each hit's own material, then lights it and chooses the next ray. A depth buffer
marks the rays, and then their hits' materials, so the GPU's depth test skips the pixels that a pass has no work for.
Laine et al. 2013, "Megakernels Considered Harmful".
"""

from dataclasses import dataclass

import numpy as np

from ... import device
from ...device import Block, Inputs, Outputs, Program, ShaderError, Source, Texture
from ...scene.geometry import Flags
from ...scene.materials import Feature, Material
from ..bvh.tables import bvh_tables
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.view import RayType, View
from ..geometry.ggx_albedo import albedo_table
from ..geometry.gpu_scene import gpu_scene, material_inputs
from ..geometry.meshes import broken, feature_defines
from ..gi.lookup import cached_light
from ..lights.sky import sky
from ..lights.table import light_table
from ..shadows.maps import shadows

MATERIAL_STEP = 2.0**-16  # of depth, as in rays/sort.frag.glsl; 0 is no hit
AT_DEPTH = "rays/at_depth.vert.glsl"
MARK, SORT = (Source(f"rays/{name}.frag.glsl", writes_depth=True) for name in ("mark", "sort"))
FIND = Source("rays/find.frag.glsl")
SHADE = Source("rays/shade.frag.glsl", AT_DEPTH)
_SURFACE = {"geometry": "RGBA32UI", "colors": "RGBA32UI", "emission": "RGBA16F", "onward": "RGBA32UI"}


@dataclass(frozen=True)
class RayBuffer:
    """See rays/ray.glsl."""

    origins: Texture
    directions: Texture


def trace_paths(
    frame: Frame, name: str, first: RayBuffer, depth: int, *, emission: bool = True, sky_in_alpha: bool = False
) -> Texture:
    """The light that comes back along each ray, with a negative alpha where there was none.

    With `sky_in_alpha`, a ray that meets nothing at all gives an alpha of 1 instead of the sky's light.
    """
    size, graph = first.origins.size, frame.graph
    view = View(frame.sample_camera, frame.size, RayType.GLOSSY, frame.sample, reads_mipmaps=False)
    shared = bvh_tables(frame) | Bindings({"view": view.block, "instances": gpu_scene(frame).instances})
    lighting = shared | light_table(frame).bindings | shadows(frame) | cached_light(frame, emission)
    radiance, hits, materials = (
        graph.texture(size),
        graph.texture(size, "RGBA32F"),
        graph.texture(size, "DEPTH_COMPONENT32F"),
    )
    surface = {part: graph.texture(size, format) for part, format in _SURFACE.items()}
    queues = [{part: graph.texture(size, "RGBA32F") for part in ("origins", "directions", "weights")} for _ in range(2)]

    def run() -> None:
        radiance.clear()
        queues[0]["weights"].clear(1, 1, 1, 1)
        rays = {"origins": first.origins, "directions": first.directions, "weights": queues[0]["weights"]}
        for step in range(depth):
            values = {"step": step, "is_last": step == depth - 1, "ways": 3, "emission": float(emission)}
            values |= {"sky_in_alpha": sky_in_alpha and step == 0, "seen_by": int(Flags.SEEN_BY_GLOSSY)}
            known: Inputs = {f"ray_{part}": each for part, each in rays.items()} | {"params": Block.shared(values)}
            hits.clear()
            with device.target({"out_radiance": radiance}, materials, blend="ADDITIVE_PREMULT", depth_test="ALWAYS"):
                device.cover(MARK, known, {"out_radiance": radiance})
            finding = shared | Bindings(known) | sky(frame).bindings
            _add_where_tested(FIND, finding, {"out_radiance": radiance, "out_hit": hits}, materials, "LESS_EQUAL")
            with device.target({}, materials, depth_test="ALWAYS"):
                device.cover(SORT, {"ray_hits": hits}, {})
            # Waiting for the GPU is affordable at rest, and spares compiling materials that no ray meets.
            depths = materials.read().ravel()
            met = np.flatnonzero(np.bincount(np.rint(depths[depths > 0] / MATERIAL_STEP).astype(int))[1:])
            if not len(met):
                break
            at_hits = Bindings({**known, "ray_hits": hits})
            for index in met.tolist():
                _evaluate(frame, index, shared | at_hits, surface, materials)
            rays = queues[(step + 1) % 2]
            for texture in rays.values():
                texture.clear()
            outputs = {"out_radiance": radiance} | {f"out_{part}": each for part, each in rays.items()}
            inputs: Inputs = {f"hit_{part}": each for part, each in surface.items()} | {
                "level": Block.shared({"depth": 0.0})
            }
            _add_where_tested(SHADE, lighting | at_hits | Bindings(inputs), outputs, materials, "LESS")

    scratch = [hits, materials, *surface.values(), *queues[0].values(), *queues[1].values()]
    graph.add(name, [first.origins, first.directions, *lighting.inputs.values()], [radiance, *scratch], run)
    return radiance


def _add_where_tested(source: Source, bindings: Bindings, outputs: Outputs, depth: Texture, test: str) -> None:
    """Outputs are added to: the radiance accumulates, and the others start cleared."""
    with device.target(outputs, depth, blend="ADDITIVE_PREMULT", depth_test=test, depth_write=False):
        device.cover(source, bindings.inputs, outputs, bindings.defines, 4 * device.BVH_RAY_COST)


def _evaluate(frame: Frame, index: int, bindings: Bindings, surface: dict[str, Texture], materials: Texture) -> None:
    scene = gpu_scene(frame)
    material = scene.geometry.materials[index]
    outputs = {f"out_{part}": each for part, each in surface.items()}

    def program_of(drawn: Material) -> Program:
        source = Source("rays/material.frag.glsl", AT_DEPTH, generated=(("generated/nodes", drawn.code.glsl),))
        inputs = {
            **bindings.inputs,
            **material_inputs(drawn, scene.material_blocks[material]),
            "albedo_table": albedo_table(frame),
            "level": Block.shared({"depth": (index + 1) * MATERIAL_STEP}),
        }
        defines = {"DOMAIN_MATERIAL": 1, "ATTRIBUTE_SLOTS": max(len(drawn.code.attributes), 1)}
        layers = scene.geometry.models.shared_layers[material.code.glsl]
        defines |= feature_defines(layers | drawn.features & ~(Feature.PARALLAX | Feature.RELIEF))
        return device.program(source, inputs, outputs, defines)

    with device.target(outputs, materials, depth_test="EQUAL", depth_write=False):
        try:
            program = program_of(material)
        except ShaderError:
            program = program_of(broken(frame, "Material", material))
        device.screen_triangle().draw(program)
