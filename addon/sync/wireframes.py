"""The edges of evaluated meshes. A mesh that only deforms keeps its Topology, which is slow to build."""

import hashlib
from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from ..arrays import Floats, Ints
from ..scene.topology import EdgeFlag, Faces, Topology, coincident
from ..scene.wireframe import Wireframe
from .arrays import ints, positions_of
from .attributes.elements import stored

_MARKS = {"freestyle_edge": EdgeFlag.MARKED, "sharp_edge": EdgeFlag.SHARP, "uv_seam": EdgeFlag.SEAM}
_by_content: WeakValueDictionary[bytes, Any] = WeakValueDictionary()


def read_wireframe(data: Any, obj: Any, vertices: Ints, triangles: Ints, polygons: Ints, slots: Ints) -> Wireframe:
    """`triangles` holds corners, and `vertices` has each corner's vertex."""
    count, marks, positions = len(data.vertices), _marks(data), np.ascontiguousarray(positions_of(data).T)
    unposed, at_rest = _unposed_mesh(data, obj), _rest_attribute(data)
    # Blender splits a quad the other way when a pose folds it, which would be a new topology in every frame.
    key = _digest(count.to_bytes(8), vertices, polygons, slots, marks, *([] if unposed else [triangles]))
    if unposed:
        at_rest = positions_of(unposed)

    def topology(key: bytes, places: Floats) -> Topology:
        def faces() -> Faces:
            corners = ints(unposed.loop_triangles, "loops", 3) if unposed else triangles
            return Faces(count, vertices.take(corners), polygons, slots, marks)

        unwelded = _shared(key, lambda: Topology(faces()))
        welded = coincident(places, unwelded.border_vertices)
        return (
            unwelded if welded is None else _shared(_digest(key, welded), lambda: Topology(faces(), welded, unwelded))
        )

    if at_rest is None:
        return Wireframe(topology(key, positions), positions)
    key, rows = _digest(key, at_rest), at_rest.T
    rest = _shared(key + b"rest", lambda: Wireframe(topology(key, rows), np.ascontiguousarray(rows)))
    return Wireframe(rest.topology, positions, rest)


def _digest(start: bytes, *arrays: Floats | Ints) -> bytes:
    digest = hashlib.sha256(start)
    for values in arrays:
        digest.update(np.ascontiguousarray(values).ravel().data)
    return digest.digest()


def _shared[T](key: bytes, make: Callable[[], T]) -> T:
    found: T = _by_content.get(key) or _by_content.setdefault(key, make())
    return found


def _marks(data: Any) -> Ints:
    flags = np.zeros(len(data.edges), dtype=np.int32)
    for name, flag in _MARKS.items():
        if (layer := data.attributes.get(name)) and layer.domain == "EDGE" and layer.data_type == "BOOLEAN":
            flags += stored(data, name)[:, 0] * np.int32(flag)
    marked = np.flatnonzero(flags)
    if not len(marked):
        return np.zeros((0, 3), dtype=np.int32)
    return np.column_stack([stored(data, ".edge_verts")[marked], flags[marked]])


def _rest_attribute(data: Any) -> Floats | None:
    """What Blender's Add Rest Position stores."""
    layer = data.attributes.get("rest_position")
    is_usable = layer and layer.domain == "POINT" and layer.data_type == "FLOAT_VECTOR"
    return np.asarray(stored(data, layer.name)) if is_usable else None


def _unposed_mesh(data: Any, obj: Any) -> Any:
    """The mesh under an armature, if no modifier has added to it."""
    original = obj.original
    if original.type != "MESH" or original.data.is_editmode or not original.find_armature():
        return None
    parts = ("vertices", "loops", "polygons")
    return original.data if all(len(getattr(original.data, it)) == len(getattr(data, it)) for it in parts) else None
