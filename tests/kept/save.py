"""Saves the file that later versions must render alike, and its pictures. Run it once for each format version:

.venv/bin/python tests/kept/save.py
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import conftest  # noqa: F401

# isort: split
import bpy
import numpy as np

from penumbra.addon.compositor.companion.upkeep import NODE_TYPE
from penumbra.addon.settings.declaration import FORMAT_VERSION
from penumbra.nodes import catalogue, wiring
from support import kept, rendering, stage


def on(*effects):
    return {f"{effect}__enabled": True for effect in effects}


def new_scene(name):
    scene = bpy.context.window.scene = bpy.data.scenes.new(name)
    scene.world = bpy.data.worlds.new(name)
    stage.resize(64, 48)
    stage.sky((0.1, 0.13, 0.2))
    stage.plane(12, stage.diffuse((0.5, 0.5, 0.45)))
    ball = stage.ball((-0.8, 0, 1), surface=stage.diffuse((0.8, 0.15, 0.1)), segments=16)
    stage.box((1.4, 0.5, 0.7), (1.4,) * 3, stage.diffuse((0.1, 0.3, 0.8)))
    stage.light("SUN", 3, (3, -2, 4))
    stage.camera((0, -7, 3), (0, 0, 0.7))
    scene.render.compositor_device = "CPU"
    return scene, ball


def lighting():
    new_scene("Lighting")
    stage.box((0.5, -1.6, 0.3), (0.6,) * 3, stage.shader("BsdfAnisotropic", {"Roughness": 0.05}))
    rendering.use_penumbra("DRAFT", **on("volumes__height_fog"), gi__resolution=32)


def style():
    _, ball = new_scene("Style")
    effects = on("toon", "toon__rim", "toon__pattern", "lines")
    rendering.use_direct_only("DRAFT", **effects, toon__bands=2, lines__scale=6, toon__pattern__spacing=80)
    ball.penumbra.lines.use_color, ball.penumbra.lines.color = True, (0, 1, 0)
    stage.assign(ball.active_material.penumbra.toon.look, enabled=True, shadow_color=(0.1, 0.1, 1))


def film():
    scene, _ = new_scene("Film")
    lamp = stage.box((0, -2, 1.5), (0.3,) * 3, stage.emission((1, 0.8, 0.5), 30))
    for frame in (1, 4):
        lamp.location.x = frame - 2.5
        lamp.keyframe_insert("location", frame=frame)
    scene.frame_current, scene.render.use_motion_blur = 3, True
    stage.assign(scene.camera.data.dof, use_dof=True, focus_distance=7, aperture_fstop=0.2)
    effects = on("exposure", "bloom", "flare", "trails", "aberration", "vignette", "grain", "grade")
    brief = {"exposure__adaptation_time": 0.05, "trails__duration": 0.1}
    rendering.use_direct_only("DRAFT", **effects, **brief, tone__curve="AGX", grade__lut_file="//warm.cube")
    scene.view_settings.view_transform = "Standard"


def compositor():
    """On Cycles' passes, so that tuning our engine moves nothing here."""
    scene, _ = new_scene("Nodes")
    rendering.use_cycles(samples=16)
    tree = wiring.scene_tree(scene)
    layers = stage.assign(tree.nodes.new("CompositorNodeRLayers"), scene=scene)
    tree.links.new(layers.outputs["Image"], tree.nodes["Group Output"].inputs[0])
    for index, name in enumerate(catalogue.DEFINITIONS):
        node = stage.assign(wiring.add_node(tree, name), location=(300 * (index + 1), 0))
        wiring.link_passes(node, scene)
        if name == "Apply LUT":
            wiring.load_lut(node, kept.FOLDER / "warm.cube")
    tree.nodes.new(NODE_TYPE)


path = kept.FOLDER / f"format-{FORMAT_VERSION}.blend"
if path.exists():
    sys.exit(f"{path.name} stands for artists' files, so it is never saved again")
first = stage.clear()
for build in (lighting, style, film, compositor):
    build()
bpy.data.scenes.remove(first)
for each in bpy.data.scenes:
    each.render.filepath, each.penumbra.format_version = "//", FORMAT_VERSION
bpy.data.libraries.write(str(path), set(bpy.data.scenes), compress=True)  # without the interface and its paths
bpy.ops.wm.open_mainfile(filepath=str(path))
pictures = {name: picture for scene in kept.SCENES for name, picture in kept.pictures(scene).items()}
np.savez_compressed(path.with_suffix(".npz"), **{name: it.astype(np.float16) for name, it in pictures.items()})
