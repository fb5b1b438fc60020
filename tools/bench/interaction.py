"""Our Python's share of a viewport redraw, which a faster GPU does not shorten."""

import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...addon.device import commands, counters
from . import scenes
from .measure import Table
from .session import Session

SIZE = (128, 72)  # Python's work does not depend on it
REDRAWS = 40


@contextmanager
def _inside_draw_calls() -> Iterator[list[float]]:
    """Collects the time that the driver takes on this thread, to draw, to dispatch and to clear."""
    spent: list[float] = []

    def timed(call: Callable[..., None]) -> Callable[..., None]:
        def run(*arguments: Any) -> None:
            start = time.thread_time()
            call(*arguments)
            spent.append(time.thread_time() - start)

        return run

    originals = {name: getattr(commands, name) for name in ("draw", "dispatch", "clear")}
    vars(commands).update({name: timed(call) for name, call in originals.items()})
    try:
        yield spent
    finally:
        vars(commands).update(originals)


def _measure(name: str, session: Session, change: Callable[[], None], pauses: bool = False) -> tuple[object, ...]:
    session.rest()
    seconds, before = [], counters.copy()
    with _inside_draw_calls() as spent:
        for _ in range(REDRAWS):
            change()
            noting, start = session.evaluate(), time.thread_time()
            session.redraw()
            seconds.append(noting + time.thread_time() - start - sum(spent))
            if pauses:
                session.rest()
            spent.clear()
    work = [(counters - before)[kind] // REDRAWS for kind in ("draw calls", "vertex uploads", "shader compiles")]
    return name, *(f"{average(seconds) * 1000:.1f}" for average in (statistics.median, statistics.mean)), *work


def tables() -> Iterator[Table]:
    scenes.yard(SIZE)
    stone = scenes.stones(2000)[0]
    session = Session(SIZE)
    roughness = stone.active_material.node_tree.nodes["Principled BSDF"].inputs["Roughness"]

    def move() -> None:
        stone.location.x += 0.01

    def drag() -> None:
        roughness.default_value += 0.005

    rows = [_measure("Orbiting 2,000 objects", session, session.turn)]
    rows += [_measure("Moving one of them", session, move), _measure("Dragging a slider", session, drag)]
    rows += [_measure("One move", session, move, pauses=True), _measure("One edit of a material", session, drag, True)]
    scenes.yard(SIZE)
    scenes.scatter(100_000)
    session = Session(SIZE)
    rows.append(_measure("Orbiting 100,000 instances", session, session.turn))
    title = "One Draft redraw: processor time on Blender's thread, outside of draw calls"
    yield Table(title, ("While", "Median (ms)", "Mean (ms)", "Draws", "Uploads", "Compiles"), rows)
