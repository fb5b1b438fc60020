"""Whether cost grows faster than the scene."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import bpy

from ...addon.device import counters
from . import scenes
from .frames import use_eevee, use_penumbra
from .measure import Table, animate


def _resize(pixels: int) -> None:
    scene: Any = bpy.context.scene
    scene.render.resolution_percentage = round(100 * (pixels / (480 * 270)) ** 0.5)
    scenes.stones(100)


# What grows, how to build it, and its smaller count.
GROWTH: dict[str, tuple[Callable[[int], object], int]] = {
    "Triangles": (scenes.dense_ball, 50_000),
    "Objects": (scenes.stones, 200),
    "Instances": (scenes.scatter, 5_000),
    "Small lights": (scenes.small_lights, 100),
    "Materials": (partial(scenes.stones, 500), 50),
    "Pixels": (_resize, 100_000),
}


def _cost(build: Callable[[int], object], count: int) -> tuple[float, float]:
    """Seconds for a frame, and megabytes of textures allocated for the first."""
    scenes.yard()
    build(count)
    before = counters["texture bytes"]
    animate(1)
    megabytes = (counters["texture bytes"] - before) / 1e6
    return animate(3).later, megabytes


def _growth() -> Table:
    rows = []
    for name, (build, count) in GROWTH.items():
        (seconds, megabytes), (more_seconds, more_megabytes) = _cost(build, count), _cost(build, 10 * count)
        rows.append((f"{name}, from {count:,}", f"{more_seconds / seconds:.1f}", f"{more_megabytes / megabytes:.1f}"))
    return Table("Ten times as much, in a Draft animation", ("Of", "Times the time", "Times the textures"), rows)


def _walker() -> Table:
    rows = []
    for quality, samples in (("DRAFT", 1), ("FINAL", 16)):
        seconds = []
        for choose in (partial(use_penumbra, quality), partial(use_eevee, samples)):
            choose(scenes.walker_in_a_room())
            seconds.append(animate(3).later)
        rows.append((f"{quality.title()}, and EEVEE at {samples}", *(f"{each:.2f}" for each in seconds)))
    return Table("A skinned figure that walks through a lit room", ("Quality", "Penumbra (s)", "EEVEE (s)"), rows)


def tables() -> Iterator[Table]:
    yield _growth()
    yield _walker()
