"""Builds small scenes out of ordinary Blender data."""

from pathlib import Path

import bpy
import bmesh
import numpy as np
from mathutils import Vector


def clear(size=(96, 64)):
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene = bpy.context.scene
    resize(*size)
    scene.world = bpy.data.worlds.new("World")
    sky((0, 0, 0))
    return scene


def resize(width, height):
    output = bpy.context.scene.render
    output.resolution_x, output.resolution_y, output.resolution_percentage = width, height, 100


def assign(owner, **values):
    for name, value in values.items():
        setattr(owner, name, value)
    return owner


def add(data, at=(0, 0, 0), toward=None, **values):
    """Link a new object for `data`; `toward` aims its -Z axis."""
    obj = bpy.data.objects.new(data.name if data else "Empty", data)
    bpy.context.scene.collection.objects.link(obj)
    obj.location = at
    if toward is not None:
        aim = Vector(toward) - Vector(at)
        is_straight_down = aim.xy.length == 0 and aim.z < 0
        obj.rotation_euler = (0, 0, 0) if is_straight_down else aim.to_track_quat("-Z", "Y").to_euler()
    return assign(obj, **values)


def camera(at, toward=(0, 0, 0), **values):
    bpy.context.scene.camera = add(assign(bpy.data.cameras.new("Camera"), **values), at, toward)
    return bpy.context.scene.camera


def top_camera(width, height=10, centre=(0, 0)):
    """An orthographic camera that looks straight down on `width` metres, with +X to the right."""
    return camera((*centre, height), (*centre, 0), type="ORTHO", ortho_scale=width)


def light(kind, energy, at, toward=(0, 0, 0), **values):
    return add(assign(bpy.data.lights.new(kind.title(), kind), energy=energy, **values), at, toward)


def sky(color):
    """Give the world a plain colour, or a socket's, and return its Background node."""
    background = bpy.context.scene.world.node_tree.nodes["Background"]
    connect(background, {"Color": color})
    return background


def hdri(name):
    """Light the scene with one of Blender's own environment maps."""
    path = Path(bpy.utils.system_resource("DATAFILES", path="studiolights/world")) / f"{name}.exr"
    return environment(bpy.data.images.load(str(path)))


def environment(picture):
    return sky(node(bpy.context.scene.world, "TexEnvironment", image=picture).outputs[0])


def image(pixels, name="Image", colorspace=None, is_float=True):
    """A packed image from an array of (height, width, 3 or 4), bottom row first."""
    height, width, channels = pixels.shape
    new = bpy.data.images.new(name, width, height, alpha=True, float_buffer=is_float)
    if colorspace:
        new.colorspace_settings.name = colorspace
    rgba = np.dstack([pixels, np.ones((height, width, 4 - channels))])
    new.pixels.foreach_set(rgba.astype(np.float32).ravel())
    new.pack()
    return new


def connect(target, inputs):
    """Set a node's inputs, each to a value or to a socket that is linked."""
    for key, value in inputs.items():
        socket = target.inputs[key]
        if isinstance(value, bpy.types.NodeSocket):
            target.id_data.links.new(value, socket)
        else:
            socket.default_value = (*value, 1) if socket.type == "RGBA" and len(value) == 3 else value
    return target


def node(owner, kind, inputs=None, **values):
    """Add ShaderNode<kind> to a material, a world or a light."""
    return connect(assign(owner.node_tree.nodes.new(f"ShaderNode{kind}"), **values), inputs or {})


def principled(color=(0.8, 0.8, 0.8), roughness=0.5, **inputs):
    """`Coat_Weight=1` sets the input "Coat Weight"."""
    new = bpy.data.materials.new("Material")
    named = {key.replace("_", " "): value for key, value in inputs.items()}
    connect(new.node_tree.nodes["Principled BSDF"], {"Base Color": color, "Roughness": roughness, **named})
    return new


def material(build):
    """A material whose surface is the socket that `build(material)` returns."""
    new = bpy.data.materials.new("Material")
    new.node_tree.nodes.remove(new.node_tree.nodes["Principled BSDF"])
    connect(new.node_tree.nodes["Material Output"], {"Surface": build(new)})
    return new


def shader(kind, inputs=None, **values):
    """A material of one shader node."""
    return material(lambda new: node(new, kind, inputs, **values).outputs[0])


def diffuse(color=(0.8, 0.8, 0.8)):
    return shader("BsdfDiffuse", {"Color": color})


def emission(color=(1, 1, 1), strength=1):
    return shader("Emission", {"Color": color, "Strength": strength})


def _to_ordered_mesh(builder, mesh):
    """Blender orders a new sphere's edges and faces by their addresses, so two processes would get different meshes."""
    builder.verts.index_update()
    faces = sorted(builder.faces, key=lambda face: [each.index for each in face.verts])
    mesh.from_pydata([each.co for each in builder.verts], [], [[each.index for each in it.verts] for it in faces])
    layer = builder.loops.layers.uv["UVMap"]
    uvs = [value for face in faces for corner in face.loops for value in corner[layer].uv]
    mesh.uv_layers.new(name="UVMap").uv.foreach_set("vector", uvs)


def _primitive(create, surface, to_mesh=bmesh.types.BMesh.to_mesh, **shape):
    builder = bmesh.new()
    builder.loops.layers.uv.new("UVMap")
    create(builder, calc_uvs=True, **shape)
    mesh = bpy.data.meshes.new("Mesh")
    to_mesh(builder, mesh)
    builder.free()
    mesh.materials.append(surface or diffuse())
    return mesh


def plane(size=20, surface=None, at=(0, 0, 0), cuts=1, **values):
    mesh = _primitive(bmesh.ops.create_grid, surface, x_segments=cuts, y_segments=cuts, size=size / 2)
    return add(mesh, at, **values)


def box(at, size=(1, 1, 1), surface=None, **values):
    return add(_primitive(bmesh.ops.create_cube, surface, size=1), at, scale=size, **values)


def ball(at=(0, 0, 0), radius=1, surface=None, segments=64, **values):
    shape = {"u_segments": segments, "v_segments": segments // 2, "radius": radius}
    mesh = _primitive(bmesh.ops.create_uvsphere, surface, _to_ordered_mesh, **shape)
    mesh.shade_smooth()
    return add(mesh, at, **values)


def row_of(surfaces):
    """Squares side by side that fill the frame, each of 8 x 8 pixels."""
    resize(8 * len(surfaces), 8)
    top_camera(len(surfaces))
    return [plane(1, each, (index - len(surfaces) / 2 + 0.5, 0, 0)) for index, each in enumerate(surfaces)]
