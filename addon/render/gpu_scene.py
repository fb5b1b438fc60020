"""The scene's instances and materials on the GPU."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..device import Block, Rows, Texture, limits
from ..errors import PenumbraError
from ..scene.camera import Camera
from ..scene.geometry import Geometry
from ..scene.materials import Attribute, Material
from ..settings import MaterialSettings
from ..settings.declaration import option_number
from .batches import Batches, Uploads
from .frame import Frame

INSTANCES_PER_ROW = 256  # as in lib/instances.glsl


def table_texture(rows: Floats | Ints, per_row: int, format: str = "RGBA32F") -> Texture:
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


@dataclass(frozen=True)
class DrawList:
    """Some of the instances. Each model's are `counts` consecutive entries of `texture`, starting at `firsts`.

    After them come the instances of all merged parts, with -1 for those that are left out.
    """

    texture: Texture
    firsts: list[int]
    counts: list[int]
    merged_counts: list[int]


class GpuScene:
    def __init__(self, geometry: Geometry, batches: Batches, material_blocks: dict[Material, Block]) -> None:
        self.geometry = geometry
        self.batches = batches
        self.material_blocks = material_blocks
        self._model_starts = np.concatenate([[0], np.cumsum(geometry.models.counts)])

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
        stamps = each.per_instance(each.models.fingerprints).view(np.uint64)
        columns = [each.world_from_object[:, :3].reshape(-1, 12), each.colors, *each.attributes.values()]
        for word in np.ascontiguousarray(np.hstack(columns), dtype=np.float32).view(np.uint64).T:
            stamps = (stamps ^ word) * np.uint64(0x9E37_79B9_7F4A_7C15)
            stamps ^= stamps >> np.uint64(29)
        return stamps

    def within(self, camera: Camera) -> Mask:
        """The instances whose boxes may reach into the camera's frustum."""
        clusters = self.geometry.clusters
        return clusters.facing(camera.planes).take(clusters.of_instance)

    def draw_list(self, chosen: Mask) -> DrawList:
        entries, members = np.flatnonzero(chosen), self.batches.members
        starts = np.searchsorted(entries, self._model_starts)
        merged_counts = np.diff(np.searchsorted(np.flatnonzero(chosen[members]), self.batches.starts))
        entries = np.concatenate([entries, np.where(chosen[members], members, -1)])
        texture = table_texture(entries[:, None, None], min(max(len(entries), 1), 4096), "R32F")
        return DrawList(texture, starts.tolist(), np.diff(starts).tolist(), merged_counts.tolist())


def gpu_scene(frame: Frame) -> GpuScene:
    geometry, memory = frame.scene.geometry, frame.memory

    def build() -> GpuScene:
        columns = list(geometry.attributes)
        batches = memory.get(Batches, geometry.models, lambda: Batches(geometry.models, memory.instance(Uploads)))
        blocks = memory.get("material blocks", (geometry.materials, columns), lambda: _blocks(geometry, columns))
        return GpuScene(geometry, batches, blocks)

    return memory.get(GpuScene, geometry, build)


def _blocks(geometry: Geometry, columns: list[Attribute]) -> dict[Material, Block]:
    return {
        material: material_block(material, index, tuple(map(columns.index, material.code.object_attributes)))
        for index, material in enumerate(geometry.materials)
    }
