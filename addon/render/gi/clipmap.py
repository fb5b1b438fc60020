"""Where the voxels are. Their grids lie on lattices that are fixed in the world, so that nothing swims."""

import math
import operator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats, Mask
from ...scene.geometry import Flags, Geometry
from ...scene.scene import ProbeVolume

MAX_LEVELS = 6  # three bits of a surfel's place
MAX_VOLUMES = 4
LATTICE_SHIFT = 0.37  # of a cell: walls at round coordinates stay off the cells' faces
WALKING_CELL = 9.6  # metres, over the resolution: the finest level that follows the camera
SIZE_STEPS = 3  # cell sizes for each doubling


@dataclass(frozen=True)
class ClipmapLevel:
    """A box of cubic cells."""

    cell: float
    first: tuple[int, ...]  # its lowest cell on the lattice
    size: tuple[int, ...]
    reach: float = 0.0  # if it follows the camera: how far from it the box is sure to go

    @cached_property
    def low(self) -> Floats:
        return np.asarray((np.array(self.first) + LATTICE_SHIFT) * self.cell)

    @cached_property
    def high(self) -> Floats:
        return np.asarray(self.low + np.array(self.size) * self.cell)

    @property
    def count(self) -> int:
        return math.prod(self.size)


def _covering(box: Floats, cell: float, reach: float = 0.0) -> ClipmapLevel:
    """With a cell to spare, and in steps of two, so that small movements change nothing."""
    low, high = box.tolist()
    first = [math.floor((each / cell - LATTICE_SHIFT - 1) / 2) * 2 for each in low]
    last = [math.ceil((each / cell - LATTICE_SHIFT + 1) / 2) * 2 for each in high]
    return ClipmapLevel(cell, tuple(first), tuple(map(operator.sub, last, first)), reach)


def _fitted(box: Floats, resolution: int) -> ClipmapLevel:
    """The finest level around `box` that has about resolution^3 cells, and is at most twice that long."""
    sides = (box[1] - box[0]).tolist()
    longest = max(*sides, 1e-6)
    step = math.ceil(SIZE_STEPS * math.log2(longest / (2 * resolution)))
    while math.prod(side / 2 ** (step / SIZE_STEPS) + 4 for side in sides) > 1.2 * resolution**3:
        step += 1
    return _covering(box, 2 ** (step / SIZE_STEPS))


def _bounding_box(corners: Floats, chosen: Mask) -> Floats:
    """The box of the chosen boxes; `corners` is (2, 3, boxes)."""
    low, high = corners.compress(chosen, axis=2)
    return np.array([low.min(axis=1), high.max(axis=1)])


def _subject(corners: Floats, seen: Mask, bounds: Floats) -> Floats | None:
    """The box of what stands on a far larger ground or in a far larger dome, with room around it."""
    whole = math.dist(*bounds.tolist())
    is_small = seen & (np.square(corners[1] - corners[0]).sum(axis=0) < (whole / 4) ** 2)
    if not is_small.any():
        return None
    low, high = _bounding_box(corners, is_small)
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
class Clipmap:
    """The levels that follow from the geometry alone."""

    bounds: Floats
    fixed: tuple[ClipmapLevel, ...]  # the first holds everything
    detail: ClipmapLevel  # the one that holds all but the ground
    resolution: int

    @cached_property
    def _following_cells(self) -> list[float]:
        """In a scene too large for one level, finer ones follow the camera."""
        finest = WALKING_CELL / self.resolution
        count = max(math.ceil(math.log(self.detail.cell / 2.6 / finest, 3)), 0)
        kept = min(count, MAX_LEVELS - len(self.fixed))
        return [finest * 3 ** ((count - 1) * index / max(kept - 1, 1)) for index in range(kept)]

    @property
    def finest_cell(self) -> float:
        return min([self.detail.cell, *self._following_cells])

    def steps_to(self, eye: Floats) -> tuple[tuple[int, ...], ...]:
        """The levels that follow the camera do so in coarse steps."""
        place = eye.tolist()
        return tuple(tuple(round(x / (cell * self.resolution / 4)) for x in place) for cell in self._following_cells)

    def levels(self, camera_steps: tuple[tuple[int, ...], ...]) -> tuple[ClipmapLevel, ...]:
        """Finest first, for what steps_to() gave."""
        levels = list(self.fixed)
        for cell, steps in zip(self._following_cells, camera_steps, strict=True):
            stride = cell * self.resolution / 4
            centre = np.array(steps) * stride
            box = _within(np.array([centre - 2.5 * stride, centre + 2.5 * stride]), self.bounds)
            if box is not None:
                levels.append(_covering(box, cell, 2 * stride))
        return tuple(sorted(levels, key=lambda level: level.cell))


def fit_clipmap(geometry: Geometry, volumes: tuple[ProbeVolume, ...], resolution: int) -> Clipmap:
    seen = geometry.having(Flags.SEEN_BY_DIFFUSE)
    bounds = _bounding_box(geometry.corners, seen) if seen.any() else np.zeros((2, 3))
    fixed = [_fitted(bounds, resolution)]
    subject = _subject(geometry.corners, seen, bounds)
    if subject is not None and (subject := _within(subject, bounds)) is not None:
        fixed.append(_fitted(subject, resolution))
    detail = fixed[-1]
    for volume in volumes[:MAX_VOLUMES]:
        box = _within(volume_box(volume), bounds)
        if (
            box is not None
            and len(fixed) < MAX_LEVELS - 2
            and (level := _fitted(box, resolution)).cell < detail.cell / 1.5
        ):
            fixed.append(level)
    return Clipmap(bounds, tuple(fixed), detail, resolution)
