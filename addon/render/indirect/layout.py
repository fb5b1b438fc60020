"""Where the voxels are. Their grids lie on lattices that are fixed in the world, so that nothing swims."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...scene.geometry import Flags, Geometry
from ...scene.scene import ProbeVolume

MOST_LEVELS = 6  # three bits of a surfel's place
MOST_VOLUMES = 4
LATTICE_SHIFT = 0.37  # of a cell: walls at round coordinates stay off the cells' faces
WALKING_CELL = 9.6  # metres, over the resolution: the finest level that follows the camera
SIZE_STEPS = 3  # cell sizes for each doubling


@dataclass(frozen=True)
class Level:
    """A box of cubic cells."""

    cell: float
    first: tuple[int, ...]  # its lowest cell on the lattice
    size: tuple[int, ...]
    reach: float = 0.0  # if it follows the camera: how far from it the box is sure to go

    @property
    def low(self) -> Floats:
        return np.asarray((np.array(self.first) + LATTICE_SHIFT) * self.cell)

    @property
    def high(self) -> Floats:
        return np.asarray(self.low + np.array(self.size) * self.cell)

    @property
    def count(self) -> int:
        return math.prod(self.size)


def _covering(box: Floats, cell: float, reach: float = 0.0) -> Level:
    """With a cell to spare, and in steps of two, so that small movements change nothing."""
    first = np.floor((box[0] / cell - LATTICE_SHIFT - 1) / 2).astype(np.int64) * 2
    last = np.ceil((box[1] / cell - LATTICE_SHIFT + 1) / 2).astype(np.int64) * 2
    return Level(cell, tuple(first.tolist()), tuple((last - first).tolist()), reach)


def _fitted(box: Floats, resolution: int) -> Level:
    """The finest level around `box` that has about resolution^3 cells, and is at most twice that long."""
    longest = max(float((box[1] - box[0]).max()), 1e-6)
    step = math.ceil(SIZE_STEPS * math.log2(longest / (2 * resolution)))
    while np.prod((box[1] - box[0]) / 2 ** (step / SIZE_STEPS) + 4) > 1.2 * resolution**3:
        step += 1
    return _covering(box, 2 ** (step / SIZE_STEPS))


def _subject(centres: Floats, halves: Floats) -> Floats | None:
    """The box of what stands on a far larger ground or in a far larger dome, with room around it."""
    lows, highs = centres - halves, centres + halves
    whole = np.linalg.norm(highs.max(axis=0) - lows.min(axis=0))
    is_small = np.linalg.norm(halves, axis=1) * 2 < whole / 4
    if not is_small.any():
        return None
    low, high = lows[is_small].min(axis=0), highs[is_small].max(axis=0)
    size = float(np.linalg.norm(high - low))
    return np.array([low - size / 4, high + size / 4]) if 0 < size < whole / 4 else None


def _within(box: Floats, bounds: Floats) -> Floats | None:
    shared = np.array([np.maximum(box[0], bounds[0]), np.minimum(box[1], bounds[1])])
    return shared if (shared[0] <= shared[1]).all() else None


def volume_box(volume: ProbeVolume) -> Floats:
    matrix = np.array(volume.world_from_object)
    half = np.abs(matrix[:3, :3]).sum(axis=1)
    return np.array([matrix[:3, 3] - half, matrix[:3, 3] + half])


@dataclass(frozen=True, eq=False)
class Layout:
    """The levels that follow from the geometry alone."""

    bounds: Floats
    fixed: tuple[Level, ...]  # the first holds everything
    detail: Level  # the one that holds all but the ground
    resolution: int

    @property
    def _following_cells(self) -> list[float]:
        """In a scene too large for one level, finer ones follow the camera."""
        finest = WALKING_CELL / self.resolution
        count = max(math.ceil(math.log(self.detail.cell / 2.6 / finest, 3)), 0)
        cells = np.geomspace(finest, finest * 3 ** max(count - 1, 0), min(count, MOST_LEVELS - len(self.fixed)))
        return list(map(float, cells))

    @property
    def finest_cell(self) -> float:
        return min([self.detail.cell, *self._following_cells])

    def levels(self, eye: Floats) -> tuple[Level, ...]:
        """Finest first. Those that follow the camera do so in coarse steps."""
        levels = list(self.fixed)
        for cell in self._following_cells:
            stride = cell * self.resolution / 4
            centre = np.round(eye / stride) * stride
            box = _within(np.array([centre - 2.5 * stride, centre + 2.5 * stride]), self.bounds)
            if box is not None:
                levels.append(_covering(box, cell, 2 * stride))
        return tuple(sorted(levels, key=lambda level: level.cell))


def lay_out(geometry: Geometry, volumes: tuple[ProbeVolume, ...], resolution: int) -> Layout:
    seen = geometry.having(Flags.SEEN_BY_DIFFUSE)
    centres, halves = (each[seen] if seen.any() else np.zeros((1, 3)) for each in geometry.boxes)
    bounds = np.array([(centres - halves).min(axis=0), (centres + halves).max(axis=0)])
    fixed = [_fitted(bounds, resolution)]
    subject = _subject(centres, halves)
    if subject is not None and (subject := _within(subject, bounds)) is not None:
        fixed.append(_fitted(subject, resolution))
    detail = fixed[-1]
    for volume in volumes[:MOST_VOLUMES]:
        box = _within(volume_box(volume), bounds)
        if (
            box is not None
            and len(fixed) < MOST_LEVELS - 2
            and (level := _fitted(box, resolution)).cell < detail.cell / 1.5
        ):
            fixed.append(level)
    return Layout(bounds, tuple(fixed), detail, resolution)
