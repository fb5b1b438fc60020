"""Keeps meshes between syncs, so that only those that changed are read and uploaded again."""

import hashlib
from collections.abc import Callable, Hashable
from weakref import WeakValueDictionary

import numpy as np

from ..device import counters
from ..scene.geometry import Mesh


class MeshCache:
    def __init__(self) -> None:
        self._by_content: WeakValueDictionary[object, Mesh] = WeakValueDictionary()
        self._earlier: dict[Hashable, Mesh | None] = {}
        self._current: dict[Hashable, Mesh | None] = {}
        self._fresh: set[Hashable] = set()

    def start_walk(self) -> None:
        """Meshes that the last walk did not ask for are forgotten."""
        self._earlier, self._current, self._fresh = self._current, {}, set()

    def end_walk(self) -> None:
        self._earlier = {}

    def forget(self, key: Hashable) -> None:
        """Between walks, before a reshaped object's mesh is read again."""
        self._current.pop(key, None)
        self._fresh.clear()

    def get(self, key: Hashable, is_reshaped: bool, read: Callable[[], Mesh | None]) -> Mesh | None:
        """`key` holds the evaluated data's address, which stands for its contents only until its owner is reshaped."""
        if key not in self._fresh and (is_reshaped or key not in self._earlier):
            counters["mesh reads"] += 1
            mesh = read()
            self._current[key] = mesh and self._by_content.setdefault(_content_of(mesh), mesh)
            self._fresh.add(key)
        elif key not in self._current:
            self._current[key] = self._earlier[key]
        return self._current[key]


def _content_of(mesh: Mesh) -> object:
    """Blender often re-evaluates a mesh to the same result. Equal meshes also share their buffers and draws."""
    digest = hashlib.sha256()
    for values in (mesh.positions, mesh.normals, *mesh.triangles.values(), *mesh.attributes.values()):
        digest.update(np.ascontiguousarray(values).data)
    sizes = tuple((slot, len(each)) for slot, each in mesh.triangles.items())
    edges = mesh.wireframe and (mesh.wireframe.topology, mesh.wireframe.rest)
    return digest.digest(), sizes, tuple(mesh.attributes), edges
