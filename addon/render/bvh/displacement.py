"""Displaces the triangles for rays, as the vertex stage does for the camera."""

from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Source
from ...scene.materials import Feature
from ..core.cache import Context, cached
from ..core.tables import table
from ..core.view import RayType
from ..geometry.gpu_scene import GpuScene
from .materials import anchored_view, evaluate, triangles_of
from .triangles import Triangles, entries

SORT = Source("bvh/sort_corners.frag.glsl", writes_depth=True)


@dataclass(frozen=True, eq=False)
class Corners:
    array: Floats  # (corners, axes, triangles), in object space


def displaced_corners(context: Context, scene: GpuScene) -> Corners:
    triangles = triangles_of(context, scene.geometry)
    is_displaced = Feature.DISPLACEMENT in scene.geometry.models.features
    return _displaced(context, triangles, scene) if is_displaced else _undisplaced(context, triangles)


@cached
def _undisplaced(context: Context, triangles: Triangles) -> Corners:
    return Corners(triangles.corners)


@cached
def _displaced(context: Context, triangles: Triangles, scene: GpuScene) -> Corners:
    geometry = scene.geometry
    displaces = np.array([Feature.DISPLACEMENT in each.features for each in geometry.materials])
    chosen = np.flatnonzero(triangles.per_triangle(displaces[triangles.materials]))
    instances, materials = (triangles.per_triangle(it)[chosen] for it in (triangles.instances, triangles.materials))
    listed = entries(np.column_stack([chosen, instances, materials, np.ones_like(chosen)])[:, None])
    inputs: device.Inputs = {"displaced_triangles": listed, "view": anchored_view(geometry, RayType.CAMERA).block}
    offsets, depth = (table(3 * len(chosen), format) for format in ("RGBA32F", "DEPTH_COMPONENT32F"))
    offsets.clear()
    with device.target({}, depth, depth_test="ALWAYS"):
        device.cover(SORT, {"displaced_triangles": listed}, {})
    evaluate(
        context, scene, "bvh/displace.frag.glsl", np.flatnonzero(displaces), inputs, {"out_offset": offsets}, depth
    )
    corners = triangles.corners.copy()
    moves = offsets.read().reshape(-1, 4)[: 3 * len(chosen), :3].reshape(-1, 3, 3)
    corners[..., chosen] += np.nan_to_num(moves).transpose(1, 2, 0)
    return Corners(corners)
