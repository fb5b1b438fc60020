"""Builds and renders the check's small scenes."""

import tempfile
from pathlib import Path
from typing import Any

import bpy
import bmesh
from mathutils import Vector

from ..arrays import Floats
from ..formats.image_files import ImageFile
from ..ui.layout import ENGINE

SIDE = 33  # pixels. Odd, so that one lies on the camera's axis

type Triple = tuple[float, float, float]


def clear() -> Any:
    """An empty file with a black world."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    assign(scene.render, engine=ENGINE, resolution_x=SIDE, resolution_y=SIDE, resolution_percentage=100)
    assign(scene.render.image_settings, file_format="OPEN_EXR", color_mode="RGBA", color_depth="32")
    scene.view_settings.view_transform = "Standard"
    sky(0)
    return scene


def assign(owner: Any, **values: Any) -> Any:
    for name, value in values.items():
        setattr(owner, name, value)
    return owner


def add(data: Any, at: Triple = (0, 0, 0), facing: Triple = (0, 0, 1)) -> Any:
    """`facing` is where its +Z points: a square's front, or the back of a lamp or a camera."""
    obj: Any = bpy.data.objects.new(data.name, data)
    obj.location = at
    if facing != (0, 0, 1):
        obj.rotation_euler = Vector(facing).to_track_quat("Z", "Y").to_euler()
    scene: Any = bpy.context.scene
    scene.collection.objects.link(obj)
    return obj


def camera(at: Triple, back: Triple = (0, 0, 1), width: float | None = None) -> Any:
    """Orthographic if it has a `width`."""
    data, scene = bpy.data.cameras.new("Camera"), bpy.context.scene
    assign(scene, camera=add(assign(data, type="ORTHO", ortho_scale=width) if width else data, at, back))
    return data


def lamp(kind: Any, energy: float, at: Triple = (0, 0, 0), back: Triple = (0, 0, 1), **values: Any) -> None:
    add(assign(bpy.data.lights.new("Lamp", kind), energy=energy, **values), at, back)


def node(tree: Any, kind: str, **inputs: Any) -> Any:
    """The first output of a new ShaderNode<kind>. `Base_Color=...` sets or links the input with that identifier."""
    new = tree.nodes.new(f"ShaderNode{kind}")
    for name, value in inputs.items():
        socket = next(each for each in new.inputs if name in (each.identifier, each.identifier.replace(" ", "_")))
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, socket)
        else:
            socket.default_value = (*value, 1) if socket.type == "RGBA" else value
    return new.outputs[0] if new.outputs else None


def sky(radiance: float) -> None:
    world: Any = bpy.data.worlds.new("World")
    tree = world.node_tree
    tree.nodes.clear()
    node(tree, "OutputWorld", Surface=node(tree, "Background", Color=(radiance,) * 3))
    assign(bpy.context.scene, world=world)


def material(kind: str, **inputs: Any) -> Any:
    """Of one node, which is named "Shader"."""
    new: Any = bpy.data.materials.new("Material")
    tree = new.node_tree
    tree.nodes.clear()
    shader = node(tree, kind, **inputs)
    shader.node.name = "Shader"
    node(tree, "OutputMaterial", **{"Volume" if kind.startswith("Volume") else "Surface": shader})
    return new


def diffuse(albedo: float) -> Any:
    return material("BsdfDiffuse", Color=(albedo,) * 3)


def _mesh(create: Any, surface: Any, **shape: Any) -> Any:
    builder, mesh = bmesh.new(), bpy.data.meshes.new("Mesh")
    builder.loops.layers.uv.new("UVMap")
    create(builder, calc_uvs=True, **shape)
    builder.to_mesh(mesh)
    builder.free()
    mesh.materials.append(surface)
    return mesh


def square(side: float, surface: Any, at: Triple = (0, 0, 0), facing: Triple = (0, 0, 1)) -> Any:
    return add(_mesh(bmesh.ops.create_grid, surface, x_segments=1, y_segments=1, size=side / 2), at, facing)


def cube(side: float, surface: Any, at: Triple = (0, 0, 0)) -> Any:
    return add(_mesh(bmesh.ops.create_cube, surface, size=side), at)


def ball(radius: float, surface: Any, at: Triple = (0, 0, 0)) -> Any:
    mesh = _mesh(bmesh.ops.create_uvsphere, surface, u_segments=32, v_segments=16, radius=radius)
    mesh.shade_smooth()
    return add(mesh, at)


def render() -> Floats:
    """Linear RGB, top row first, with any NaN as it is."""
    bpy.ops.render.render()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "frame.exr"
        bpy.data.images["Render Result"].save_render(str(path))
        file = ImageFile(path)
        layer = file.layers[0]
        return file.read(layer, layer.pick("color")[:3], file.display_window)
