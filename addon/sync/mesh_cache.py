"""Keeps meshes between syncs, so that only those that changed are read and uploaded again."""

import hashlib
from collections.abc import Callable, Hashable
from weakref import WeakValueDictionary

import numpy as np

from ..device import counters
from ..scene.geometry import Mesh
from .cache import Cache, Revisions, Sources


class MeshCache(Cache[Hashable, Mesh | None]):
    """A key holds the evaluated data's address, which stands for its contents only until its owner is reshaped."""

    def __init__(self, revisions: Revisions) -> None:
        super().__init__(revisions)
        self._by_content: WeakValueDictionary[object, Mesh] = WeakValueDictionary()

    def get(self, key: Hashable, sources: Sources, make: Callable[[], Mesh | None]) -> Mesh | None:
        return super().get(key, sources, lambda: self._shared(make()))

    def _shared(self, mesh: Mesh | None) -> Mesh | None:
        counters["mesh reads"] += 1
        return mesh and self._by_content.setdefault(_content_of(mesh), mesh)


def _content_of(mesh: Mesh) -> object:
    """Blender often re-evaluates a mesh to the same result. Equal meshes also share their buffers and draws."""
    digest = hashlib.sha256()
    for values in (mesh.positions, mesh.normals, *mesh.triangles.values(), *mesh.attributes.values()):
        digest.update(np.ascontiguousarray(values).data)
    sizes = tuple((slot, len(each)) for slot, each in mesh.triangles.items())
    edges = mesh.wireframe and (mesh.wireframe.topology, mesh.wireframe.rest)
    return digest.digest(), sizes, tuple(mesh.attributes), edges
