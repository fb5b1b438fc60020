"""How long a mesh's tree takes to build, and what a ray through it costs."""

import time
from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

from ...addon import device
from ...addon.device import Source, Texture
from ...addon.render.bvh.tables import bvh_tables
from ...addon.render.core.view import View
from ...addon.render.renderer import Renderer
from ...addon.settings import Settings
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from .measure import Table

SIZE = (512, 512)
TRACE = """#include "bvh/traverse.glsl"
void main() {
  result = vec4(trace_ray(vec3(0.0), normalize(position_at(screen_uv, 1.0)), 0.0, 1e20, 4, false).triangle);
}"""


def _hills(triangles: int) -> Any:
    """A camera that looks down at rolling ground."""
    ops: Any = bpy.ops
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    cuts = round((triangles / 2) ** 0.5)
    ops.mesh.primitive_grid_add(x_subdivisions=cuts, y_subdivisions=cuts, size=12)
    context: Any = bpy.context
    vertices = context.object.data.attributes["position"].data
    positions = np.zeros((len(vertices), 3), dtype=np.float32)
    vertices.foreach_get("vector", positions.ravel())
    positions[:, 2] = 0.4 * np.sin(2 * positions[:, 0]) * np.cos(3 * positions[:, 1])
    vertices.foreach_set("vector", positions.ravel())
    ops.object.camera_add(location=(0, -6, 6), rotation=(0.7, 0, 0))
    return context.object


def _row(triangles: int) -> tuple[str, ...]:
    eye, depsgraph = _hills(triangles), bpy.context.evaluated_depsgraph_get()
    start = time.perf_counter()
    scene, camera = SceneSync().update(depsgraph), render_camera(depsgraph, eye)
    synced = time.perf_counter()
    view = View(camera, SIZE)
    tables = bvh_tables(Renderer().frame(scene, camera, Settings(), view))
    inputs = {**tables.inputs, "view": view.block}
    built = time.perf_counter()
    result, seconds = Texture(SIZE, "R32F"), []
    for _ in range(4):
        before = time.perf_counter()
        device.fullscreen(Source("trace", generated=(("trace", TRACE),)), inputs, {"result": result}, tables.defines)
        device.wait_for(result)
        seconds.append(time.perf_counter() - before)
    return (
        f"{triangles:,}",
        f"{synced - start:.2f}",
        f"{built - synced:.2f}",
        f"{min(seconds) / np.prod(SIZE) * 1e9:.0f}",
    )


def tables() -> Iterator[Table]:
    columns = ("Triangles", "First sync (s)", "Tree and upload (s)", "One ray (ns)")
    yield Table("Rays from a camera to one mesh of hills", columns, [_row(10_000), _row(1_000_000)])
