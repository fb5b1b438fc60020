"""The Python that strokes add to each frame of a skinned figure."""

import math
import statistics
import time
from collections.abc import Iterator
from typing import Any

import bpy

from ...addon.render.core.view import View
from ...addon.render.renderer import Renderer
from ...addon.render.style.strokes.table import stroke_table
from ...addon.settings import Settings
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from ...addon.sync.settings import read_settings
from .measure import Table

SIZE = (1920, 1080)
FRAMES = 9
ops: Any = bpy.ops


def _figure() -> Any:
    """A head of about 100,000 triangles, which a bone twists."""
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    ops.object.armature_add()
    rig = bpy.context.object
    ops.mesh.primitive_monkey_add()
    head: Any = bpy.context.object
    head.modifiers.new("Finer", "SUBSURF").levels = 1
    ops.object.modifier_apply(modifier="Finer")
    ops.object.mode_set(mode="EDIT")
    ops.mesh.subdivide(number_cuts=4, smoothness=1)
    ops.object.mode_set(mode="OBJECT")
    head.data.shade_smooth()
    group = head.vertex_groups.new(name="Bone")
    for vertex in head.data.vertices:
        group.add([vertex.index], min(max(vertex.co.z + 0.5, 0), 1), "REPLACE")
    head.modifiers.new("Rig", "ARMATURE").object = rig
    ops.object.camera_add(location=(0, -6, 0), rotation=(math.pi / 2, 0, 0))
    scene.camera, (scene.render.resolution_x, scene.render.resolution_y) = bpy.context.object, SIZE
    ops.penumbra.apply_preset(name="Anime")
    return scene


def _seconds(scene: Any, has_strokes: bool) -> float:
    """Of reading the posed mesh, and of laying out and uploading its strokes."""
    scene.penumbra.lines.strokes.enabled = has_strokes
    sync, renderer, seconds = SceneSync(), Renderer(), []
    settings, bone = read_settings(Settings, scene.penumbra), scene.objects["Armature"].pose.bones["Bone"]
    for step in range(FRAMES + 1):
        bone.rotation_quaternion = (1, 0, 0.02 * step, 0)
        depsgraph = bpy.context.evaluated_depsgraph_get()
        sync.changes.reshaped.add(scene.objects["Suzanne"].session_uid)
        camera, start = render_camera(depsgraph, scene.camera), time.thread_time()
        frame = renderer.frame(sync.update(depsgraph), camera, settings, View(camera, SIZE))
        if has_strokes:
            stroke_table(frame)
        seconds.append(time.thread_time() - start)
    return statistics.median(seconds[1:])


def tables() -> Iterator[Table]:
    scene = _figure()
    rounds = [(_seconds(scene, False), _seconds(scene, True)) for _ in range(3)]
    plain, stroked = map(min, zip(*rounds, strict=True))
    triangles = len(scene.objects["Suzanne"].data.loop_triangles)
    row = [f"{each * 1000:.0f}" for each in (plain, stroked, stroked - plain)]
    title = f"Python's CPU time for each frame of a skinned mesh of {triangles:,} triangles"
    yield Table(title, ("Without strokes (ms)", "With (ms)", "Added (ms)"), [row])
