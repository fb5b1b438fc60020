"""Simulates smoke and fire, and renders it into the folder after `--`."""

import sys
from pathlib import Path

import bpy

folder, scene = Path(sys.argv[-1]), bpy.context.scene
bpy.ops.mesh.primitive_ico_sphere_add(radius=0.6, location=(0.3, 0, -0.6))
source = bpy.context.object
bpy.ops.object.quick_smoke(style="BOTH")
source.visible_camera = source.visible_shadow = source.visible_volume_scatter = False
domain = bpy.context.object
domain.location, domain.scale = (0, 0, 0), (1.5, 1.25, 1.375)
domain.active_material = bpy.data.materials["Fire"]
settings = domain.modifiers["Fluid"].domain_settings
settings.resolution_max, settings.cache_directory = 24, str(folder / "cache")
for frame in range(1, 9):
    scene.frame_set(frame)
scene.render.filepath = str(folder / "smoke.exr")
bpy.ops.render.render(write_still=True)
