"""Voxels from OpenVDB and from smoke simulations, as 3D textures."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from ..device import Texture
from ..errors import PenumbraError
from ..scene.materials import Grid

MAX_VALUES = 400**3  # in one texture: 128 MB. A voxel of a colour grid has four
MAX_SIDE = 2046  # with its rim, what every GPU takes
# Of a sparse grid's whole box. Beyond the first, only one plane of each cell is read; beyond the second, nothing.
MAX_AVERAGED, MAX_READ = 2**31, 2**36
HALF_MAX = 65000.0


@dataclass(frozen=True)
class VoxelSource:
    """A box of voxels that is read plane by plane, so that a large one is never in memory whole."""

    size: tuple[int, int, int]
    channels: int  # 1 or 4
    object_from_index: Floats  # whole indices are the voxels' centres
    read: Callable[[int, int], Floats]  # the planes from one Z up to another, as (z, y, x, channels)
    outside: Floats | None = None  # the value around the box; None if it ends with its last voxels

    @property
    def shrink(self) -> int:
        """How many voxels along each axis become one."""
        factor = math.ceil(max(self.size) / MAX_SIDE)
        while math.prod(-(-side // factor) for side in self.size) * self.channels > MAX_VALUES:
            factor += 1
        return factor


def as_grid(voxels: VoxelSource) -> Grid:
    if (total := math.prod(voxels.size)) > MAX_READ:
        raise PenumbraError(f"it spans {' x '.join(map(str, voxels.size))} voxels, which is too many to read")
    factor, rim = voxels.shrink, int(voxels.outside is not None)
    width, height, depth = (-(-side // factor) for side in voxels.size)
    values = np.zeros((depth + 2 * rim, height + 2 * rim, width + 2 * rim, voxels.channels), dtype=np.float32)
    values[:] = 0 if voxels.outside is None else voxels.outside
    inner, run = values[rim : rim + depth, rim : rim + height, rim : rim + width], 32 if factor == 1 else 1
    for z in range(0, depth, run):
        first, last = z * factor, min((z + run) * factor, voxels.size[2])
        if total > MAX_AVERAGED:
            first, last = (first + last) // 2, (first + last) // 2 + 1
        planes = np.clip(np.nan_to_num(voxels.read(first, last)), -HALF_MAX, HALF_MAX)
        inner[z : z + run] = planes if factor == 1 else _shrunk(planes.mean(axis=0), factor)
    index_from_texture = np.diag([*(np.array(values.shape[2::-1]) * factor), 1.0])
    index_from_texture[:3, 3] = -0.5 - rim * factor
    texture = Texture.from_array(values, "R16F" if voxels.channels == 1 else "RGBA16F")
    return Grid(texture, np.linalg.inv(voxels.object_from_index @ index_from_texture))


def _shrunk(plane: Floats, factor: int) -> Floats:
    for axis in (0, 1):
        plane = np.add.reduceat(plane, np.arange(0, plane.shape[axis], factor), axis=axis) / factor
    return plane


def vdb_voxels(path: str, name: str) -> VoxelSource | None:
    """None if the grid is empty."""
    try:
        import openvdb  # type: ignore[import-not-found]
    except ImportError as error:
        raise PenumbraError("this Blender was built without the openvdb module") from error
    try:
        grid = openvdb.read(path, name)
    except Exception as error:  # the module raises many kinds, MemoryError among them
        raise PenumbraError(f"the file is damaged, or the grid is of an unknown type ({error})") from error
    if not grid.transform.isLinear or not hasattr(grid, "copyToArray"):
        raise PenumbraError("it is not a regular grid of numbers")
    if not grid.activeVoxelCount():
        return None
    low, high = np.array(grid.evalActiveVoxelBoundingBox())
    width, height, depth = (high - low + 1).tolist()
    is_vector = np.ndim(grid.background) > 0

    def as_channels(values: Any) -> Any:
        return np.concatenate([values, np.ones_like(values[..., :1])], axis=-1) if is_vector else values[..., None]

    def read(first: int, last: int) -> Floats:
        values = np.empty((width, height, last - first, *np.shape(grid.background)), dtype=np.float32)
        grid.copyToArray(values, ijk=(low + np.array([0, 0, first])).tolist())
        return np.asarray(as_channels(values).transpose(2, 1, 0, 3))

    origin, *ends = (np.array(grid.transform.indexToWorld((low + step).tolist())) for step in np.eye(4, 3, -1))
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = (np.array(ends) - origin).T, origin
    outside = as_channels(np.array(grid.background, dtype=np.float32))
    return VoxelSource((width, height, depth), 4 if is_vector else 1, matrix, read, outside)


def smoke_voxels(domain: Any, name: str, bounds: Floats) -> VoxelSource | None:
    """A gas simulation's grid, which fills `bounds`. None if it has no such grid, or nothing is simulated yet."""
    if name not in ("density", "color", "flame", "heat", "temperature", "velocity"):
        return None
    stored, channels = getattr(domain, f"{name}_grid"), {"color": 4, "velocity": 3}.get(name, 1)
    detail = domain.noise_scale if domain.use_noise and name not in ("heat", "velocity") else 1
    width, height, depth = size = tuple(side * detail for side in domain.domain_resolution)
    values = np.ones((depth, height, width, channels), dtype=np.float32)
    if not values.size or len(stored) != values.size:
        return None
    stored.foreach_get(values.ravel())
    values = np.pad(values, ((0, 0),) * 3 + ((0, int(channels == 3)),), constant_values=1)
    matrix = np.diag([*((bounds[1] - bounds[0]) / size), 1.0])
    matrix[:3, 3] = bounds[0] + matrix.diagonal()[:3] / 2
    return VoxelSource((width, height, depth), values.shape[3], matrix, lambda first, last: values[first:last])
