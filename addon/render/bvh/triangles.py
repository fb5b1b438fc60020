"""The scene's triangles, numbered for rays, and their vertices as tables for bvh/triangles.glsl.

A small model is "flattened": each of its instances has triangles of its own, which go into the BVH in world space,
where rays are fastest. The others share their triangles, and rays enter them through a transform.
"""

from functools import cached_property

import numpy as np

from ...arrays import Floats, Ints
from ...device import Texture
from ...errors import PenumbraError
from ...scene.models import Arrangement, Mesh
from ..core.cache import Context, cached
from ..geometry.gpu_scene import table_texture

PER_ROW = 2048  # entries of a table, as in bvh/traverse.glsl
MAX_ENTRIES = 1 << 24  # indices travel in 32-bit floats
MAX_FLATTENED = 400_000  # triangles; they are all placed again when anything moves


def entries(rows: Floats | Ints, format: str = "RGBA32F") -> Texture:
    """A table for entry_texel(), of (entries, texels, channels)."""
    if len(rows) > MAX_ENTRIES:
        raise PenumbraError(f"The meshes are too large to trace: over {MAX_ENTRIES:,} entries. Turn Traced Rays off")
    return table_texture(rows, min(PER_ROW, max(len(rows), 1)), format)


@cached
def fits_tables(context: Context, arrangement: Arrangement) -> bool:
    """A BVH has a record for each triangle, and up to half as many again for its nodes."""
    meshes = {model.mesh for model in arrangement.models}
    triangles = sum(len(each) for model in arrangement.models for each in model.mesh.triangles.values())
    vertex_texels = sum(len(mesh.positions) * (2 + len(mesh.attributes)) for mesh in meshes)
    return max(1.5 * (triangles + MAX_FLATTENED), vertex_texels) <= MAX_ENTRIES


def indices_of(mesh: Mesh) -> Ints:
    return np.concatenate(list(mesh.triangles.values()))


def corners_of(mesh: Mesh) -> Floats:
    """(corners, axes, triangles)."""
    return np.nan_to_num(mesh.positions.T.take(indices_of(mesh).T, axis=1).transpose(1, 0, 2).astype(np.float32))


class Triangles:
    """Those of the flattened models come first. A "run" is one copy of one part of a model."""

    def __init__(self, arrangement: Arrangement) -> None:
        models = arrangement.models
        sizes = np.array([sum(map(len, model.mesh.triangles.values())) for model in models])
        totals = sizes * arrangement.counts
        order = np.argsort(totals, kind="stable")
        flattened = int(np.searchsorted(np.cumsum(totals[order]), MAX_FLATTENED, side="right"))
        self.order: list[int] = order.tolist()
        self.models = [models[index] for index in self.order]
        self.copies = [model.count if place < flattened else 1 for place, model in enumerate(self.models)]
        self.flattened_models, self.flattened = flattened, int(totals[order[:flattened]].sum())
        runs, part = [], 0
        for index, model, copies in zip(self.order, self.models, self.copies, strict=True):
            own = np.empty((copies, len(model.mesh.triangles), 5), dtype=np.int32)
            own[..., 0] = [len(each) for each in model.mesh.triangles.values()]
            own[..., 1] = [material for _, material in arrangement.parts[index]]
            own[..., 2] = part + np.arange(own.shape[1])
            own[..., 3], own[..., 4] = model.first + np.arange(copies)[:, None], model.count // copies
            runs.append(own.reshape(-1, 5))
            part += own.shape[1]
        # For each run: its triangles, its material, its part, and the consecutive instances that show it.
        self.sizes, self.materials, self._parts, self.instances, self.instance_counts = np.concatenate(runs).T
        self.count = int(self.sizes.sum())

    def per_triangle[T: Floats | Ints](self, per_run: T) -> T:
        return np.repeat(per_run, self.sizes, axis=-1)  # type: ignore[return-value]

    def _joined(self, per_model: list[Floats]) -> Floats:
        return np.concatenate([np.tile(*each) for each in zip(per_model, self.copies, strict=True)], axis=-1)

    @cached_property
    def corners(self) -> Floats:
        """(corners, axes, triangles), in object space."""
        return self._joined([corners_of(model.mesh) for model in self.models])

    @cached_property
    def normals(self) -> Texture:
        """For each triangle: its corners' normals in object space, and its part."""
        packed = self._joined([_octahedral(it.mesh.normals)[indices_of(it.mesh).T] for it in self.models])
        return entries(np.vstack([packed, self.per_triangle(self._parts)]).T[:, None])

    @cached_property
    def vertex_tables(self) -> dict[str, Texture]:
        """What a material's nodes need at a hit."""
        meshes = list(dict.fromkeys(model.mesh for model in self.models))
        vertices = [_vertex_texels(mesh) for mesh in meshes]
        firsts = dict(zip(meshes, np.cumsum([0, *map(len, vertices)]).tolist(), strict=False))
        indices = self._joined([indices_of(model.mesh).T.astype(np.float32) for model in self.models])
        parts = []
        for model in self.models:
            columns = list(model.mesh.attributes)
            for _, material in model.parts():
                row = [0, firsts[model.mesh], 2 + len(columns), 0]
                row += [2 + columns.index(attribute) for attribute in material.code.attributes]
                parts.append(row + [0] * (16 - len(row)))
        rows = np.array(parts, dtype=np.float32).reshape(-1, 4, 4)
        rows[self._parts, 0, 0] = self.materials
        return {
            "triangle_vertices": entries(np.vstack([indices, self.per_triangle(self._parts)]).T[:, None]),
            "mesh_vertices": entries(np.concatenate(vertices)),
            "mesh_parts": entries(rows),
        }


def _vertex_texels(mesh: Mesh) -> Floats:
    texels = np.zeros((len(mesh.positions), 2 + len(mesh.attributes), 4), dtype=np.float32)
    texels[:, 0, :3], texels[:, 1, :3] = mesh.positions, mesh.normals
    for column, values in enumerate(mesh.attributes.values(), start=2):
        texels[:, column] = values
    return texels.reshape(-1, 1, 4)


def _octahedral(normals: Floats) -> Floats:
    """12 bits for each axis of lib/packing.glsl's square."""
    columns = np.nan_to_num(np.ascontiguousarray(normals.T, dtype=np.float32))
    square = columns[:2] / np.maximum(np.abs(columns).sum(axis=0), 1e-20)
    square = np.where(columns[2] < 0, np.copysign(1 - np.abs(square[::-1]), square), square)
    x, y = np.rint(square * 2047 + 2047)
    return np.asarray(x + 4096 * y)
