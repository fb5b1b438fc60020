"""Rasterises meshes into the patches of one clipmap level, without atomics, which Metal does not offer to Python.

The meshes are drawn down each axis. A first round marks the cells that have a patch; racing fragments all write the
same there. The patches are numbered, and further rounds keep the outermost fragment for each of a patch's pixels.
Racing fragments may overwrite a better one, but never with less than the round began with. So rounds repeat until one
changes nothing, and the result does not depend on the order in which the GPU ran them.
"""

import itertools
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ... import device
from ...device import Image, Texture, Uniform
from ...scene.camera import Camera, placed
from ..core.bindings import Bindings
from ..core.cache import Context
from ..core.tables import barrier, fill, store, table, with_params
from ..core.view import RayType, View
from ..geometry.draw_lists import DrawList
from ..geometry.gpu_scene import GpuScene
from ..geometry.meshes import MeshPass, draw_scene
from .clipmap import ClipmapLevel
from .sum_tree import sum_tree

SAMPLES_ACROSS = 4  # of a cell; as in voxels/fragments.glsl
MAX_DISTANCE = 6  # in cells: the longest step of a ray
MAX_ROUNDS = 16  # each settles at least one of the surfaces that overlap within a cell
BATCH = 1 << 17  # patches whose fragments are held at once, in 64 MB; more in a level with many cells


@dataclass(frozen=True, eq=False)
class PatchTables:
    """Of one level, or of all. voxels/patches.glsl describes them."""

    patches: int
    distances: Texture
    cells: Texture
    planes: Texture
    surfel_materials: Texture


def cleared_table(count: int, format: str) -> Texture:
    texture = table(count, format)
    texture.clear()
    return texture


def voxelize(
    context: Context, scene: GpuScene, level: ClipmapLevel, grid: Bindings, instances: DrawList
) -> PatchTables:
    """`grid` is for voxels/grid.glsl, with this level alone."""
    device.counters["voxel captures"] += 1
    cells = cleared_table(3 * level.count, "R32UI")
    rasterizer = _Rasterizer(context, scene, level, instances, grid | Bindings({"cells": Image(cells)}))
    rasterizer.mark()
    occupancy, marks = table(level.count, "R32UI"), table(level.count, "RGBA8")
    fill(
        "voxels/occupancy.frag.glsl", Bindings({"voxel_cells": cells}), {"out_distance": occupancy, "out_marks": marks}
    )
    sums, totals = sum_tree(marks, level.count)
    *firsts, count = itertools.accumulate(map(int, totals[:3]), initial=0)  # of each axis's patches
    entries = table(count, "R32F")  # floats hold them exactly: the largest level has under 2^24 entries
    numbering: dict[str, Uniform] = {"patches": count, "firsts": tuple(firsts), "cells": level.count}
    fill(
        "voxels/number.frag.glsl",
        with_params(sums | Bindings({"cells": Image(cells)}), numbering),
        {"out_entry": entries},
    )
    barrier()
    listed = Bindings({"entries": entries})

    planes, materials = cleared_table(count, "RGBA32UI"), cleared_table(2 * count, "RGBA32UI")
    collecting = grid | listed | Bindings({"planes": Image(planes), "surfel_materials": Image(materials)})
    batch = max(BATCH, level.count // 6)
    # In steps, so that the pool can lend the same memory to the next capture.
    fragments = table(2 * SAMPLES_ACROSS**2 * min(batch, 1 << count.bit_length()), "RGBA32UI")
    for first in range(0, count, batch):
        patches = range(first, min(first + batch, count))
        rasterizer.keep_outermost(fragments, patches)
        params = {"first_patch": first, "end_patch": patches.stop, "pixels": SAMPLES_ACROSS**2}
        bindings = with_params(collecting | Bindings({"fragments": fragments}), params)
        store("voxels/collect.frag.glsl", bindings, len(patches))
    return PatchTables(count, _distance_field(grid, occupancy, level.count), cells, planes, materials)


class _Rasterizer:
    """Draws the meshes with voxels/capture.frag.glsl."""

    def __init__(
        self, context: Context, scene: GpuScene, level: ClipmapLevel, instances: DrawList, bindings: Bindings
    ) -> None:
        self._context, self._scene = context, scene
        self._level, self._instances, self._bindings = level, instances, bindings
        self._canvas = Texture((SAMPLES_ACROSS * max(level.size),) * 2, "R8")
        self._has_changed = Texture((1, 1), "R32UI")

    def mark(self) -> None:
        self._draw(table(1, "RGBA32UI"), range(0))

    def keep_outermost(self, fragments: Texture, patches: range) -> None:
        fragments.clear()
        self._draw(fragments, patches)
        for _ in range(0 if device.limits().orders_fragments else MAX_ROUNDS):
            self._draw(fragments, patches)
            flag = Texture((1, 1), "R32F")
            fill("voxels/flag.frag.glsl", Bindings({"flag": self._has_changed}), {"out_flag": flag})
            if not flag.read().any():
                break

    def _draw(self, fragments: Texture, patches: range) -> None:
        """With no `patches`, it marks."""
        level, outputs = self._level, {"unused": self._canvas}
        params: dict[str, Uniform] = {
            "half_size": (level.high - level.low) / 2,
            "first": tuple(each % 1024 for each in level.first),
            "is_marking": not patches,
            "first_patch": patches.start,
            "end_patch": patches.stop,
        }
        images = Bindings({"fragments": Image(fragments), "has_changed": Image(self._has_changed)})
        bindings = with_params(self._bindings | images, params)
        mesh_pass = MeshPass(
            "voxels/capture.frag.glsl", outputs, lambda _: bindings, shares_layers=True, on_three_axes=True
        )
        self._has_changed.clear()
        # Blending also keeps a tiling rasteriser from skipping the triangles that later ones cover.
        with device.target(outputs, blend="ADDITIVE"):
            draw_scene(self._context, self._scene, _view(level), self._instances, mesh_pass)
        barrier()


@lru_cache(maxsize=32)
def _view(level: ClipmapLevel) -> View:
    """From the level's centre. It gives materials their pixel's size; the vertex stage does the projection."""
    scale = 2 / (max(level.size) * level.cell)
    camera = Camera(placed(np.eye(3), (level.low + level.high) / 2), np.diag([scale, scale, -scale, 1]))
    return View(camera, (SAMPLES_ACROSS * max(level.size),) * 2, RayType.DIFFUSE)


def _distance_field(grid: Bindings, occupancy: Texture, count: int) -> Texture:
    """A Chebyshev distance transform, one axis at a time."""
    distances = occupancy
    for axis in range(3):
        earlier, distances = distances, table(count, "R8UI")
        bindings = with_params(grid | Bindings({"earlier": earlier}), {"axis": axis, "largest": MAX_DISTANCE})
        fill("voxels/distance_field.frag.glsl", bindings, {"out_distance": distances})
    return distances
