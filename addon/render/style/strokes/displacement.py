"""Where a material's displacement puts the vertices. Only the GPU knows, so it is read back, once for each change."""

from dataclasses import replace

import numpy as np

from .... import device
from ....arrays import Floats, Ints
from ....device import Batch, Block, ShaderError, Texture, VertexBuffer
from ....scene.geometry import Mesh, Model
from ....scene.materials import Feature, Material
from ....scene.wireframe import Wireframe
from ...core.cache import Context, cached
from ...core.frame import Frame
from ...geometry.ggx_albedo import albedo_table
from ...geometry.gpu_scene import gpu_scene, material_inputs
from ...geometry.meshes import feature_defines, mesh_source

ROW_LENGTH = 2048


@cached
def _by_instance_hash(context: Context) -> dict[int, Wireframe]:
    return {}


def displaced(frame: Frame, model: Model, instances: Ints) -> list[Wireframe]:
    """One for each instance: a texture may depend on its place."""
    scene = gpu_scene(frame)
    known = _by_instance_hash(frame)
    hashes = scene.hashes[instances].tolist()
    if not known.keys() >= set(hashes):
        for stale in known.keys() - set(scene.hashes.tolist()):
            del known[stale]
    for instance, key in zip(instances.tolist(), hashes, strict=True):
        if key not in known:
            known[key] = _wireframe(frame, model, instance)
    return [known[key] for key in hashes]


def _wireframe(frame: Frame, model: Model, instance: int) -> Wireframe:
    mesh, wireframe = model.mesh, model.mesh.wireframe
    assert wireframe
    assert wireframe.sources is not None
    positions = wireframe.positions.copy()
    for slot, material in model.parts():
        if Feature.DISPLACEMENT in material.features:
            vertices = np.unique(mesh.triangles[slot])
            offsets = _offsets(frame, mesh, vertices, material, instance)
            positions[:, wireframe.sources[vertices]] = (mesh.positions[vertices] + offsets).T
    return Wireframe(wireframe.topology, positions)


def _offsets(frame: Frame, mesh: Mesh, vertices: Ints, material: Material, instance: int) -> Floats:
    """In object space."""
    scene, attributes = gpu_scene(frame), material.code.attributes
    size = (ROW_LENGTH, -(-len(vertices) // ROW_LENGTH))
    outputs = {"offset": Texture(size, "RGBA32F")}
    arrays = {"vertex_position": mesh.positions, "vertex_normal": mesh.normals}
    arrays |= {f"vertex_attribute{index}": mesh.attributes[each] for index, each in enumerate(attributes)}
    batch = Batch([VertexBuffer(name, values[vertices]) for name, values in arrays.items()], primitive="POINTS")
    source = mesh_source(material.code, "strokes/displace.frag.glsl", None, ())
    inputs = {
        "view": frame.view.block,
        "instances": scene.instances,
        "albedo_table": albedo_table(frame),
        "params": Block({"instance": instance, "size": size}),
        **material_inputs(material, scene.material_blocks[material]),
    }
    defines = {"DOMAIN_MATERIAL": 1, "ATTRIBUTE_SLOTS": len(attributes), **feature_defines(material.features)}
    try:
        with device.target(outputs):
            batch.draw(device.program(replace(source, vertex="strokes/displace.vert.glsl"), inputs, outputs, defines))
    except ShaderError:  # the G-buffer's pass reports it, and draws the mesh where it was
        return np.zeros((len(vertices), 3))
    return np.nan_to_num(outputs["offset"].read().reshape(-1, 4)[: len(vertices), :3], posinf=0, neginf=0)
