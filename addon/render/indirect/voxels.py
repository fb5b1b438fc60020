"""The capture that all methods share: the scene as flat patches in voxels. voxels/patches.glsl describes them."""

import itertools
from dataclasses import dataclass

import numpy as np

from ... import device
from ...device import Block, Image, Texture
from ...scene.camera import Camera, placed
from ...scene.geometry import Flags
from ..bindings import Bindings
from ..frame import Frame, once_per_frame
from ..gpu_scene import gpu_scene
from ..meshes import MeshPass, draw_meshes
from ..view import Ray, View
from .layout import MOST_LEVELS, Layout, Level, lay_out
from .tables import barrier, fill, rows, store, table, with_params

SAMPLES_ACROSS = 4  # of a cell; as in voxels/capture.glsl
SUM_WORDS = 20  # for each cell; as in voxels/sums.glsl
LARGEST_GAP = 6  # in cells: the longest step of a ray


@dataclass(frozen=True, eq=False)
class Voxels:
    levels: tuple[Level, ...]
    finest_cell: float  # of any level that there can be, wherever the camera is
    patches: int  # each has two surfels
    bindings: Bindings  # for voxels/trace.glsl, without `view`
    paints: Texture
    view: View  # for passes over surfels and probes, whose results must not depend on the camera

    @property
    def surfels(self) -> Bindings:
        """For voxels/surfels.glsl."""
        return self.bindings | Bindings({"voxel_paints": self.paints, "view": self.view.block})


@once_per_frame
def voxels(frame: Frame) -> Voxels:
    geometry, volumes, resolution = frame.scene.geometry, frame.scene.probe_volumes, frame.settings.gi.resolution

    def survey() -> tuple[Layout, int]:
        stamps = gpu_scene(frame).stamps + (geometry.receiver_sets * 256 + geometry.flags).astype(np.uint64)
        return lay_out(geometry, volumes, resolution), int(stamps[geometry.having(Flags.SEEN_BY_DIFFUSE)].sum())

    layout, contents = frame.memory.get(Layout, (geometry, volumes, resolution), survey)
    levels = frame.memory.get(Level, (layout, frame.camera), lambda: layout.levels(frame.camera.origin))
    return frame.memory.get(Voxels, (levels, contents), lambda: _capture(frame, levels, layout.finest_cell))


def _capture(frame: Frame, levels: tuple[Level, ...], finest_cell: float) -> Voxels:
    device.counters["voxel captures"] += 1
    firsts = [0, *itertools.accumulate(level.count for level in levels)]
    anchor = ((levels[0].low + levels[0].high) / 2).astype(np.float32).astype(np.float64)
    block = Block(
        {
            "anchor": anchor,
            "lows": rows([[*(each.low - anchor), each.cell] for each in levels], MOST_LEVELS),
            "sizes": rows([[*each.size, first] for each, first in zip(levels, firsts, strict=False)], MOST_LEVELS),
            "reaches": rows([[each.reach, 0, 0, 0] for each in levels], MOST_LEVELS),
            "count": len(levels),
        }
    )
    grid = Bindings({"voxels": block})
    capacity = firsts[-1] // 3 + 1024
    while True:
        cells, planes, paints = (
            table(3 * firsts[-1], "R32UI"),
            table(capacity, "RGBA32UI"),
            table(2 * capacity, "RGBA32UI"),
        )
        patches = _draw_patches(frame, levels, grid, {"cells": cells, "planes": planes, "paints": paints}, capacity)
        if patches <= capacity:
            break
        capacity = patches
    inputs = {"voxel_cells": cells, "voxel_planes": planes}
    gaps = _measure_gaps(grid | Bindings({"voxel_cells": cells}), firsts[-1])
    view = View(Camera(placed(np.eye(3), anchor), np.eye(4)), (1, 1), Ray.DIFFUSE)
    return Voxels(levels, finest_cell, patches, grid | Bindings({**inputs, "voxel_gaps": gaps}), paints, view)


def _draw_patches(
    frame: Frame, levels: tuple[Level, ...], grid: Bindings, tables: dict[str, Texture], capacity: int
) -> int:
    """Returns how many there are, which may be more than were stored."""
    scene = gpu_scene(frame)
    words = SUM_WORDS * max(level.count for level in levels)
    sums, counter = Texture((8192, -(-words // 8192)), "R32UI"), table(1, "R32UI")
    for texture in (sums, counter, tables["cells"]):
        texture.clear()
    stored = Bindings({name: Image(texture) for name, texture in (tables | {"sums": sums, "counter": counter}).items()})
    centres, halves = scene.geometry.boxes
    for index, level in enumerate(levels):
        is_inside = ((centres + halves >= level.low) & (centres - halves <= level.high)).all(axis=1)
        is_noticed = halves.max(axis=1) > level.cell / (4 * SAMPLES_ACROSS)
        chosen = scene.draw_list(is_inside & is_noticed & scene.geometry.having(Flags.SEEN_BY_DIFFUSE))
        for axis in range(3):
            view = _axis_view(level, axis)
            params = {"level": index, "axis": axis, "capacity": capacity, "first": np.array(level.first) % 1024}
            summing = with_params(grid | Bindings({"sums": Image(sums)}), params)
            outputs = {"unused": Texture(view.size, "R8")}
            # Without blending, a tiling rasteriser may skip the triangles that later ones cover.
            with device.target(outputs, blend="ADDITIVE"):
                draw_meshes(frame, view, chosen, MeshPass("voxels/capture.glsl", outputs, lambda _, it=summing: it))  # type: ignore[misc]
            barrier()
            store("voxels/collect.glsl", with_params(grid | stored, params), level.count)
    return int(counter.read()[0, 0, 0])


def _axis_view(level: Level, axis: int) -> View:
    """Looks down `axis`; the next two axes are to the right and up."""
    order = np.roll(np.arange(3), -axis - 1)
    half = (level.high - level.low)[order] / 2
    camera = Camera(placed(np.eye(3)[:, order], (level.low + level.high) / 2), np.diag([*(1 / half * (1, 1, -1)), 1]))
    return View(camera, (level.size[order[0]] * SAMPLES_ACROSS, level.size[order[1]] * SAMPLES_ACROSS), Ray.DIFFUSE)


def _measure_gaps(bindings: Bindings, count: int) -> Texture:
    """A Chebyshev distance transform, one axis at a time."""
    gaps = table(count, "R8UI")
    fill("voxels/occupancy.glsl", bindings, {"out_gap": gaps})
    for axis in range(3):
        earlier, gaps = gaps, table(count, "R8UI")
        params = {"axis": axis, "largest": LARGEST_GAP}
        fill("voxels/gaps.glsl", with_params(bindings | Bindings({"earlier": earlier}), params), {"out_gap": gaps})
    return gaps
