"""Our Python's share of a viewport redraw, which is the limit on a real GPU."""

import dataclasses
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from ...addon.device import Batch, Texture, counters
from ...addon.render.renderer import Picture, Renderer
from ...addon.settings import Settings
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from . import scenes
from .measure import Table

SIZE = (128, 72)  # Python's work does not depend on it
REDRAWS = 15


class Session:
    """What a viewport does, without a window."""

    def __init__(self) -> None:
        self.sync, self.renderer, self.settings = SceneSync(), Renderer(), Settings()
        self.depsgraph = bpy.context.evaluated_depsgraph_get()
        self.scene = self.sync.update(self.depsgraph)
        self.camera = render_camera(self.depsgraph, bpy.context.scene.camera)  # type: ignore[union-attr]
        self.draw()

    def draw(self) -> None:
        picture = Picture(SIZE, 1)
        self.renderer.add_sample(picture, self.scene, self.camera, self.settings)
        self.renderer.release(picture)

    def orbit(self) -> None:
        turned = Matrix.Rotation(0.02, 4, "Z") @ Matrix(self.camera.world_from_view.tolist())
        self.camera = dataclasses.replace(self.camera, world_from_view=np.array(turned))
        self.draw()

    def evaluate(self) -> None:
        """Blender's part of an edit."""
        handlers: Any = bpy.app.handlers.depsgraph_update_post
        handlers.append(lambda _scene, depsgraph: self.sync.changes.note(depsgraph))
        bpy.context.evaluated_depsgraph_get()
        handlers.pop()

    def follow(self) -> None:
        self.scene = self.sync.update(self.depsgraph)
        self.draw()


@contextmanager
def _inside_draw_calls() -> Iterator[list[float]]:
    """Collects the time that the driver takes on this thread, to draw and to clear."""
    spent: list[float] = []

    def timed(call: Callable[..., None]) -> Callable[..., None]:
        def run(*arguments: Any) -> None:
            start = time.thread_time()
            call(*arguments)
            spent.append(time.thread_time() - start)

        return run

    originals = [(owner, name, getattr(owner, name)) for owner, name in ((Batch, "draw"), (Texture, "clear"))]
    for owner, name, call in originals:
        setattr(owner, name, timed(call))
    try:
        yield spent
    finally:
        for owner, name, call in originals:
            setattr(owner, name, call)


def _measure(name: str, redraw: Callable[[], None], prepare: Callable[[], None] = lambda: None) -> tuple[object, ...]:
    seconds, before = [], counters.copy()
    for _ in range(REDRAWS):
        prepare()
        with _inside_draw_calls() as spent:
            start = time.thread_time()
            redraw()
            seconds.append(time.thread_time() - start - sum(spent))
    work = [(counters - before)[kind] // REDRAWS for kind in ("draw calls", "vertex uploads", "shader compiles")]
    return name, f"{statistics.median(seconds) * 1000:.1f}", *work


def tables() -> Iterator[Table]:
    scenes.yard(SIZE)
    stone = scenes.stones(2000)[0]
    session = Session()
    color = stone.active_material.node_tree.nodes["Principled BSDF"].inputs["Roughness"]

    def move() -> None:
        stone.location.x += 0.01
        session.evaluate()

    def drag() -> None:
        color.default_value += 0.01
        session.evaluate()

    rows = [_measure("Orbiting 2,000 objects", session.orbit)]
    rows += [_measure("Moving one of them", session.follow, move), _measure("Dragging a slider", session.follow, drag)]
    scenes.yard(SIZE)
    scenes.scatter(100_000)
    rows.append(_measure("Orbiting 100,000 instances", Session().orbit))
    title = "One Draft redraw: processor time on Blender's thread, outside of draw calls"
    yield Table(title, ("While", "Time (ms)", "Draws", "Uploads", "Compiles"), rows)
