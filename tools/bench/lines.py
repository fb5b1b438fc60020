"""Ink lines beside Freestyle on 250,000 triangles, and what a line's width costs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import bpy

from ...addon.render.outputs import OUTPUTS
from ...addon.render.renderer import Picture, Renderer
from ...addon.settings import Settings
from ...addon.settings.style.lines import Lines, Silhouettes
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from .measure import Table, animate

SIZE = (1280, 720)
ROWS, COLUMNS = 4, 4  # of heads that have 15,744 triangles each
ops: Any = bpy.ops


def _crowd() -> Any:
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    for index in range(ROWS * COLUMNS):
        row, column = divmod(index, COLUMNS)
        ops.mesh.primitive_monkey_add(location=(2.6 * column - 3.9, 2.4 * row, 1), rotation=(0, 0, 0.4 * index))
        head: Any = bpy.context.object
        head.modifiers.new("Smooth", "SUBSURF").levels = 2
        ops.object.modifier_apply(modifier="Smooth")
        head.data.shade_smooth()
    ops.mesh.primitive_plane_add(size=40)
    ops.object.light_add(type="SUN", rotation=(0.7, 0.3, 0))
    ops.object.camera_add(location=(0, -12, 9), rotation=(1.07, 0, 0))
    scene.camera = bpy.context.object
    scene.render.resolution_x, scene.render.resolution_y = SIZE
    return scene


def _freestyle(scene: Any, has_lines: bool) -> None:
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 1, False
    scene.render.use_freestyle = has_lines
    line_sets = scene.view_layers[0].freestyle_settings.linesets
    line_set = line_sets.active or line_sets.new("Lines")
    line_set.linestyle = line_set.linestyle or bpy.data.linestyles.new("Ink")


def _penumbra(quality: str, scene: Any, has_lines: bool) -> None:
    scene.render.engine, scene.penumbra.quality = "PENUMBRA", quality
    scene.penumbra.toon.enabled, scene.penumbra.lines.enabled = True, has_lines


ENGINES: dict[str, Callable[[Any, bool], None]] = {
    "Freestyle, over Cycles at 1 sample": _freestyle,
    "Penumbra toon, Draft": partial(_penumbra, "DRAFT"),
    "Penumbra toon, Final": partial(_penumbra, "FINAL"),
}


def tables() -> Iterator[Table]:
    seconds: dict[str, list[float]] = {name: [] for name in ENGINES}
    for name, choose in ENGINES.items():
        for has_lines in (False, True):
            choose(scene := _crowd(), has_lines)
            seconds[name].append(animate(3).later)
    added = {name: inked - plain for name, (plain, inked) in seconds.items()}
    freestyle = added[next(iter(ENGINES))]
    rows = [
        (name, f"{inked:.2f}", f"{added[name]:.2f}", f"{freestyle / max(added[name], 1e-3):.1f}")
        for name, (_, inked) in seconds.items()
    ]
    triangles = sum(len(obj.data.loop_triangles) for obj in scene.objects if obj.type == "MESH")
    title = f"Lines on {triangles:,} triangles at {SIZE[0]} x {SIZE[1]}: a frame, and how much of it the lines add"
    yield Table(title, ("Lines", "Frame (s)", "Lines (s)", "Times faster"), rows)
    yield _widths(scene)


def _widths(scene: Any) -> Table:
    depsgraph = bpy.context.evaluated_depsgraph_get()
    contents, camera = SceneSync().update(depsgraph), render_camera(depsgraph, scene.camera)
    renderer, rows = Renderer(), []
    for pixels in (1, 3, 10, 30):
        settings = Settings(lines=Lines(enabled=True, silhouettes=Silhouettes(width=pixels * 1080 / SIZE[1])))
        runs = []
        for _ in range(4):
            renderer.timings = {}
            renderer.add_sample(Picture(SIZE, 1, [OUTPUTS["Lines"]]), contents, camera, settings)
            runs.append(sum(seconds for name, seconds in renderer.timings.items() if name.startswith("line")))
        rows.append((pixels, f"{min(runs) * 1000:.0f}"))
    return Table("The line passes of one sample, by width", ("Width (pixels)", "Time (ms)"), rows)
