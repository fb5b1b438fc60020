"""A furnished room with glass and emitters: time, error and the work that a real GPU would feel."""

from collections.abc import Iterator

import bpy

from ...addon.device import counters
from ..scenes import living_room
from .frames import ENGINES, SIZE, use_cycles
from .measure import Table, animate, error

FRAMES = 3
COUNTED = ("draw calls", "read-backs")


def tables() -> Iterator[Table]:
    use_cycles(256, living_room.build(SIZE))
    truth, materials, rows = animate(1).image, len(bpy.data.materials), []
    for name, choose in ENGINES.items():
        choose(living_room.build(SIZE))
        before = counters.copy()
        timing = animate(FRAMES)
        work = counters - before
        counts = (work["shader compiles"], *(work[each] // FRAMES for each in COUNTED)) if work else ("",) * 3
        rows.append((name, f"{timing.later:.2f}", f"{error(timing.image, truth):.3f}", *counts))
    title = f"The living room at {SIZE[0]} x {SIZE[1]}, {materials} materials, the sun and the camera moving"
    yield Table(title, ("Engine", "Frame (s)", "Error", "New programs", "Draws", "Read-backs"), rows)
