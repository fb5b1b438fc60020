"""Whether memory holds still, and how much a large frame takes."""

import mmap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy

from ...addon.device import texture_memory
from .. import showcase
from . import scenes
from .measure import Table, animate
from .session import Session

MEMORY_IN_PAGES = Path("/proc/self/statm")  # on Linux
SIZE = (128, 72)
UHD = (3840, 2160)


def _megabytes() -> tuple[object, object]:
    """The process's, and those of textures."""
    pages = int(MEMORY_IN_PAGES.read_text().split()[1]) if MEMORY_IN_PAGES.exists() else None
    return "?" if pages is None else round(pages * mmap.PAGESIZE / 1e6), round(texture_memory.now / 1e6)


def _orbit() -> tuple[object, ...]:
    scenes.yard()
    scenes.stones(100)
    session, sizes = Session(SIZE), []
    for redraws in (10, 490):
        for _ in range(redraws):
            session.turn()
            session.redraw()
        sizes.append(_megabytes())
    return "500 redraws while orbiting", *(f"{early}, {late}" for early, late in zip(*sizes, strict=True))


def _animation() -> tuple[object, ...]:
    scene, sizes = scenes.walker_in_a_room(200), []
    scene.render.resolution_x, scene.render.resolution_y = SIZE
    handlers: Any = bpy.app.handlers.render_post
    handlers.append(lambda *_: sizes.append(_megabytes()))
    animate(200)
    handlers.pop()
    return "200 frames of a skinned figure", *(f"{a}, {b}" for a, b in zip(sizes[9], sizes[-1], strict=True))


def _large_frame(name: str, scene: Any) -> tuple[object, ...]:
    scene.penumbra.sampling.render = 2  # further samples take no more
    before = texture_memory.peak = texture_memory.now
    bpy.ops.render.render()
    return name, round((texture_memory.peak - before) / 1e6)


def tables() -> Iterator[Table]:
    columns = ("Over", "Process (MB)", "Textures (MB)")
    yield Table("Memory after the tenth, and after the last", columns, [_orbit(), _animation()])
    rows = [
        _large_frame("The showcase", showcase.build(UHD)),
        _large_frame("With everything on", scenes.everything_on(UHD)),
    ]
    yield Table(f"A Final frame of {UHD[0]} x {UHD[1]}", ("Scene", "Most textures at one time (MB)"), rows)
