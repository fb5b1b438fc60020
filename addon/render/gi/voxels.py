"""The capture that all methods share: the scene as flat patches in voxels. voxels/patches.glsl describes them."""

import itertools
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from ...arrays import Floats
from ...device import Block, Texture
from ...scene.camera import Camera, placed
from ...scene.geometry import Flags, Geometry
from ...scene.scene import GiFreeze, ProbeVolume
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame, checked_on_replay, once_per_frame
from ..core.tables import fill, rows, table, with_params
from ..core.view import RayType, View
from ..geometry.gpu_scene import GpuScene, gpu_scene
from .clipmap import MAX_LEVELS, MAX_VOLUMES, Clipmap, ClipmapLevel, fit_clipmap
from .voxelization import SAMPLES_ACROSS, PatchTables, cleared_table, voxelize

NAME = "voxelization"


@dataclass(frozen=True, eq=False)
class Voxels:
    levels: tuple[ClipmapLevel, ...]
    finest_cell: float  # of any level that there can be, wherever the camera is
    patches: int  # each has two surfels
    bindings: Bindings  # for voxels/trace.glsl, without `view`
    surfel_materials: Texture
    view: View  # for passes over surfels and probes, whose results must not depend on the camera

    @property
    def surfels(self) -> Bindings:
        """For voxels/surfels.glsl."""
        return self.bindings | Bindings({"surfel_materials": self.surfel_materials, "view": self.view.block})


class _Captures:
    """The levels in use. One is captured again only if it has moved, or if something in it has changed."""

    def __init__(self) -> None:
        self._kept: dict[tuple[ClipmapLevel, int], PatchTables] = {}

    def of(
        self, context: Context, scene: GpuScene, gi_freeze: GiFreeze | None, levels: tuple[ClipmapLevel, ...]
    ) -> tuple[PatchTables, ...]:
        geometry = scene.geometry
        (lows, highs), sizes = geometry.corners, geometry.boxes[1].max(axis=1)
        seen = geometry.having(Flags.SEEN_BY_DIFFUSE)
        seen = seen & ~gi_freeze.moving if gi_freeze else seen
        wanted = {}
        for level in levels:
            is_inside = ((highs >= level.low[:, None]) & (lows <= level.high[:, None])).all(axis=0)
            is_noticed = sizes > level.cell / (4 * SAMPLES_ACROSS)
            chosen = is_inside & is_noticed & seen
            wanted[level, int(scene.hashes @ chosen)] = chosen
        self._kept = {
            key: self._kept.get(key) or voxelize(context, scene, key[0], _grid(key[:1]), scene.draw_list(chosen))
            for key, chosen in wanted.items()
        }
        return tuple(self._kept.values())


@once_per_frame
def _clipmap(frame: Frame) -> Clipmap:
    scene, resolution = frame.scene, frame.settings.gi.resolution
    geometry = scene.gi_freeze.geometry if scene.gi_freeze else scene.geometry
    # Only an edit of a material keeps the clusters, and that moves nothing.
    return _fit(frame, Keyed(geometry.clusters, geometry), scene.probe_volumes, resolution)


@cached
def _fit(context: Context, geometry: Keyed[Geometry], volumes: tuple[ProbeVolume, ...], resolution: int) -> Clipmap:
    return fit_clipmap(geometry.value, volumes, resolution)


@checked_on_replay
def voxel_levels(frame: Frame) -> tuple[ClipmapLevel, ...]:
    clipmap = _clipmap(frame)
    return _levels(frame, clipmap, clipmap.steps_to(frame.camera.origin))


@cached
def _levels(context: Context, clipmap: Clipmap, steps: tuple[tuple[int, ...], ...]) -> tuple[ClipmapLevel, ...]:
    return clipmap.levels(steps)


@once_per_frame
def voxels(frame: Frame) -> Voxels:
    levels, scene = voxel_levels(frame), frame.scene
    if len(scene.probe_volumes) > MAX_VOLUMES:
        frame.problems.warnings[f"Only the first {MAX_VOLUMES} Light Probe Volumes are used"] = None
    # During a drag, the capture of its first step serves for the rest.
    parts = _capture(frame, Keyed(scene.gi_geometry, gpu_scene(frame)), scene.gi_freeze, levels)
    may_tint = any(material.tints_shadow for material in scene.geometry.materials)
    return _assemble(frame, levels, parts, _clipmap(frame).finest_cell, may_tint)


@cached
def _captures(context: Context) -> _Captures:
    return _Captures()


@cached
def _capture(
    context: Context, scene: Keyed[GpuScene], gi_freeze: GiFreeze | None, levels: tuple[ClipmapLevel, ...]
) -> tuple[PatchTables, ...]:
    """The number of patches is read back, and sets the size of every table after it."""
    return context.graph.run_now(NAME, partial(_captures(context).of, context, scene.value, gi_freeze, levels))


def _anchor(levels: tuple[ClipmapLevel, ...]) -> Floats:
    """A point in the finest level that 32 bits hold exactly."""
    return np.asarray((levels[0].low + levels[0].high) / 2, dtype=np.float32).astype(np.float64)


@lru_cache(maxsize=32)
def _grid(levels: tuple[ClipmapLevel, ...]) -> Bindings:
    """For voxels/grid.glsl."""
    firsts, anchor = [0, *itertools.accumulate(level.count for level in levels)], _anchor(levels)
    lows = rows([[*(each.low - anchor), each.cell] for each in levels], MAX_LEVELS)
    sizes = rows([[*each.size, first] for each, first in zip(levels, firsts, strict=False)], MAX_LEVELS)
    reaches = rows([[each.reach, 0, 0, 0] for each in levels], MAX_LEVELS)
    block = Block({"anchor": anchor, "lows": lows, "sizes": sizes, "reaches": reaches, "count": len(levels)})
    return Bindings({"voxels": block})


@cached
def _assemble(
    context: Context, levels: tuple[ClipmapLevel, ...], parts: tuple[PatchTables, ...], finest_cell: float, tints: bool
) -> Voxels:
    whole = parts[0] if len(parts) == 1 else context.graph.run_now(NAME, partial(_merge, levels, parts))
    inputs = {"voxel_distances": whole.distances, "voxel_cells": whole.cells, "voxel_planes": whole.planes}
    bindings = _grid(levels) | Bindings(inputs)
    if tints:
        bindings |= Bindings({"surfel_materials": whole.surfel_materials}, {"VOXEL_TINTS": 1})
    return Voxels(levels, finest_cell, whole.patches, bindings, whole.surfel_materials, _view(levels))


@lru_cache(maxsize=32)
def _view(levels: tuple[ClipmapLevel, ...]) -> View:
    return View(Camera(placed(np.eye(3), _anchor(levels)), np.eye(4)), (1, 1), RayType.DIFFUSE)


def _merge(levels: tuple[ClipmapLevel, ...], parts: tuple[PatchTables, ...]) -> PatchTables:
    cells, patches = sum(level.count for level in levels), sum(part.patches for part in parts)
    planes, materials = cleared_table(patches, "RGBA32UI"), cleared_table(2 * patches, "RGBA32UI")
    whole = PatchTables(patches, table(cells, "R8UI"), cleared_table(3 * cells, "R32UI"), planes, materials)

    def copy(source: Texture, target: Texture, first: int, count: int, first_patch: int = 0, level: int = 0) -> None:
        params = {"first": first, "count": count, "first_patch": first_patch, "level": level}
        fill("voxels/merge.frag.glsl", with_params(Bindings({"own_table": source}), params), {"out_entry": target})

    cells = patches = 0
    for index, (level, part) in enumerate(zip(levels, parts, strict=True)):
        copy(part.distances, whole.distances, cells, level.count)
        copy(part.cells, whole.cells, 3 * cells, 3 * level.count, first_patch=patches)
        copy(part.planes, whole.planes, patches, part.patches, level=index)
        copy(part.surfel_materials, whole.surfel_materials, 2 * patches, 2 * part.patches)
        cells, patches = cells + level.count, patches + part.patches
    return whole
