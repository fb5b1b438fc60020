"""A framing camera and a studio light, for files that lack them."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from ..arrays import Floats
from ..scene.materials import Feature
from ..scene.scene import Scene
from ..sync.scene import SceneSync

VIEW_DIRECTION = (0.45, -1.0, 0.35)  # toward the camera
KEY_DIRECTION = (-0.6, -0.7, 0.9)
BACKDROP = (0.36, 0.38, 0.43, 1.0)
MARGIN = 1.15


def complete(scene: Any, is_model: bool) -> Iterator[str]:
    """Add what is missing, and say what that was."""
    cameras = [obj for obj in scene.objects if obj.type == "CAMERA"]
    scene.camera = scene.camera or next(iter(cameras), None)
    has_lamp = any(obj.type == "LIGHT" and not obj.hide_render for obj in scene.objects)
    if scene.camera and has_lamp:
        return
    contents = SceneSync().update(bpy.context.evaluated_depsgraph_get())
    if not scene.camera:
        _add_camera(scene, contents)
        yield "no camera: using one that frames everything"
    # A model's glowing parts are rarely meant as its only light; a .blend's may well be.
    glows = not is_model and any(Feature.EMISSION in each.features for each in contents.geometry.materials)
    if not (contents.lights or glows or _has_lit_world(scene.world)):
        _add_light(scene)
        yield "no light: using a studio light"


def _has_lit_world(world: Any) -> bool:
    if world is None or world.node_tree is None:
        return bool(world and any(world.color))
    backgrounds = [node for node in world.node_tree.nodes if node.type == "BACKGROUND"]
    if len(backgrounds) != 1 or len(world.node_tree.links) != 1:
        return bool(world.node_tree.links)
    color, strength = backgrounds[0].inputs[:2]
    return bool(strength.default_value and any(color.default_value[:3]))


def _place(scene: Any, data: Any, toward_it: Any, location: Any) -> Any:
    obj: Any = bpy.data.objects.new(data.name, data)
    obj.location, obj.rotation_euler = location, Vector(toward_it).to_track_quat("Z", "Y").to_euler()
    scene.collection.objects.link(obj)
    return obj


def _add_camera(scene: Any, contents: Scene) -> None:
    """The nearest place along VIEW_DIRECTION from which every corner of the scene's box is in view."""
    low, high = contents.geometry.bounds
    corners: Floats = np.array(np.meshgrid(*zip(low, high, strict=True))).reshape(3, -1).T - (low + high) / 2
    data: Any = bpy.data.cameras.new("Framing Camera")
    data.lens = 60
    axes = np.array(Vector(VIEW_DIRECTION).to_track_quat("Z", "Y").to_matrix())
    size = np.array([scene.render.resolution_x, scene.render.resolution_y])
    tangents = data.sensor_width / 2 / data.lens * size / size.max()
    local = corners @ axes
    distance = max(float((np.abs(local[:, :2]) * MARGIN / tangents + local[:, 2:]).max()), 1e-4)
    data.clip_start, data.clip_end = distance / 100, distance * 10
    scene.camera = _place(scene, data, VIEW_DIRECTION, (low + high) / 2 + axes[:, 2] * distance)


def _add_light(scene: Any) -> None:
    """A soft key light, and one of Blender's environments for fill and reflections, hidden behind a plain backdrop."""
    key: Any = bpy.data.lights.new("Key Light", "SUN")
    key.energy, key.angle = 2.5, math.radians(15)
    _place(scene, key, KEY_DIRECTION, (0, 0, 0))

    scene.world = bpy.data.worlds.new("Studio")
    nodes, link = scene.world.node_tree.nodes, scene.world.node_tree.links.new
    kinds = ("TexEnvironment", "LightPath", "Background", "MixShader")
    environment, path, backdrop, mix = (nodes.new(f"ShaderNode{kind}") for kind in kinds)
    folder = Path(bpy.utils.system_resource("DATAFILES", path="studiolights/world"))  # type: ignore[attr-defined]
    environment.image = bpy.data.images.load(str(folder / "interior.exr"))
    backdrop.inputs["Color"].default_value = BACKDROP
    link(environment.outputs[0], nodes["Background"].inputs["Color"])
    for source, target in zip((path, nodes["Background"], backdrop), mix.inputs, strict=True):
        link(source.outputs[0], target)
    link(mix.outputs[0], nodes["World Output"].inputs["Surface"])
