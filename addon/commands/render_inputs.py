"""Opens the file that `penumbra render` is given, and picks its scene and camera."""

from collections.abc import Iterable
from operator import attrgetter
from pathlib import Path
from typing import Any

import bpy

from ..errors import PenumbraError
from .render import IMPORTERS


def cause_of(error: Exception) -> str:
    """An operator's error can hold a whole traceback."""
    lines = [line for line in str(error).splitlines() if line.strip() and not line.startswith("Location:")]
    return lines[-1].removeprefix("Error: ").removeprefix("Penumbra: ")


def load(path: Path) -> None:
    ops: Any = bpy.ops
    try:
        if path.suffix.lower() == ".blend":
            ops.wm.open_mainfile(filepath=str(path.absolute()), load_ui=False, use_scripts=False)
        else:
            ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
            _import(path)
    except RuntimeError as error:
        raise PenumbraError(f"{path}: it cannot be read ({cause_of(error)})") from error


def _import(path: Path) -> None:
    name = IMPORTERS[path.suffix.lower()]
    module, _, operator = name.partition(".")
    if operator not in dir(getattr(bpy.ops, module)):
        raise PenumbraError(f"{path}: this build of Blender cannot import {path.suffix} files")
    if "FINISHED" not in attrgetter(name)(bpy.ops)(filepath=str(path.absolute())):
        raise PenumbraError(f"{path}: it cannot be read (--verbose shows what Blender's importer says)")
    data: Any = bpy.data
    if not (any(mesh.polygons for mesh in data.meshes) or data.hair_curves or data.pointclouds):
        raise PenumbraError(f"{path}: it holds no faces to render")
    if path.suffix.lower() == ".ply":
        for mesh in (each for each in data.meshes if each.color_attributes):
            mesh.materials.append(_painted_material(mesh.color_attributes[0].name))


def _painted_material(attribute: str) -> Any:
    """A PLY file has no materials: a scan's colours are on its vertices."""
    material: Any = bpy.data.materials.new("Vertex Colors")
    tree = material.node_tree
    colors = tree.nodes.new("ShaderNodeVertexColor")
    colors.layer_name = attribute
    surface = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    tree.links.new(colors.outputs["Color"], surface.inputs["Base Color"])
    return material


def _named(kind: str, name: str, blocks: Iterable[Any], owner: str) -> Any:
    by_name = {each.name: each for each in blocks}
    if name not in by_name:
        others = f"Its {kind}s are: {', '.join(by_name)}" if by_name else f"It has no {kind}s"
        raise PenumbraError(f"{owner} has no {kind} '{name}'. {others}")
    return by_name[name]


def choose_scene(path: Path, name: str | None) -> Any:
    listed = (each for each in bpy.data.scenes if not each.name.startswith(".") or each.name == name)
    return _named("scene", name, listed, path.name) if name else bpy.context.scene


def choose_camera(scene: Any, name: str) -> None:
    """For every frame: markers no longer switch to other cameras."""
    scene.camera = _named("camera", name, (obj for obj in scene.objects if obj.type == "CAMERA"), f"'{scene.name}'")
    for marker in scene.timeline_markers:
        marker.camera = None
