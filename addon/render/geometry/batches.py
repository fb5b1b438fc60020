"""Meshes on the GPU, and which of them each material draws. Only what changed is uploaded again."""

import itertools
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...arrays import Floats
from ...device import Batch, IndexBuffer, VertexBuffer
from ...scene.materials import Attribute, Feature
from ...scene.models import Arrangement, Mesh
from ...scene.wireframe import ISLAND

type Part = tuple[int, int]  # a model's index, and a material slot of its mesh

# Python takes longer to issue a draw than a GPU to draw a small mesh, so many small ones are also kept merged.
SMALL_MESH = 3000  # vertices
MIN_MERGED, MAX_MERGED = 32, 512


def _vertex_arrays(mesh: Mesh, attributes: tuple[Attribute, ...]) -> dict[str, Floats]:
    arrays = {"vertex_position": mesh.positions, "vertex_normal": mesh.normals}
    return arrays | {f"vertex_attribute{index}": mesh.attributes[each] for index, each in enumerate(attributes)}


class MeshBuffers:
    """One mesh's buffers, made when a material first needs them."""

    def __init__(self) -> None:
        self._vertices: dict[object, VertexBuffer] = {}
        self._indices: dict[int, IndexBuffer] = {}
        self._batches: dict[object, Batch] = {}
        self._loose: dict[object, Batch | None] = {}

    def batch(self, mesh: Mesh, slot: int, attributes: tuple[Attribute, ...], is_unshared: bool = False) -> Batch:
        """With `is_unshared`, each triangle has three vertices of its own, in order."""
        key = (slot, attributes, is_unshared)
        if key not in self._batches:
            arrays = _vertex_arrays(mesh, attributes)
            if is_unshared:
                order = mesh.triangles[slot].ravel()
                self._batches[key] = Batch([VertexBuffer(name, values[order]) for name, values in arrays.items()])
            else:
                if slot not in self._indices:
                    self._indices[slot] = IndexBuffer(mesh.triangles[slot])
                vertices = [self._vertex_buffer(name, values) for name, values in arrays.items()]
                self._batches[key] = Batch(vertices, self._indices[slot])
        return self._batches[key]

    def loose_parts(self, mesh: Mesh, slot: int, attributes: tuple[Attribute, ...]) -> Batch | None:
        """Without the triangles of the mesh's largest island."""
        if (key := (slot, attributes)) not in self._loose:
            triangles, self._loose[key] = mesh.triangles[slot], None
            if len(loose := triangles[mesh.attributes[ISLAND][triangles[:, 0], 0] > 0]):
                vertices = [self._vertex_buffer(*each) for each in _vertex_arrays(mesh, attributes).items()]
                self._loose[key] = Batch(vertices, IndexBuffer(loose))
        return self._loose[key]

    def _vertex_buffer(self, name: str, values: Floats) -> VertexBuffer:
        if (name, id(values)) not in self._vertices:
            self._vertices[name, id(values)] = VertexBuffer(name, values)
        return self._vertices[name, id(values)]


class MergedMesh:
    """Parts of several meshes as one. The W of a position is 1 + the number of the part that it came from."""

    def __init__(self, members: tuple[tuple[Mesh, int], ...]) -> None:
        meshes = [mesh for mesh, _ in members]
        sizes = [len(mesh.positions) for mesh in meshes]
        numbers = np.repeat(np.arange(1, len(meshes) + 1, dtype=np.float32), sizes)
        starts = itertools.accumulate(sizes, initial=0)
        shared = set.intersection(*(set(mesh.attributes) for mesh in meshes))
        self._mesh = Mesh(
            np.column_stack([np.concatenate([mesh.positions for mesh in meshes]), numbers]),
            np.concatenate([mesh.normals for mesh in meshes]),
            {
                0: np.concatenate(
                    [mesh.triangles[slot] + start for (mesh, slot), start in zip(members, starts, strict=False)]
                )
            },
            {each: np.concatenate([mesh.attributes[each] for mesh in meshes]) for each in shared},
        )
        self._buffers = MeshBuffers()

    def batch(self, attributes: tuple[Attribute, ...]) -> Batch:
        return self._buffers.batch(self._mesh, 0, attributes)


@dataclass(frozen=True)
class Merged:
    index: int  # among all of the scene's
    first: int  # its first entry in Batches.members
    parts: tuple[Part, ...]
    mesh: MergedMesh


class Uploads:
    """What outlives one state of the scene."""

    def __init__(self) -> None:
        self.meshes: WeakKeyDictionary[Mesh, MeshBuffers] = WeakKeyDictionary()
        self.merged: dict[tuple[tuple[Mesh, int], ...], MergedMesh] = {}


class Batches:
    """For each material's index, the parts that it is on: one by one, or merged."""

    def __init__(self, arrangement: Arrangement, uploads: Uploads) -> None:
        models, palette = arrangement.models, arrangement.palette
        self._models, self._uploads = models, uploads
        self.single: list[list[Part]] = [[] for _ in palette]
        self.merged: list[list[Merged]] = [[] for _ in palette]
        small: list[list[Part]] = [[] for _ in palette]
        for index, (model, own) in enumerate(zip(models, arrangement.parts, strict=True)):
            kept_in = small if model.count == 1 and len(model.mesh.positions) <= SMALL_MESH else self.single
            for slot, material in own:
                kept_in[material].append((index, slot))

        earlier, uploads.merged = uploads.merged, {}
        members: list[int] = []
        starts: list[int] = []
        for material, parts in enumerate(small):
            if len(parts) < MIN_MERGED or Feature.BARYCENTRICS in palette[material].features:
                self.single[material] += parts
                continue
            for group in itertools.batched(parts, MAX_MERGED, strict=False):
                key = tuple((models[model].mesh, slot) for model, slot in group)
                mesh = uploads.merged[key] = earlier.get(key) or MergedMesh(key)
                self.merged[material].append(Merged(len(starts), len(members), group, mesh))
                starts.append(len(members))
                members += [models[model].first for model, _ in group]
        self.members = np.array(members, dtype=np.int64)  # the instance of each merged part
        self.starts = np.array([*starts, len(members)])

    def batch(self, part: Part, attributes: tuple[Attribute, ...], is_unshared: bool) -> Batch:
        mesh = self._models[part[0]].mesh
        return self._buffers(mesh).batch(mesh, part[1], attributes, is_unshared)

    def loose_parts(self, part: Part, attributes: tuple[Attribute, ...]) -> Batch | None:
        mesh = self._models[part[0]].mesh
        return self._buffers(mesh).loose_parts(mesh, part[1], attributes)

    def _buffers(self, mesh: Mesh) -> MeshBuffers:
        known = self._uploads.meshes
        return known.get(mesh) or known.setdefault(mesh, MeshBuffers())
