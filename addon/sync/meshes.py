"""Evaluated meshes as triangles."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..scene.geometry import Mesh
from ..scene.materials import Attribute
from ..scene.wireframe import ISLAND
from .arrays import floats, ints, material_slots_of, positions_of
from .attributes import Elements, read_attribute
from .wireframes import read_wireframe

FARTHEST = 1e10  # metres. Beyond it is a simulation that blew up, and squares that overflow


def read_mesh(obj: Any, wanted: Iterable[Attribute]) -> Mesh | None:
    """None if it has no faces."""
    if not obj.data.is_editmode:
        return _read(obj.data, obj, wanted)
    try:
        return _read(obj.to_mesh(), obj, wanted)
    finally:
        obj.to_mesh_clear()


def _read(data: Any, obj: Any, wanted: Iterable[Attribute]) -> Mesh | None:
    if not len(data.polygons):
        return None
    vertices = ints(data.attributes[".corner_vert"].data, "value")
    triangles, faces = ints(data.loop_triangles, "loops", 3), ints(data.loop_triangle_polygons, "value")
    corner_faces = np.zeros(len(vertices), dtype=np.int32)
    corner_faces[triangles] = faces[:, None]
    domains: dict[str, Ints] = {"POINT": vertices, "CORNER": np.arange(len(vertices)), "FACE": corner_faces}
    normals = floats(data.corner_normals, "vector", 3)
    elements = Elements(data, obj, len(vertices), domains, positions_of(data).take(vertices, axis=0), normals)
    attributes = {each: read_attribute(elements, each) for each in wanted if each != ISLAND}

    kept, new_index = _weld(vertices, [normals, *attributes.values()])
    slots = material_slots_of(data, len(data.polygons))[faces]
    mesh = assemble(
        elements.positions.take(kept, axis=0),
        normals.take(kept, axis=0),
        new_index[triangles],
        slots,
        {each: values.take(kept, axis=0) for each, values in attributes.items()},
    )
    if mesh is None or ISLAND not in wanted:
        return mesh
    if sum(map(len, mesh.triangles.values())) < len(triangles):  # it has blown up, and keeps the image's lines
        return replace(mesh, attributes=mesh.attributes | {ISLAND: np.zeros((len(kept), 4), dtype=np.float32)})
    wireframe = replace(read_wireframe(data, obj, vertices, triangles, faces, slots), sources=vertices[kept])
    return replace(mesh, attributes=mesh.attributes | {ISLAND: wireframe.island_attribute()}, wireframe=wireframe)


def _weld(vertices: Ints, columns: list[Floats]) -> tuple[Ints, Ints]:
    """Corners that equal one chosen corner of their vertex become that one. Returns those kept, and where all went."""
    corners = np.arange(len(vertices), dtype=np.int32)
    chosen = np.zeros(vertices.max() + 1, dtype=np.int32)
    chosen[vertices] = corners
    twin = chosen[vertices]
    differs = np.zeros(len(vertices), dtype=bool)
    for values in columns:
        for lane in (values != values.take(twin, axis=0)).T:
            differs |= lane
    target = np.where(differs, corners, twin)
    is_kept = target == corners
    return np.flatnonzero(is_kept), (np.cumsum(is_kept, dtype=np.int32) - 1)[target]


def assemble(
    positions: Floats, normals: Floats, triangles: Ints, slots: Ints, attributes: dict[Attribute, Floats]
) -> Mesh | None:
    """Sort triangles by material slot, and drop those with a corner that is not a number, or has flown off."""
    if not -FARTHEST < positions.min(initial=0) <= positions.max(initial=0) < FARTHEST:
        is_finite = (np.abs(positions) < FARTHEST).all(axis=1)
        is_whole = is_finite[triangles].all(axis=1)
        triangles, slots = triangles[is_whole], slots[is_whole]
        positions, normals = np.where(is_finite[:, None], positions, 0), np.nan_to_num(normals)
    if not len(triangles):
        return None
    used = [int(slots[0])] if slots.min() == slots.max() else np.unique(slots).tolist()
    by_slot = {slot: triangles if len(used) == 1 else triangles[slots == slot] for slot in used}
    return Mesh(positions.astype(np.float32, copy=False), normals.astype(np.float32, copy=False), by_slot, attributes)
