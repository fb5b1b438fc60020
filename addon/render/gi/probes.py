"""Probes, and what each one sees. They light what has no pixel in the G-buffer. None of this depends on light."""

import itertools
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Texture
from ...scene.scene import ProbeVolume
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame
from ..core.tables import fill, rows, table, with_params
from .clipmap import LATTICE_SHIFT, MAX_LEVELS, MAX_VOLUMES, ClipmapLevel
from .voxels import Voxels, voxels

MAX_GRIDS = MAX_LEVELS + MAX_VOLUMES
MAX_IN_VOLUME = 16384
MAX_RAYS = 12 << 20
# Cells between probes, and the root of their number of rays. Probes that are seen directly need more of both.
SHOWN, HIDDEN = (4, 20), (6, 10)


@dataclass(frozen=True)
class ProbeGrid:
    low: Floats  # its first probe
    steps: Floats  # rows: from a probe to its neighbours
    size: tuple[int, ...]
    reach: float = 0.0


@dataclass(frozen=True, eq=False)
class Probes:
    voxels: Voxels
    grids: tuple[ProbeGrid, ...]
    count: int
    rays: int
    block: Block
    places: Texture
    directions: Texture
    hits: Texture
    depths: Texture


@once_per_frame
def probes(frame: Frame) -> Probes:
    captured, are_shown = voxels(frame), frame.settings.gi.method in ("PROBES", "RSM", "LPV")
    volumes = frame.scene.probe_volumes if frame.settings.gi.method == "PROBES" else ()
    return _capture(frame, captured, volumes[:MAX_VOLUMES], *(SHOWN if are_shown else HIDDEN))


def _grid_around(level: ClipmapLevel, spacing: int) -> ProbeGrid:
    first = np.array(level.first) // spacing
    last = -(-(np.array(level.first) + level.size) // spacing)
    low = (first * spacing + LATTICE_SHIFT) * level.cell
    return ProbeGrid(low, np.eye(3) * spacing * level.cell, tuple((last - first + 1).tolist()), level.reach)


def _filling(volume: ProbeVolume) -> ProbeGrid:
    """A probe in the middle of each of its cells."""
    matrix, counts = np.array(volume.world_from_object), np.array(volume.counts, dtype=np.float64)
    counts = np.clip(counts * min((MAX_IN_VOLUME / counts.prod()) ** (1 / 3), 1), 2, 255).astype(np.int64)
    steps = (matrix[:3, :3] * 2 / counts).T
    return ProbeGrid(matrix[:3, 3] - (counts - 1) / 2 @ steps, steps, tuple(counts.tolist()))


@lru_cache(maxsize=16)
def _lay_grids(
    levels: tuple[ClipmapLevel, ...],
    anchor: tuple[float, ...],
    volumes: tuple[ProbeVolume, ...],
    spacing: int,
    across: int,
) -> tuple[tuple[ProbeGrid, ...], int, int, Block]:
    """The grids, the number of probes and that of each one's rays, and the block of probes/grid.glsl."""
    placed = sorted(map(_filling, volumes), key=lambda grid: abs(np.linalg.det(grid.steps)))
    grids = (*placed, *(_grid_around(level, spacing) for level in levels))
    *firsts, count = 0, *itertools.accumulate(math.prod(grid.size) for grid in grids)
    across = min(across, math.isqrt(MAX_RAYS // count) // 2 * 2)
    block = Block(
        {
            "anchor": anchor,
            "lows": rows([[*(grid.low - anchor), grid.reach] for grid in grids], MAX_GRIDS),
            "steps": rows([[*step, 0] for grid in grids for step in grid.steps], 3 * MAX_GRIDS),
            "sizes": rows([[*grid.size, first] for grid, first in zip(grids, firsts, strict=True)], MAX_GRIDS),
            "grids": len(grids),
            "count": count,
            "rays_across": across,
            "corners": 8,
        }
    )
    return grids, count, across * across, block


@cached
def _capture(context: Context, captured: Voxels, volumes: tuple[ProbeVolume, ...], spacing: int, across: int) -> Probes:
    anchor, surfels = tuple(captured.view.camera.origin.tolist()), 2 * captured.patches
    grids, count, rays, block = _lay_grids(captured.levels, anchor, volumes, spacing, across)
    places, directions = table(count), table(rays, "RGBA32F")
    hits, depths = table(count * rays, "R32UI"), table(count * rays)

    def run() -> None:
        device.counters["probe captures"] += 1
        bindings = with_params(captured.surfels | Bindings({"probes": block}), {"surfels": surfels, "directions": 6})
        fill("probes/directions.frag.glsl", bindings, {"out_direction": directions})
        fill("probes/place.frag.glsl", bindings, {"out_place": places}, 6 * device.VOXEL_RAY_COST)
        bindings |= Bindings({"probe_places": places})
        fill("probes/capture.frag.glsl", bindings, {"out_hit": hits, "out_depth": depths}, device.VOXEL_RAY_COST)

    context.graph.add("probe capture", [], [places, directions, hits, depths], run)
    return Probes(captured, grids, count, rays, block, places, directions, hits, depths)
