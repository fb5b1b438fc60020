"""Volume objects and smoke domains. Each is drawn as a box, with a material that looks its grids up."""

import itertools
import tempfile
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import PenumbraError
from ..materials.builder import Environment
from ..materials.trees import compile_volume
from ..scene.geometry import Mesh
from ..scene.materials import Attribute, Grid, Material
from .arrays import positions_of
from .cache import Cache, Revisions, Sources
from .grids import VoxelSource, as_grid, smoke_voxels, vdb_voxels

CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))
_QUADS = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
_TRIANGLES = _QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3).astype(np.int32)


@dataclass
class _Entry:
    grids: dict[str, tuple[Grid | None, str]] = field(default_factory=dict)  # each with its warning
    drawn: dict[object, tuple[Mesh, Material]] = field(default_factory=dict)  # by the material's name


def gas_domain(obj: Any) -> Any:
    """The settings of its smoke and fire simulation, or None."""
    for modifier in obj.modifiers if obj.type == "MESH" else ():
        if modifier.type == "FLUID" and modifier.fluid_type == "DOMAIN":
            return modifier.domain_settings if modifier.domain_settings.domain_type == "GAS" else None
    return None


def has_grids(obj: Any) -> bool:
    return obj.type == "VOLUME" or gas_domain(obj) is not None


class VolumeCache(Cache[Hashable, _Entry]):
    """Keeps grids between syncs. Only those that a material reads are loaded."""

    def __init__(self, revisions: Revisions, environment: Environment) -> None:
        super().__init__(revisions)
        self._environment = environment

    def drawn(
        self, obj: Any, block: Any, shape: Sources, attributes: frozenset[Attribute], warn: Callable[[str], object]
    ) -> tuple[Mesh, Material] | None:
        """None if there is nothing to draw."""
        data, title = obj.data, f'Volume "{obj.name_full}"'
        if obj.type == "VOLUME" and not data.grids.load():
            path = data.grids.frame_filepath or data.filepath
            warn(f'{title} is left out: "{path}" could not be read ({data.grids.error_message})')
            return None
        signature = _signature(obj)
        entry = self.get(signature, (), _Entry) if signature else self.get(data.as_pointer(), shape, _Entry)
        used = list[Grid]()
        with tempfile.TemporaryDirectory(prefix="penumbra-") as folder:

            def find(name: str) -> Grid | None:
                if name not in entry.grids:
                    entry.grids[name] = _load(obj, name, Path(data.grids.frame_filepath if signature else folder))
                grid, warning = entry.grids[name]
                if warning:
                    warn(f"{title}: {warning}")
                used.extend([grid] if grid else [])
                return grid

            is_in_object_space = obj.type == "VOLUME" and data.render.space == "OBJECT"
            try:
                material = compile_volume(block, replace(self._environment, find_grid=find), is_in_object_space)
            except PenumbraError as error:
                warn(f"{title} is left out: its material could not be read ({error})")
                return None
            if material and not used and obj.type == "VOLUME":  # its nodes read no grid, but still fill their box
                any(find(each.name) for each in data.grids)
        if not (material and used):
            return None
        box = _box(np.concatenate([_corners_of(each) for each in used]), material, attributes)
        old_box, old_material = entry.drawn.get(material.name, (box, material))
        is_same = (old_material.fingerprint, old_material.warnings) == (material.fingerprint, material.warnings)
        is_same = is_same and old_box.attributes.keys() == box.attributes.keys()
        is_same = is_same and np.array_equal(old_box.positions, box.positions)
        entry.drawn[material.name] = (old_box, old_material) if is_same else (box, material)
        return entry.drawn[material.name]


def _signature(obj: Any) -> Hashable:
    """Of the file that it shows unchanged; None if there is none."""
    original = obj.original
    if original.type != "VOLUME" or original.modifiers or obj.data.packed_file or not obj.data.grids.frame_filepath:
        return None
    try:
        status = Path(obj.data.grids.frame_filepath).stat()
    except OSError:
        return None
    return obj.data.grids.frame_filepath, status.st_mtime_ns, status.st_size


def _voxels(obj: Any, name: str, place: Path) -> VoxelSource | None:
    """`place` is its file, or a folder to write one in: Python has no other way to the voxels of a Volume."""
    if obj.type != "VOLUME":
        points = positions_of(obj.data)
        bounds = np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else np.zeros((2, 3))
        return smoke_voxels(gas_domain(obj), name, bounds) if np.ptp(bounds, axis=0).all() else None
    if not any(each.name == name for each in obj.data.grids):
        return None
    if place.is_dir():
        place /= "grids.vdb"
        if not place.exists() and not obj.data.grids.save(str(place)):
            raise PenumbraError(f"it could not be written to {place.parent}")
    return vdb_voxels(str(place), name)


def _load(obj: Any, name: str, place: Path) -> tuple[Grid | None, str]:
    try:
        if (voxels := _voxels(obj, name, place)) is None:
            return None, ""
        size = " x ".join(map(str, voxels.size))
        warning = f'the grid "{name}" has {size} voxels, and is scaled down {voxels.shrink} times'
        return as_grid(voxels), warning if voxels.shrink > 1 else ""
    except PenumbraError as error:
        source = "" if place.is_dir() else f' of "{place}"'
        return None, f'the grid "{name}"{source} is left out: {error}'


def _corners_of(grid: Grid) -> Floats:
    object_from_texture = np.linalg.inv(grid.texture_from_object)
    return np.asarray(CORNERS @ object_from_texture[:3, :3].T + object_from_texture[:3, 3])


def _box(points: Floats, material: Material, extra: frozenset[Attribute]) -> Mesh:
    positions = np.where(CORNERS, points.max(axis=0), points.min(axis=0)).astype(np.float32)
    attributes = dict.fromkeys((*material.code.attributes, *extra), np.zeros((8, 4), dtype=np.float32))
    return Mesh(positions, (CORNERS * 2 - 1).astype(np.float32), {0: _TRIANGLES}, attributes)
