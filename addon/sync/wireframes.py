"""The edges of evaluated meshes. A mesh that only deforms keeps its Topology, which is slow to build."""

import hashlib
from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from ..arrays import Floats, Ints
from ..scene.topology import EdgeFlag, Faces, Topology, coincident
from ..scene.wireframe import Wireframe
from .arrays import positions_of
from .attributes.elements import stored

_MARKS = {"freestyle_edge": EdgeFlag.MARKED, "sharp_edge": EdgeFlag.SHARP, "uv_seam": EdgeFlag.SEAM}
_by_content: WeakValueDictionary[bytes, Any] = WeakValueDictionary()


def read_wireframe(data: Any, obj: Any, triangles: Ints, polygons: Ints, slots: Ints, sources: Ints) -> Wireframe:
    """`triangles` holds Blender's vertices."""
    faces = Faces(len(data.vertices), triangles, polygons, slots, _marks(data))
    key = _digest(faces.vertex_count.to_bytes(8), triangles, polygons, slots, faces.marks)
    positions, at_rest = np.ascontiguousarray(positions_of(data).T), _rest_positions(data, obj)
    if at_rest is None:
        return Wireframe(_topology(key, faces, positions), positions, sources=sources)
    rows = np.ascontiguousarray(at_rest.T)
    rest = _shared(_digest(key + b"rest", rows), lambda: Wireframe(_topology(key, faces, rows), rows))
    return Wireframe(rest.topology, positions, rest, sources)


def _digest(start: bytes, *arrays: Floats | Ints) -> bytes:
    digest = hashlib.sha256(start)
    for values in arrays:
        digest.update(np.ascontiguousarray(values).ravel().data)
    return digest.digest()


def _shared[T](key: bytes, make: Callable[[], T]) -> T:
    found: T = _by_content.get(key) or _by_content.setdefault(key, make())
    return found


def _topology(key: bytes, faces: Faces, positions: Floats) -> Topology:
    unwelded = _shared(key, lambda: Topology(faces))
    welded = coincident(positions, unwelded.border_vertices)
    return unwelded if welded is None else _shared(_digest(key, welded), lambda: Topology(faces, welded, unwelded))


def _marks(data: Any) -> Ints:
    flags = np.zeros(len(data.edges), dtype=np.int32)
    for name, flag in _MARKS.items():
        if (layer := data.attributes.get(name)) and layer.domain == "EDGE" and layer.data_type == "BOOLEAN":
            flags += stored(data, name)[:, 0] * np.int32(flag)
    marked = np.flatnonzero(flags)
    if not len(marked):
        return np.zeros((0, 3), dtype=np.int32)
    return np.column_stack([stored(data, ".edge_verts")[marked], flags[marked]])


def _rest_positions(data: Any, obj: Any) -> Floats | None:
    """Blender's Add Rest Position, or else the mesh under an armature, if no modifier has added to it."""
    layer = data.attributes.get("rest_position")
    if layer and layer.domain == "POINT" and layer.data_type == "FLOAT_VECTOR":
        return np.asarray(stored(data, layer.name))
    original = obj.original
    if original.type != "MESH" or original.data.is_editmode or not original.find_armature():
        return None
    is_alike = all(len(getattr(original.data, each)) == len(getattr(data, each)) for each in ("vertices", "loops"))
    return positions_of(original.data) if is_alike else None
