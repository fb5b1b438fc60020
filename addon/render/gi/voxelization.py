"""Rasterises meshes into the patches of one clipmap level, without atomics, which Metal does not offer to Python.

The meshes are drawn down each axis. A first round marks the cells that have a patch; racing fragments all write the
same there. The patches are numbered, and further rounds keep the outermost fragment for each of a patch's pixels.
Racing fragments may overwrite a better one, but never with less than the round began with. So rounds repeat until one
changes nothing, and the result does not depend on the order in which the GPU ran them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ... import device
from ...arrays import Ints
from ...device import Image, Texture, Uniform
from ...scene.camera import Camera, placed
from ..core.bindings import Bindings
from ..core.cache import Context
from ..core.tables import WIDTH, barrier, fill, store, table, with_params
from ..core.view import RayType, View
from ..geometry.draw_lists import DrawList
from ..geometry.gpu_scene import GpuScene
from ..geometry.meshes import MeshPass, draw_scene
from .clipmap import ClipmapLevel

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
    # Reading an image back is not ordered after the stores into it; reading a render target is.
    occupancy = table(level.count, "R32UI")
    fill("voxels/occupancy.frag.glsl", Bindings({"voxel_cells": cells}), {"out_distance": occupancy})
    entries = _marked_entries(occupancy, level.count)
    count = len(entries)
    listed = Bindings({"entries": _uploaded(entries)})
    store("voxels/number.frag.glsl", with_params(listed | Bindings({"cells": Image(cells)}), {"patches": count}), count)

    planes, materials = cleared_table(count, "RGBA32UI"), cleared_table(2 * count, "RGBA32UI")
    collecting = grid | listed | Bindings({"planes": Image(planes), "surfel_materials": Image(materials)})
    batch = max(BATCH, level.count // 6)
    # In steps, so that the pool can lend the same memory to the next capture.
    fragments = table(2 * SAMPLES_ACROSS**2 * min(batch, 1 << count.bit_length()), "RGBA32UI")
    for first in range(0, count, batch):
        patches = range(first, min(first + batch, count))
        rasterizer.keep_outermost(fragments, patches, range(entries[first] % 3, entries[patches[-1]] % 3 + 1))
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
        self._has_changed = Texture((SAMPLES_ACROSS * max(level.size),) * 2, "R8")

    def mark(self) -> None:
        self._draw(table(1, "RGBA32UI"), range(0), range(3))

    def keep_outermost(self, fragments: Texture, patches: range, axes: range) -> None:
        fragments.clear()
        self._draw(fragments, patches, axes)
        for _ in range(0 if device.limits().orders_fragments else MAX_ROUNDS):
            self._draw(fragments, patches, axes)
            if not self._has_changed.read().any():
                break

    def _draw(self, fragments: Texture, patches: range, axes: Iterable[int]) -> None:
        """With no `patches`, it marks."""
        outputs = {"has_changed": self._has_changed}
        self._has_changed.clear()
        for axis in axes:
            view = _axis_view(self._level, axis)
            params: dict[str, Uniform] = {
                "axis": axis,
                "first": tuple(each % 1024 for each in self._level.first),
                "is_marking": not patches,
                "first_patch": patches.start,
                "end_patch": patches.stop,
            }
            bindings = with_params(self._bindings | Bindings({"fragments": Image(fragments)}), params)
            mesh_pass = MeshPass("voxels/capture.frag.glsl", outputs, lambda _, it=bindings: it, shares_layers=True)  # type: ignore[misc]
            # Blending also keeps a tiling rasteriser from skipping the triangles that later ones cover.
            with device.target(outputs, blend="ADDITIVE", region=(0, 0, *view.size)):
                draw_scene(self._context, self._scene, view, self._instances, mesh_pass)
        barrier()


def _marked_entries(occupancy: Texture, cells: int) -> Ints:
    """Each patch's entry in the table of cells: axis by axis, with neighbours together."""
    axes = occupancy.read().ravel()[:cells].astype(np.uint8) & 7
    occupied = np.flatnonzero(axes)
    return np.concatenate([3 * occupied[axes[occupied] >> axis & 1 > 0] + axis for axis in range(3)])


def _uploaded(entries: Ints) -> Texture:
    """As floats, which hold them exactly: the largest level has under 2^24 entries."""
    padded = np.zeros((len(entries) // WIDTH + 1, WIDTH, 1), dtype=np.float32)
    padded.flat[: len(entries)] = entries
    return Texture.from_array(padded, "R32F")


@lru_cache(maxsize=32)
def _axis_view(level: ClipmapLevel, axis: int) -> View:
    """Looks down `axis`; the next two axes are to the right and up."""
    order = np.roll(np.arange(3), -axis - 1)
    half = (level.high - level.low)[order] / 2
    camera = Camera(placed(np.eye(3)[:, order], (level.low + level.high) / 2), np.diag([*(1 / half * (1, 1, -1)), 1]))
    return View(camera, (level.size[order[0]] * SAMPLES_ACROSS, level.size[order[1]] * SAMPLES_ACROSS), RayType.DIFFUSE)


def _distance_field(grid: Bindings, occupancy: Texture, count: int) -> Texture:
    """A Chebyshev distance transform, one axis at a time."""
    distances = occupancy
    for axis in range(3):
        earlier, distances = distances, table(count, "R8UI")
        bindings = with_params(grid | Bindings({"earlier": earlier}), {"axis": axis, "largest": MAX_DISTANCE})
        fill("voxels/distance_field.frag.glsl", bindings, {"out_distance": distances})
    return distances
