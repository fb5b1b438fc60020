"""Emissive meshes as `emitter_list` of path_tracing/sources.glsl: small triangles, drawn by their power."""

from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats, Ints
from ...device import Texture
from ...scene.geometry import Flags, Geometry
from ...scene.materials import Feature
from ..bvh.baked import BakedMaterials, baked_materials, triangle_areas
from ..bvh.displacement import displaced_corners
from ..bvh.materials import anchor_of, triangles_of
from ..bvh.triangles import Triangles, entries
from ..core.cache import Context, cached
from ..core.color import LUMINANCE
from ..core.frame import Frame
from ..core.sampling import GOLDEN_STEP
from ..geometry.gpu_scene import GpuScene, gpu_scene
from .distribution import draw_evenly

COUNT = 1 << 15


@dataclass(frozen=True, eq=False)
class EmitterList:
    texture: Texture
    power: float  # luminance times area, of them all


def emitter_list(frame: Frame) -> EmitterList | None:
    """None if nothing emits."""
    if Feature.EMISSION not in frame.scene.geometry.models.features:
        return None
    return _emitter_list(frame, gpu_scene(frame), baked_materials(frame))


@cached
def _emitter_list(context: Context, scene: GpuScene, baked: BakedMaterials) -> EmitterList | None:
    triangles, corners = triangles_of(context, scene.geometry), displaced_corners(context, scene).array
    return context.graph.run_now("emitters", lambda: _draw(scene.geometry, baked, triangles, corners))


def _draw(geometry: Geometry, baked: BakedMaterials, triangles: Triangles, corners: Floats) -> EmitterList | None:
    layout, unpacked = baked.layout, Texture(baked.surfaces.size, "RGBA16F")
    device.fullscreen("path_tracing/emission.frag.glsl", {"baked_surfaces": baked.surfaces}, {"emission": unpacked})
    all_emission = unpacked.read().reshape(-1, 4)[: len(layout.owners)]
    texels = np.flatnonzero(all_emission[:, 3])
    emission, owners = all_emission[texels, :3], layout.owners[texels]
    firsts, counts = (triangles.per_triangle(it)[owners] for it in (triangles.instances, triangles.instance_counts))

    # Instances that share their triangles are drawn by their size.
    matrices = geometry.world_from_object[:, :3].astype(np.float64)
    sizes = np.square(matrices[..., :3]).sum(axis=(1, 2)) + 1e-30
    is_seen = geometry.having(Flags.SEEN_BY_DIFFUSE) | geometry.having(Flags.SEEN_BY_GLOSSY)
    running_sizes = np.concatenate([[0], np.cumsum(sizes * is_seen)])
    all_sizes = running_sizes[firsts + counts] - running_sizes[firsts]
    areas = triangle_areas(np.einsum("nij,cjn->cin", matrices[firsts, :, :3], corners[..., owners]))
    powers = emission @ LUMINANCE * np.nan_to_num(areas) / layout.cuts[owners] ** 2 * all_sizes / sizes[firsts]
    if not powers.any():
        return None

    chosen, _ = draw_evenly(powers, COUNT)
    owners, firsts, emission = owners[chosen], firsts[chosen], emission[chosen]
    along = running_sizes[firsts] + (np.arange(COUNT) + 0.5) * GOLDEN_STEP % 1 * all_sizes[chosen]
    instances = np.clip(np.searchsorted(running_sizes, along) - 1, firsts, firsts + counts[chosen] - 1)
    side, within = np.divmod(texels[chosen] - layout.firsts[owners], layout.cuts[owners] ** 2)
    local = np.einsum("nkc,cjn->nkj", _corner_weights(within, layout.cuts[owners]), corners[..., owners])
    rows = np.zeros((COUNT, 4, 4))
    rows[:, :3, :3], rows[:, :3, 3] = np.einsum("nij,nkj->nki", matrices[instances, :, :3], local), emission
    rows[:, 0, :3] += matrices[instances, :, 3] - anchor_of(geometry)
    is_mirrored = geometry.having(Flags.MIRRORED)[instances]
    rows[is_mirrored, 1:3, :3] = rows[is_mirrored, 2:0:-1, :3]
    rows[:, 3, 0] = (layout.sides[owners] - 1) * (1 - 2 * side)
    rows[:, 3, 1], rows[:, 3, 2] = (
        geometry.having(it)[instances] for it in (Flags.SEEN_BY_DIFFUSE, Flags.SEEN_BY_GLOSSY)
    )
    return EmitterList(entries(rows), float(powers.sum()))


def _corner_weights(index: Ints, cuts: Ints) -> Floats:
    """Of a corner and the two sides of each small triangle of bvh/micro_triangles.glsl: (count, 3, corners)."""
    y, x = np.divmod(index, cuts)
    is_folded = x + y >= cuts
    u, v = np.where(is_folded, (cuts - y, cuts - x), (x, y)) / cuts
    step, zero = np.where(is_folded, -1, 1) / cuts, np.zeros(len(index))
    return np.array([(1 - u - v, u, v), (-step, step, zero), (-step, zero, step)]).transpose(2, 0, 1)
