"""Time and error for a frame of the showcase, beside EEVEE and Cycles, and Penumbra's time for each pass."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import bpy

from ...addon.render.renderer import Picture, Renderer
from ...addon.settings import Settings
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from .. import showcase
from .measure import Table, animate, error

SIZE = (480, 270)


def use_penumbra(quality: str, scene: Any) -> None:
    scene.render.engine, scene.penumbra.quality = "PENUMBRA", quality


def use_eevee(samples: int, scene: Any) -> None:
    scene.render.engine, scene.eevee.taa_render_samples, scene.eevee.use_raytracing = "BLENDER_EEVEE", samples, True


def use_cycles(samples: int, scene: Any) -> None:
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", samples, True


ENGINES: dict[str, Callable[[Any], None]] = {
    "Penumbra, Draft": partial(use_penumbra, "DRAFT"),
    "Penumbra, Final": partial(use_penumbra, "FINAL"),
    "EEVEE, 1 sample": partial(use_eevee, 1),
    "EEVEE, 16 samples": partial(use_eevee, 16),
    "Cycles, 8 samples, denoised": partial(use_cycles, 8),
}


def tables() -> Iterator[Table]:
    use_cycles(128, showcase.build(SIZE))
    truth = animate(1).image
    rows = []
    for name, choose in ENGINES.items():
        choose(showcase.build(SIZE))
        timing = animate()
        rows.append((name, f"{timing.later:.2f}", f"{timing.first:.1f}", f"{error(timing.image, truth):.3f}"))
    title = f"The showcase at {SIZE[0]} x {SIZE[1]}, all lights and the camera moving; error against Cycles"
    yield Table(title, ("Engine", "Frame (s)", "First frame (s)", "Error"), rows)
    yield _passes()


def _passes() -> Table:
    scene = showcase.build(SIZE)
    depsgraph = bpy.context.evaluated_depsgraph_get()
    contents, camera = SceneSync().update(depsgraph), render_camera(depsgraph, scene.camera)
    renderer = Renderer()
    for _ in range(2):  # the first compiles, and fills what is cached
        renderer.timings = {}
        renderer.add_sample(Picture(SIZE, 1), contents, camera, Settings())
    rows = [(name, f"{seconds * 1000:.1f}") for name, seconds in (renderer.timings or {}).items()]
    return Table("One Draft frame in which nothing has moved", ("Pass", "Time (ms)"), rows)
