"""The scene as textures for bvh/traverse.glsl: a tree for each mesh, and one over the instances."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...arrays import Floats
from ...device import Block, Texture, counters
from ...errors import PenumbraError
from ...scene.geometry import Geometry, Mesh
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..geometry.gpu_scene import table_texture
from .build import build

PER_ROW = 2048  # entries of a table, as in bvh/traverse.glsl
MAX_ENTRIES = 1 << 24  # indices travel in 32-bit floats


def is_tracing(frame: Frame) -> bool:
    geometry = frame.scene.geometry
    return (
        frame.settings.rays.enabled
        and not frame.sample.is_draft
        and not geometry.with_feature(Feature.NO_SURFACE).all()
    )


@dataclass(frozen=True)
class _Blas:
    nodes: Floats
    triangles: Floats  # (n, 4, 4): three corners, each with its vertex's index; then the index of the mesh's part
    leaf_size: int


def _build_blas(mesh: Mesh) -> _Blas:
    counters["mesh trees"] += 1
    vertices = np.concatenate(list(mesh.triangles.values()))
    parts = np.repeat(np.arange(len(mesh.triangles)), [len(each) for each in mesh.triangles.values()])
    corners = mesh.positions.take(vertices.T, axis=0)
    built = build(corners.min(axis=0), corners.max(axis=0), most_per_leaf=3)
    items = built.items.ravel()
    rows = np.zeros((len(items), 4, 4), dtype=np.float32)
    rows[:, :3, :3], rows[:, :3, 3] = corners.take(items, axis=1).transpose(1, 0, 2), vertices[items]
    rows[:, 3, 0] = parts[items]
    rows[items < 0] = 0
    return _Blas(built.nodes, rows, built.items.shape[1])


class _Meshes:
    """All meshes' trees and vertices, end to end."""

    def __init__(self, meshes: tuple[Mesh, ...], known: WeakKeyDictionary[Mesh, _Blas]) -> None:
        trees = [known.get(mesh) or known.setdefault(mesh, _build_blas(mesh)) for mesh in meshes]
        vertices = [
            np.stack([np.pad(mesh.normals, ((0, 0), (0, 1))), *mesh.attributes.values()], axis=1).reshape(-1, 1, 4)
            for mesh in meshes
        ]
        tables = [[each.nodes for each in trees], [each.triangles for each in trees], vertices]
        starts = np.array([np.cumsum([0, *map(len, table)]) for table in tables]).T
        if starts.max() > MAX_ENTRIES:
            raise PenumbraError(
                f"The meshes are too large to trace: over {MAX_ENTRIES:,} entries. Turn Traced Rays off"
            )
        self.roots = {
            mesh: (start[0], len(each.nodes), start[1], each.leaf_size)
            for mesh, each, start in zip(meshes, trees, starts, strict=False)
        }
        self.first_vertices = dict(zip(meshes, starts[:, 2].tolist(), strict=False))
        names = ("blas_nodes", "mesh_triangles", "mesh_vertices")
        self.inputs = {
            name: table_texture(np.concatenate(table), PER_ROW) for name, table in zip(names, tables, strict=True)
        }


def bvh_tables(frame: Frame) -> Bindings:
    """For bvh/traverse.glsl, without `view`. Moving an object builds only the tree over the instances again."""
    return _build_tlas(frame, frame.scene.geometry)


@cached
def _blas_store(context: Context) -> WeakKeyDictionary[Mesh, _Blas]:
    """It keeps each mesh's BVH for as long as the mesh lives."""
    return WeakKeyDictionary()


@cached
def _meshes(context: Context, meshes: tuple[Mesh, ...]) -> _Meshes:
    return _Meshes(meshes, _blas_store(context))


@cached
def _build_tlas(context: Context, geometry: Geometry) -> Bindings:
    meshes = _meshes(context, tuple(dict.fromkeys(model.mesh for model in geometry.models)))
    solid = np.flatnonzero(~geometry.with_feature(Feature.NO_SURFACE))
    centres, halves = (each[solid] for each in geometry.boxes)
    halves = halves + 1e-6 * (halves + np.abs(centres)).max(axis=1, keepdims=True)  # covers rounding to 32 bits
    built = build(centres - halves, centres + halves, most_per_leaf=1)
    instances = solid[built.items.ravel()]

    matrices = geometry.world_from_object[instances].astype(np.float64)
    linear = matrices[:, :3, :3]
    is_flat = np.abs(np.linalg.det(linear)) < 1e-30  # give a flattened object a sliver of depth
    linear[is_flat] += np.eye(3) * (1e-5 * np.abs(linear[is_flat]).max(axis=(1, 2), keepdims=True, initial=0) + 1e-9)
    first_parts = np.cumsum([0, *(len(model.mesh.triangles) for model in geometry.models)])[:-1]
    details = [np.arange(len(geometry)), geometry.flags, geometry.blocker_sets, geometry.per_instance(first_parts)]
    leaves = np.zeros((len(instances), 5, 4), dtype=np.float32)
    leaves[:, :3, :3], leaves[:, :3, 3] = (
        np.linalg.pinv(linear) if is_flat.any() else np.linalg.inv(linear),
        matrices[:, :3, 3],
    )
    leaves[:, 3] = geometry.per_instance(np.array([meshes.roots[model.mesh] for model in geometry.models]))[instances]
    leaves[:, 4] = np.stack(details, axis=1)[instances]
    inputs: dict[str, Texture | Block] = {
        "tlas_nodes": table_texture(built.nodes, PER_ROW),
        "tlas_leaves": table_texture(leaves, PER_ROW),
        "mesh_parts": table_texture(_parts(geometry, meshes), PER_ROW),
        "tlas": Block({"first_leaf": built.first_leaf}),
    }
    return Bindings(inputs | meshes.inputs)


def _parts(geometry: Geometry, meshes: _Meshes) -> Floats:
    """For each part of each model: its material, where its vertices start, their texels, and its attributes' texels."""
    indices = {material: index for index, material in enumerate(geometry.materials)}
    rows = []
    for model in geometry.models:
        columns = list(model.mesh.attributes)
        for _, material in model.parts():
            row = [indices[material], meshes.first_vertices[model.mesh], 1 + len(columns), 0]
            row += [1 + columns.index(attribute) for attribute in material.code.attributes]
            rows.append(row + [0] * (16 - len(row)))
    return np.array(rows, dtype=np.float32).reshape(-1, 4, 4)
