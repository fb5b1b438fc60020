"""Attributes that vary over a mesh, hair or points. A reader gives None where the geometry lacks its attribute."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Floats
from ...scene.materials import Attribute
from . import tangents, topology
from .elements import Elements, as_quads, column, stored
from .hashing import random_of

DEFAULT_POINT_RADIUS = 0.01


def _render_uv_name(mesh: Any) -> str:
    return next((layer.name for layer in mesh.uv_layers if layer.active_render), "")


def _uv(elements: Elements, name: str) -> Floats | None:
    if name or elements.kind == "MESH":
        return elements.named(name or _render_uv_name(elements.data))
    pairs = (each.name for each in elements.data.attributes if each.data_type == "FLOAT2" and each.domain == "CURVE")
    return elements.named(next(pairs, ""))


def _color(elements: Elements, name: str) -> Floats | None:
    return elements.named(name or elements.data.attributes.default_color_name)


def _factor(elements: Elements, name: str) -> Floats | None:
    values = elements.named(name)
    return None if values is None else values[:, : 1 if values.shape[1] == 2 else 3].mean(axis=1, keepdims=True)


def _undeformed(mesh: Any) -> Floats:
    return np.array(column(mesh.vertices, "undeformed_co", 3))


def _generated(elements: Elements, _name: str) -> Floats:
    data = elements.data
    if elements.kind != "MESH":
        return elements.positions
    box = data.texture_mesh or data
    size = np.array(box.texspace_size)
    scale = np.divide(0.5, size, out=np.zeros(3), where=size != 0)
    return np.array(((_undeformed(data) - box.texspace_location) * scale + 0.5)[elements.by_domain["POINT"]])


def _tangent(elements: Elements, name: str) -> Floats | None:
    mesh = elements.data
    if elements.kind != "MESH" or (name and name not in mesh.uv_layers):
        return None
    if name := name or _render_uv_name(mesh):
        found = tangents.blender_tangents(mesh, name)
        per_corner = tangents.averaged_tangents(mesh, stored(mesh, name)) if found is None else found
    else:
        uvs = tangents.spherical_uvs(stored(mesh, "position"))[stored(mesh, ".corner_vert")[:, 0]]
        per_corner = tangents.averaged_tangents(mesh, uvs)
    return per_corner[elements.by_domain["CORNER"]]


def _smooth_normal(elements: Elements, _name: str) -> Floats:
    if elements.kind != "MESH":
        return elements.normals
    return np.array(column(elements.data.vertex_normals, "vector", 3)[elements.by_domain["POINT"]])


def _of_mesh_vertices(measure: Callable[[Any], Floats]) -> Callable[[Elements, str], Floats | None]:
    def read(elements: Elements, _name: str) -> Floats | None:
        return measure(elements.data)[elements.by_domain["POINT"], None] if elements.kind == "MESH" else None

    return read


def _sphere(elements: Elements, _name: str) -> Floats | None:
    if elements.kind != "POINTCLOUD":
        return None
    centres, radii = stored(elements.data, "position")[elements.by_domain["POINT"]], elements.named("radius")
    return np.hstack([centres, np.full((elements.count, 1), DEFAULT_POINT_RADIUS) if radii is None else radii])


def _point_random(elements: Elements, _name: str) -> Floats | None:
    return random_of(elements.by_domain["POINT"], words=2)[:, None] if elements.kind == "POINTCLOUD" else None


READERS: dict[str, Callable[[Elements, str], Floats | None]] = {
    "uv": _uv,
    "color": _color,
    "named": Elements.named,
    "factor": _factor,
    "generated": _generated,
    "tangent": _tangent,
    "smooth_normal": _smooth_normal,
    "pointiness": _of_mesh_vertices(topology.pointiness),
    "island_random": _of_mesh_vertices(topology.island_randoms),
    "island": lambda elements, _: None,  # a mesh gets it with its wireframe
    "strand": lambda elements, _: elements.strands.progress() if elements.strands else None,
    "strand_shape": lambda elements, _: elements.strands.shape() if elements.strands else None,
    "sphere": _sphere,
    "point_random": _point_random,
}


def read_attribute(elements: Elements, attribute: Attribute) -> Floats:
    """One vec4 for each vertex; what Cycles would give where the geometry lacks it."""
    values = READERS[attribute.kind](elements, attribute.name) if elements.count else None
    if values is not None:
        return as_quads(values)
    return np.full((elements.count, 4), (0, 0, 0, attribute.kind == "named"), np.float32)
