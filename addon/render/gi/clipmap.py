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
OUTLIER_GAP = 0.75  # of the size of the rest: what is farther from it than this does not move its voxels
FLAT = 1 / 8  # a ground's height over its size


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


def _are_small(corners: Floats, bounds: Floats) -> Mask:
    return np.asarray(np.square(corners[1] - corners[0]).sum(axis=0) < (math.dist(*bounds.tolist()) / 4) ** 2)


def _subject(corners: Floats, seen: Mask, bounds: Floats) -> Floats | None:
    """The box of what stands on a far larger ground or in a far larger dome, with room around it."""
    is_small = seen & _are_small(corners, bounds)
    if not is_small.any():
        return None
    low, high = _bounding_box(corners, is_small)
    size = float(np.linalg.norm(high - low))
    return np.array([low - size / 4, high + size / 4]) if 0 < size < math.dist(*bounds.tolist()) / 4 else None


def _main_group(corners: Floats, chosen: Mask) -> Mask:
    """Without what a wide gap parts from the group that has most of the surface."""
    sides = corners[1] - corners[0]
    areas = (sides * np.roll(sides, 1, axis=0)).sum(axis=0)
    largest = int(np.argmax(np.where(chosen, areas, -1)))
    group = np.zeros_like(chosen)
    group[largest], box = True, corners[:, :, largest]
    while True:  # each turn takes in what is near, so the box soon holds everything or stops growing
        gap = OUTLIER_GAP * math.dist(*box.tolist())
        near = chosen & ((corners[1] >= box[0, :, None] - gap) & (corners[0] <= box[1, :, None] + gap)).all(axis=0)
        if near.sum() <= group.sum():
            return group if areas @ group >= areas @ chosen / 2 else chosen
        group, box = near, _bounding_box(corners, near)


def _without_outliers(corners: Floats, seen: Mask) -> Mask:
    """A ground reaches everything that stands on it, so it must not join them into one group."""
    group = _main_group(corners, seen)
    bounds = _bounding_box(corners, group)
    small = group & _are_small(corners, bounds)
    if small.any() and (large := group & ~small).any():
        low, high = _bounding_box(corners, large)
        if high[2] - low[2] < FLAT * math.dist(low, high):
            return large | _main_group(corners, small)
    return group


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
    following_cells: tuple[float, ...]  # in a scene too large for one level, finer ones follow the camera
    resolution: int

    @property
    def finest_cell(self) -> float:
        return min([*(level.cell for level in self.fixed), *self.following_cells])

    def steps_to(self, eye: Floats) -> tuple[tuple[int, ...], ...]:
        """The levels that follow the camera do so in coarse steps."""
        place = eye.tolist()
        return tuple(tuple(round(x / (cell * self.resolution / 4)) for x in place) for cell in self.following_cells)

    def _strides_across(self, stride: float) -> int:
        """In a low scene, such as one storey, the same number of cells reaches farther."""
        sides = ((self.bounds[1] - self.bounds[0]) / stride).tolist()
        return next(count for count in range(9, 4, -1) if math.prod(min(side, count) for side in sides) <= 5**3)

    def levels(self, camera_steps: tuple[tuple[int, ...], ...]) -> tuple[ClipmapLevel, ...]:
        """Finest first, for what steps_to() gave."""
        levels = list(self.fixed)
        for cell, steps in zip(self.following_cells, camera_steps, strict=True):
            stride = cell * self.resolution / 4
            centre = np.array(steps) * stride
            half = self._strides_across(stride) / 2 * stride
            box = _within(np.array([centre - half, centre + half]), self.bounds)
            if box is not None:
                levels.append(_covering(box, cell, half - stride / 2))
        return tuple(sorted(levels, key=lambda level: level.cell))


def _following_cells(detail: ClipmapLevel, resolution: int, room: int) -> list[float]:
    finest = WALKING_CELL / resolution
    count = max(math.ceil(math.log(detail.cell / 2.6 / finest, 3)), 0)
    kept = min(count, room)
    return [finest * 3 ** ((count - 1) * index / max(kept - 1, 1)) for index in range(kept)]


def _fixed_levels(corners: Floats, chosen: Mask, resolution: int) -> list[ClipmapLevel]:
    """One around everything; then one around all but the ground, if that is far larger."""
    bounds = _bounding_box(corners, chosen) if chosen.any() else np.zeros((2, 3))
    subject = _subject(corners, chosen, bounds)
    subject = None if subject is None else _within(subject, bounds)
    return [_fitted(box, resolution) for box in (bounds, subject) if box is not None]


def fit_clipmap(geometry: Geometry, volumes: tuple[ProbeVolume, ...], resolution: int) -> Clipmap:
    corners, seen = geometry.corners, geometry.having(Flags.SEEN_BY_DIFFUSE)
    bounds = _bounding_box(corners, seen) if seen.any() else np.zeros((2, 3))
    fixed = _fixed_levels(corners, seen, resolution)
    widest = detail = fixed[-1]
    # The main group keeps the voxels that it would have alone, so its light holds still while something moves far off.
    if seen.any() and (group := _without_outliers(corners, seen)).sum() < seen.sum():
        own = _fixed_levels(corners, group, resolution)[-1]
        if own.cell < detail.cell:
            fixed.append(detail := own)
    for volume in volumes[:MAX_VOLUMES]:
        box = _within(volume_box(volume), bounds)
        if (
            box is not None
            and len(fixed) < MAX_LEVELS - 2
            and (level := _fitted(box, resolution)).cell < detail.cell / 1.5
        ):
            fixed.append(level)
    following = _following_cells(widest, resolution, MAX_LEVELS - len(fixed))
    return Clipmap(
        bounds, tuple(fixed), tuple(it for it in following if not detail.cell / 2.6 <= it <= detail.cell), resolution
    )
