"""The scene's geometry on the GPU. Only what changed is uploaded again."""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..device import Batch, Block, IndexBuffer, Rows, Texture, VertexBuffer, limits
from ..errors import PenumbraError
from ..scene.camera import Camera
from ..scene.geometry import Geometry, Mesh
from ..scene.materials import Attribute, Material
from ..settings import MaterialSettings
from ..settings.declaration import option_number
from .frame import Frame

INSTANCES_PER_ROW = 256  # as in lib/instances.glsl


def table_texture(rows: Floats, per_row: int, format: str = "RGBA32F") -> Texture:
    """A texture of (entries, texels, channels), with `per_row` entries side by side."""
    count, texels, channels = rows.shape
    height = max(-(-count // per_row), 1)
    if height > limits().texture_size:
        raise PenumbraError(f"The scene has {count} instances; this GPU takes {limits().texture_size * per_row}")
    padded = np.zeros((height * per_row, texels, channels), dtype=np.float32)
    padded[:count] = rows
    return Texture.from_array(padded.reshape(height, per_row * texels, channels), format)


def material_block(material: Material, index: int = 0, columns: tuple[int, ...] = ()) -> Block:
    """`material` in GLSL."""
    settings = material.settings
    return Block(
        {
            "constants": Rows(material.constants),
            "attribute_columns": Rows(np.array(columns or (0,), dtype=np.float32).repeat(4).reshape(-1, 4)),
            "index": index,
            "pass_index": float(material.pass_index),
            "model": option_number(MaterialSettings, "shading_model", settings.shading_model),
            "culls": material.culls_back_faces,
            "culls_in_shadow": material.culls_back_faces_in_shadow,
            "depth_fade": float(settings.depth_fade),
            "relief_steps": settings.relief_steps,
            "three": 3,
        }
    )


def material_inputs(material: Material, block: Block) -> dict[str, Texture | Block]:
    return {"material": block} | {f"texture{slot}": texture for slot, texture in enumerate(material.textures)}


class MeshBuffers:
    """One mesh's buffers, made when a material first needs them."""

    def __init__(self) -> None:
        self._vertices: dict[object, VertexBuffer] = {}
        self._indices: dict[int, IndexBuffer] = {}
        self._batches: dict[object, Batch] = {}

    def batch(self, mesh: Mesh, slot: int, attributes: tuple[Attribute, ...], is_unshared: bool) -> Batch:
        """With `is_unshared`, each triangle has three vertices of its own, in order."""
        key = (slot, attributes, is_unshared)
        if key not in self._batches:
            arrays = {"vertex_position": mesh.positions, "vertex_normal": mesh.normals}
            arrays |= {f"vertex_attribute{index}": mesh.attributes[each] for index, each in enumerate(attributes)}
            if is_unshared:
                order = mesh.triangles[slot].ravel()
                self._batches[key] = Batch([VertexBuffer(name, values[order]) for name, values in arrays.items()])
            else:
                if slot not in self._indices:
                    self._indices[slot] = IndexBuffer(mesh.triangles[slot])
                vertices = [self._vertex_buffer(name, values) for name, values in arrays.items()]
                self._batches[key] = Batch(vertices, self._indices[slot])
        return self._batches[key]

    def _vertex_buffer(self, name: str, values: Floats) -> VertexBuffer:
        if (name, id(values)) not in self._vertices:
            self._vertices[name, id(values)] = VertexBuffer(name, values)
        return self._vertices[name, id(values)]


@dataclass(frozen=True)
class DrawList:
    """Some of the instances. Each model's are `counts` consecutive entries of `texture`, starting at `firsts`."""

    texture: Texture
    firsts: list[int]
    counts: list[int]


class GpuScene:
    def __init__(self, geometry: Geometry, buffers: WeakKeyDictionary[Mesh, MeshBuffers]) -> None:
        self.geometry = geometry
        self.buffers = [buffers.setdefault(model.mesh, MeshBuffers()) for model in geometry.models]
        # For each material: the models and slots that it is on.
        self.parts: dict[Material, list[tuple[int, int]]] = {material: [] for material in geometry.materials}
        for index, model in enumerate(geometry.models):
            for slot, material in model.parts():
                self.parts[material].append((index, slot))
        columns = list(geometry.attributes)
        self.material_blocks = {
            material: material_block(material, index, tuple(map(columns.index, material.code.object_attributes)))
            for index, material in enumerate(geometry.materials)
        }
        self._model_starts = np.array([*(model.first for model in geometry.models), len(geometry)])

    @cached_property
    def instances(self) -> Texture:
        """The table of lib/instances.glsl."""
        each = self.geometry
        details = np.stack([each.pass_indices, each.randoms, each.flags, each.receiver_sets], axis=1)
        texels = [*each.world_from_object[:, :3].transpose(1, 0, 2), each.colors, details, *each.attributes.values()]
        return table_texture(np.stack(texels, axis=1), INSTANCES_PER_ROW)

    @cached_property
    def stamps(self) -> Ints:
        """A number for each instance that changes when it does. Their sum tells whether a set of them changed."""
        each = self.geometry
        models = [hash((model.mesh.serial, *(one.fingerprint for one in model.materials))) for model in each.models]
        stamps = each.per_instance(np.array(models, dtype=np.int64)).view(np.uint64)
        columns = [each.world_from_object[:, :3].reshape(-1, 12), each.colors, *each.attributes.values()]
        for word in np.ascontiguousarray(np.hstack(columns), dtype=np.float32).view(np.uint64).T:
            stamps = (stamps ^ word) * np.uint64(0x9E37_79B9_7F4A_7C15)
            stamps ^= stamps >> np.uint64(29)
        return stamps

    def within(self, camera: Camera) -> Mask:
        """The instances whose boxes may reach into the camera's frustum."""
        centres, halves = self.geometry.boxes
        normals, offsets = camera.planes[:, :3].T, camera.planes[:, 3]
        return np.asarray((centres @ normals + halves @ np.abs(normals) + offsets >= 0).all(axis=1))

    def draw_list(self, chosen: Mask) -> DrawList:
        entries = np.flatnonzero(chosen)
        starts = np.searchsorted(entries, self._model_starts)
        texture = table_texture(entries.astype(np.float32)[:, None, None], min(max(len(entries), 1), 4096), "R32F")
        return DrawList(texture, starts[:-1].tolist(), np.diff(starts).tolist())


def gpu_scene(frame: Frame) -> GpuScene:
    geometry = frame.scene.geometry
    buffers: WeakKeyDictionary[Mesh, MeshBuffers] = frame.memory.get("mesh buffers", None, WeakKeyDictionary)
    return frame.memory.get(GpuScene, geometry, lambda: GpuScene(geometry, buffers))
