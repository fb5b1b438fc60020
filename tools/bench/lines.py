"""Ink lines beside Freestyle on 250,000 triangles, and what a line's width costs."""

from collections.abc import Callable, Iterator
from typing import Any

import bpy

from ...addon.render.renderer import Picture, Renderer
from ...addon.settings import Settings
from ...addon.settings.style.lines import Lines, Silhouettes
from ...addon.settings.style.strokes import Strokes
from ...addon.settings.style.toon import Toon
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


def _freestyle_seconds() -> float:
    """What Freestyle's default line set adds to a frame of Cycles at one sample."""
    seconds = []
    for has_lines in (False, True):
        scene = _crowd()
        scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 1, False
        scene.render.use_freestyle = has_lines
        line_sets = scene.view_layers[0].freestyle_settings.linesets
        line_set = line_sets.active or line_sets.new("Lines")
        line_set.linestyle = line_set.linestyle or bpy.data.linestyles.new("Ink")
        seconds.append(animate(3).later)
    return seconds[1] - seconds[0]


def _timer(scene: Any) -> Callable[[Lines, int], tuple[float, float]]:
    """For some lines and a number of samples: the seconds of the line passes, and of all passes of a toon frame."""
    scene.penumbra.lines.enabled = True  # so that the meshes' edges are read
    depsgraph = bpy.context.evaluated_depsgraph_get()
    contents, renderer = SceneSync().update(depsgraph), Renderer()

    def measure(lines: Lines, samples: int) -> tuple[float, float]:
        picture, renderer.timings = Picture(SIZE, samples), {}
        camera = render_camera(depsgraph, scene.camera)  # a new one, so that the strokes are laid out again
        while not picture.is_done:
            renderer.add_sample(picture, contents, camera, Settings(toon=Toon(enabled=True), lines=lines))
        timings = renderer.timings
        return sum(timings[name] for name in timings if name.startswith("line")), sum(timings.values())

    for has_strokes in (False, True):
        measure(Lines(enabled=True, strokes=Strokes(enabled=has_strokes)), 2)  # compiles
    return measure


def tables() -> Iterator[Table]:
    freestyle, scene = _freestyle_seconds(), _crowd()
    measure = _timer(scene)
    rows = [("Freestyle", f"{freestyle:.2f}", "", "")]
    plain, final = Lines(enabled=True, strokes=Strokes(enabled=False)), Settings().sampling.render
    for quality, settings, samples in (
        ("Draft", Lines(enabled=True), 1),
        ("Final", Lines(enabled=True), final),
        ("Final, without strokes", plain, final),
    ):
        lines, frame = measure(settings, samples)
        rows.append((f"Penumbra, {quality}", f"{lines:.2f}", f"{freestyle / lines:.1f}", f"{frame:.2f}"))
    triangles = sum(len(obj.data.loop_triangles) for obj in scene.objects if obj.type == "MESH")
    title = f"What lines add to a frame of {triangles:,} triangles at {SIZE[0]} x {SIZE[1]}"
    yield Table(title, ("Lines", "Time (s)", "Times faster", "The whole toon frame (s)"), rows)

    widths = []
    for pixels in (1, 3, 10, 30):
        wide = Lines(enabled=True, silhouettes=Silhouettes(width=pixels * 1080 / SIZE[1]))
        widths.append((pixels, f"{min(measure(wide, 1)[0] for _ in range(3)) * 1000:.0f}"))
    yield Table("The line passes of one sample, by width", ("Width (pixels)", "Time (ms)"), widths)
