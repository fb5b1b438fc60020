"""The scene's instances and materials on the GPU."""

from functools import cached_property

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...device import Block, Rows, Texture, limits
from ...errors import PenumbraError
from ...scene.camera import Camera
from ...scene.geometry import Flags, Geometry
from ...scene.materials import Material
from ...scene.models import Arrangement, hash64
from ...settings import MaterialSettings
from ...settings.declaration import option_number
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame, once_per_frame
from .batches import Batches, Uploads
from .draw_lists import DrawList, DrawLists, InstanceSet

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


def material_block(material: Material, index: int = 0, columns: tuple[int, ...] = (), measured_table: int = 0) -> Block:
    """`material` in GLSL."""
    settings = material.settings
    return Block(
        {
            "constants": Rows(material.constants),
            "attribute_columns": Rows(np.array(columns or (0,), dtype=np.float32).repeat(4).reshape(-1, 4)),
            "index": index,
            "pass_index": float(material.pass_index),
            "model": option_number(MaterialSettings, "shading_model", settings.shading_model),
            "measured_table": measured_table,
            "culls": material.culls_back_faces,
            "culls_in_shadow": material.culls_back_faces_in_shadow,
            "depth_fade": float(settings.depth_fade),
            "relief_steps": settings.relief_steps,
            "three": 3,  # a loop that counts to a uniform is not unrolled
        }
    )


def _columns(material: Material, geometry: Geometry) -> tuple[int, ...]:
    """Where the instances' table has the attributes that it reads."""
    return tuple(map(list(geometry.attributes).index, material.code.object_attributes))


def _measured_table(material: Material, geometry: Geometry) -> int:
    return geometry.models.measured_brdfs.index(material.measured) if material.measured else 0


def material_inputs(material: Material, block: Block) -> dict[str, Texture | Block]:
    return {"material": block} | {f"texture{slot}": texture for slot, texture in enumerate(material.textures)}


class Casters:
    """What casts one light's shadow."""

    def __init__(self, selection: InstanceSet, hashes: Ints) -> None:
        self.selection, self._hashes = selection, selection.sums(hashes)

    def content_hash(self, in_view: Mask) -> int:
        """It changes when anything in these clusters does, and is 0 if they hold no caster."""
        return int(self._hashes @ in_view)


class _InstanceTable:
    """The instances, whatever their materials."""

    def __init__(self, geometry: Geometry) -> None:
        rows = np.empty((len(geometry), 5 + len(geometry.attributes), 4), dtype=np.float32)
        rows[:, :3], rows[:, 3] = geometry.world_from_object[:, :3], geometry.colors
        rows[:, 4].T[:] = geometry.pass_indices, geometry.randoms, geometry.flags, geometry.receiver_sets
        for column, values in enumerate(geometry.attributes.values(), start=5):
            rows[:, column] = values
        self.texture = table_texture(rows, INSTANCES_PER_ROW)
        # Lemire and Kaser 2014, "Strongly Universal String Hashing is Fast".
        words = rows.view(np.uint32).reshape(len(geometry), 4 * rows.shape[1])
        self.hashes = words @ hash64(np.arange(1, words.shape[1] + 1, dtype=np.uint64))


class GpuScene:
    def __init__(
        self,
        geometry: Geometry,
        batches: Batches,
        material_blocks: dict[Material, Block],
        lists: DrawLists,
        placed: _InstanceTable,
    ) -> None:
        self.geometry = geometry
        self.batches = batches
        self.material_blocks = material_blocks
        self.instances = placed.texture  # the table of lib/instances.glsl
        self._lists, self._placed = lists, placed
        self._casters: dict[int, Casters] = {}

    @cached_property
    def hashes(self) -> Ints:
        """A number for each instance that changes when it does. Their sum tells whether a set of them changed."""
        return self._hashes_with(self.geometry.models.fingerprints)

    def _hashes_with(self, fingerprints: Ints) -> Ints:
        return hash64(self._placed.hashes + self.geometry.per_instance(fingerprints))

    @cached_property
    def seen_by_camera(self) -> InstanceSet:
        return InstanceSet(self.geometry.having(Flags.SEEN_BY_CAMERA), self.geometry.clusters, self._lists)

    def casters(self, blocker_set: int) -> Casters:
        if blocker_set not in self._casters:
            geometry = self.geometry
            members = geometry.having(Flags.CASTS_SHADOW)
            members = members & (geometry.blocker_sets & blocker_set != 0) if blocker_set else members
            hashes = self._hashes_with(geometry.models.shadow_fingerprints)
            self._casters[blocker_set] = Casters(InstanceSet(members, geometry.clusters, self._lists), hashes)
        return self._casters[blocker_set]

    def fallback_block(self, material: Material, fallback: Material) -> Block:
        index, table = self.geometry.materials.index(material), _measured_table(material, self.geometry)
        return material_block(fallback, index, _columns(fallback, self.geometry), table)

    def within(self, camera: Camera) -> Mask:
        """The instances whose boxes may reach into the camera's frustum."""
        clusters = self.geometry.clusters
        return clusters.facing(camera.planes).take(clusters.of_instance)

    def draw_list(self, chosen: Mask) -> DrawList:
        return self._lists.of(chosen)


class _MaterialBlocks:
    def __init__(self) -> None:
        self._kept: dict[tuple[Material, int, tuple[int, ...], int], Block] = {}

    def of(self, geometry: Geometry) -> dict[Material, Block]:
        keys = [
            (it, index, _columns(it, geometry), _measured_table(it, geometry))
            for index, it in enumerate(geometry.materials)
        ]
        self._kept = {key: self._kept.get(key) or material_block(*key) for key in keys}
        return {key[0]: block for key, block in self._kept.items()}


@cached
def _stores(context: Context) -> tuple[Uploads, _MaterialBlocks]:
    """They keep each mesh and material for as long as the scene has it."""
    return Uploads(), _MaterialBlocks()


@cached
def _batches(context: Context, arrangement: Arrangement) -> tuple[Batches, DrawLists]:
    batches = Batches(arrangement, _stores(context)[0])
    return batches, DrawLists(arrangement, batches)


@cached
def _instance_table(context: Context, geometry: Keyed[Geometry]) -> _InstanceTable:
    return _InstanceTable(geometry.value)


@cached
def _upload(context: Context, geometry: Geometry) -> GpuScene:
    batches, lists = _batches(context, geometry.models.arrangement)
    # Only an edit of a material or of the flags keeps the clusters, and that leaves the rest as it is.
    instances = _instance_table(context, Keyed((geometry.clusters, geometry.flags.tobytes()), geometry))
    return GpuScene(geometry, batches, _stores(context)[1].of(geometry), lists, instances)


@once_per_frame
def gpu_scene(frame: Frame) -> GpuScene:
    return _upload(frame, frame.scene.geometry)
