"""Draws what casts a shadow. Small opaque meshes are merged, whatever their materials, so a map takes few draws."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ... import device
from ...arrays import Floats, Ints, Mask
from ...device import Batch, IndexBuffer, Source, VertexBuffer
from ...scene.geometry import Geometry, Mesh
from ...scene.materials import Feature, Material
from ...scene.models import Arrangement
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.view import View
from ..geometry.draw_lists import DrawList
from ..geometry.gpu_scene import GpuScene
from ..geometry.meshes import MeshPass, draw_scene

MAX_MERGED_VERTICES = 12000  # of a model, over all its instances
GROUP_VERTICES = 12000
MIN_MERGED = 16  # instances; fewer are as quick to draw one by one
MERGED = Source(
    "lib/nothing.frag.glsl", "shadows/merged.vert.glsl", attributes=(("VEC4", "vertex_position"),), varyings=()
)

type _Member = tuple[Mesh, int]  # and the index of its instance


@dataclass(frozen=True, eq=False)
class MergedCasters:
    """Groups of neighbouring instances. They are placed on the GPU, so they outlive any move."""

    batches: list[Batch]
    instances: Ints  # group after group
    starts: Ints
    are_merged: Mask  # for each instance

    def draw(self, scene: GpuScene, view: View, in_view: Mask) -> None:
        """`in_view` is of the clusters."""
        if not self.batches:
            return
        are_seen = in_view[scene.geometry.clusters.of_instance[self.instances]]
        if len(groups := np.flatnonzero(np.logical_or.reduceat(are_seen, self.starts))):
            program = device.program(MERGED, {"view": view.block, "instances": scene.instances}, {}, {})
            for index in groups.tolist():
                self.batches[index].draw(program)


class _Uploads:
    """What outlives one state of the scene: a mesh that deforms has only its own group uploaded again."""

    def __init__(self) -> None:
        self.welded: WeakKeyDictionary[Mesh, tuple[Floats, Ints]] = WeakKeyDictionary()
        self.batches: dict[tuple[_Member, ...], Batch] = {}
        self.ranks: Ints = np.zeros(0, dtype=np.int64)  # for each instance, its place along a Morton curve


def merged_casters(context: Context, scene: GpuScene, blocker_set: int) -> MergedCasters:
    geometry = scene.geometry
    members = np.packbits(scene.casters(0).selection.members).tobytes()
    are_plain = tuple(it.casts_plain_shadow and Feature.NO_SURFACE not in it.features for it in geometry.materials)
    # Where the instances are decides only how well the groups can be culled.
    key = Keyed((geometry.models.arrangement, members, are_plain), scene)
    return _merge(context, key, are_plain, is_linked=blocker_set != 0)


@cached
def _uploads(context: Context) -> _Uploads:
    return _Uploads()


@cached
def _merge(context: Context, scene: Keyed[GpuScene], are_plain: tuple[bool, ...], *, is_linked: bool) -> MergedCasters:
    """Nothing is merged for a light with Shadow Linking."""
    geometry, uploads = scene.value.geometry, _uploads(context)
    arrangement = geometry.models.arrangement
    sizes = np.array([len(model.mesh.positions) for model in arrangement.models])
    are_merged = np.repeat(_mergeable(arrangement, sizes, are_plain), arrangement.counts)
    are_merged &= scene.value.casters(0).selection.members
    if is_linked or are_merged.sum() < MIN_MERGED:
        return MergedCasters([], np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros_like(are_merged))
    if len(uploads.ranks) != len(geometry):
        uploads.ranks = _morton_ranks(geometry)
    instances = np.flatnonzero(are_merged)
    instances = instances[np.argsort(uploads.ranks[instances])]
    models = np.searchsorted(arrangement.starts, instances, side="right") - 1
    starts = np.unique((np.cumsum(sizes[models]) - sizes[models]) // GROUP_VERTICES, return_index=True)[1]
    members = [(arrangement.models[model].mesh, it) for model, it in zip(models, instances.tolist(), strict=True)]
    groups = [tuple(members[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True)]
    uploads.batches = {group: uploads.batches.get(group) or _upload(group, uploads) for group in groups}
    return MergedCasters(list(uploads.batches.values()), instances, starts, are_merged)


def _mergeable(arrangement: Arrangement, sizes: Ints, are_plain: tuple[bool, ...]) -> Mask:
    is_plain = arrangement.over_parts(np.logical_and, np.array(are_plain)).astype(bool)
    return np.asarray(is_plain & (sizes * arrangement.counts <= MAX_MERGED_VERTICES))


def _morton_ranks(geometry: Geometry) -> Ints:
    """By the order along each axis, not the distance, so that one far object does not crowd the rest together."""
    cells = geometry.boxes[0].T.argsort(axis=1).argsort(axis=1) * 32 // len(geometry)
    codes = sum((cells[axis] >> bit & 1) << 3 * bit + axis for bit in range(5) for axis in range(3))
    return np.argsort(np.argsort(codes, kind="stable"))


def _upload(group: tuple[_Member, ...], uploads: _Uploads) -> Batch:
    vertices, triangles, first = [], [], 0
    for mesh, instance in group:
        positions, corners = uploads.welded.get(mesh) or uploads.welded.setdefault(mesh, _welded(mesh))
        vertices.append(np.column_stack([positions, np.full(len(positions), instance, dtype=np.float32)]))
        triangles.append(corners + first)
        first += len(positions)
    return Batch([VertexBuffer("vertex_position", np.concatenate(vertices))], IndexBuffer(np.concatenate(triangles)))


def _welded(mesh: Mesh) -> tuple[Floats, Ints]:
    """Without the vertices that differ only in their normals or attributes."""
    rows = np.ascontiguousarray(mesh.positions, dtype=np.float32)
    _, kept, numbers = np.unique(rows.view("V12").ravel(), return_index=True, return_inverse=True)
    order = np.argsort(kept)  # the first order, which suits a vertex cache
    return rows[kept[order]], np.argsort(order)[numbers][np.concatenate(list(mesh.triangles.values()))]


def draw_casters(context: Context, scene: GpuScene, view: View, chosen: DrawList, are_solid: bool) -> None:
    """Those that are not merged, into the target that is bound."""

    def bindings(material: Material) -> Bindings:
        return Bindings(defines={"SOLID_CASTERS": are_solid, "TINTED": material.tints_shadow})

    casters = MeshPass("shadows/caster.frag.glsl", {}, bindings, lambda material: material.casts_plain_shadow)
    draw_scene(context, scene, view, chosen, casters)
