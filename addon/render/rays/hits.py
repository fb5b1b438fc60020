"""Traces one ray for each pixel, and evaluates the materials that they meet.

Each stage is a pass of its own, and a depth buffer lets it skip the pixels that it has no work for.
Laine et al. 2013, "Megakernels Considered Harmful".
"""

import numpy as np

from ... import device
from ...device import Block, Image, Inputs, Outputs, Source, Texture
from ..bvh.materials import FIRST_MATERIAL, HIT_FORMATS, SURFACE_FORMATS, depth_block, evaluate, triangles_of
from ..bvh.tables import bvh_tables, node_tables
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.queries import read_stored
from ..core.tables import table
from ..core.view import RayType, View
from ..geometry.gpu_scene import gpu_scene

MARK, SORT = (Source(f"rays/{name}.frag.glsl", writes_depth=True) for name in ("mark", "sort"))
MISSED = 1  # as in bvh/hits.glsl


class RayMask:
    """A depth buffer that lets passes skip the pixels without a ray."""

    def __init__(self, depth: Texture) -> None:
        self.depth = depth

    def mark(self, directions: Texture) -> None:
        with device.target({}, self.depth, depth_test="ALWAYS"):
            device.cover(MARK, {"ray_directions": directions}, {})

    def add_light(
        self, source: Source, bindings: Bindings, outputs: Outputs, least: int = MISSED, cost: float = 0
    ) -> None:
        """Add to `outputs` where there was a ray, or with a `least` of FIRST_MATERIAL, where it met something."""
        self.draw(source, bindings, outputs, least, cost, "ADDITIVE_PREMULT")

    def draw(
        self, source: Source, bindings: Bindings, outputs: Outputs, least: int, cost: float = 0, blend: str = "NONE"
    ) -> None:
        with device.target(outputs, self.depth, blend=blend, depth_write=False):
            device.cover(source, {**bindings.inputs, "level": depth_block(least)}, outputs, bindings.defines, cost)


class HitBuffer(RayMask):
    """Its textures are transient: list them among what the pass that uses it writes."""

    def __init__(self, frame: Frame, size: tuple[int, ...]) -> None:
        self._frame, graph = frame, frame.graph
        self.view = View(frame.sample_camera, frame.size, RayType.GLOSSY, frame.sample, reads_mipmaps=False)
        self.tables, self._node_tables = bvh_tables(frame), node_tables(frame)
        self.hits, self._barycentrics = (graph.texture(size, HIT_FORMATS[name]) for name in ("hits", "barycentrics"))
        self.surfaces = {part: graph.texture(size, format) for part, format in SURFACE_FORMATS.items()}
        super().__init__(graph.texture(size, "DEPTH_COMPONENT32F"))
        self.textures = [self.hits, self._barycentrics, self.depth, *self.surfaces.values()]

    def trace(self, origins: Texture, directions: Texture, merges_lobes: bool = False) -> bool:
        """Fill `hits` and `surfaces`. Returns whether there was any ray."""
        rays: Inputs = {"ray_origins": origins, "ray_directions": directions, "view": self.view.block}
        outputs = {"out_hits": self.hits, "out_barycentrics": self._barycentrics}
        self.hits.clear()
        self.mark(directions)
        with device.target(outputs, self.depth, depth_write=False):
            inputs = {
                **rays,
                **self.tables.inputs,
                **triangles_of(self._frame, self._frame.scene.geometry).vertex_tables,
            }
            device.cover("rays/find.frag.glsl", inputs, outputs, self.tables.defines, device.BVH_RAY_COST)
        met = self._sort()
        found = {"ray_hits": self.hits, "ray_barycentrics": self._barycentrics}
        inputs = {**rays, **found, "params": Block.shared({"merges_lobes": merges_lobes})}
        surfaces = {f"out_{part}": each for part, each in self.surfaces.items()}
        materials = [steps - FIRST_MATERIAL for steps in met if steps >= FIRST_MATERIAL]
        scene, shader = gpu_scene(self._frame), "bvh/surface.frag.glsl"
        evaluate(self._frame, scene, shader, materials, inputs, surfaces, self.depth, self._node_tables)
        return bool(met)

    def _sort(self) -> list[int]:
        """Waiting for these few texels spares drawing, and compiling, the materials that no ray meets."""
        met = table(FIRST_MATERIAL + len(self._frame.scene.geometry.materials), "R32F")
        met.clear()
        with device.target({}, self.depth, depth_test="ALWAYS"):
            device.cover(SORT, {"ray_hits": self.hits, "met": Image(met)}, {})
        return list(np.flatnonzero(read_stored(met) > 0.5).tolist())
