"""Reads Blender's stored attributes, and spreads them over the vertices of our meshes."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...arrays import Floats, Ints

if TYPE_CHECKING:
    from .strands import Strands

# For each type of attribute: the field that holds it, its length, and its own number type, which reads fastest.
FIELDS: dict[str, tuple[str, int, type]] = {
    "FLOAT": ("value", 1, np.float32),
    "INT": ("value", 1, np.int32),
    "INT8": ("value", 1, np.int32),
    "BOOLEAN": ("value", 1, np.bool_),
    "FLOAT2": ("vector", 2, np.float32),
    "INT16_2D": ("value", 2, np.int32),
    "INT32_2D": ("value", 2, np.int32),
    "FLOAT_VECTOR": ("vector", 3, np.float32),
    "FLOAT4": ("vector", 4, np.float32),
    "FLOAT_COLOR": ("color", 4, np.float32),
    "BYTE_COLOR": ("color", 4, np.float32),
    "QUATERNION": ("value", 4, np.float32),
}


def column(collection: Any, field: str, width: int = 1, dtype: type = np.float32) -> Any:
    """A field of each item of one of Blender's collections, as (items, width)."""
    values: Any = np.empty((len(collection), width), dtype)
    collection.foreach_get(field, values.ravel())
    return values


def stored(data: Any, name: str) -> Any:
    """An attribute's values as (elements, width), or None if there is none with numbers in it."""
    layer = data.attributes.get(name) if name else None
    return column(layer.data, *FIELDS[layer.data_type]) if layer and layer.data_type in FIELDS else None


def as_quads(values: Floats) -> Floats:
    """Four numbers in each row: one becomes a grey, and alpha is 1 unless it is given."""
    quads = np.zeros((len(values), 4), np.float32)
    quads[:, 3] = 1
    quads[:, : 3 if values.shape[1] == 1 else values.shape[1]] = values
    return quads


@dataclass(frozen=True)
class Elements:
    """Where the vertices of our mesh came from."""

    data: Any  # the evaluated Mesh, Curves or PointCloud
    obj: Any  # the evaluated object
    count: int
    by_domain: dict[str, Ints]  # "POINT", "CORNER", "FACE", "CURVE": for each vertex, its element's index
    positions: Floats
    normals: Floats
    strands: "Strands | None" = None

    @property
    def kind(self) -> str:
        """MESH, CURVES or POINTCLOUD."""
        return str(self.data.id_type)

    def named(self, name: str) -> Floats | None:
        """A stored attribute at each of our vertices."""
        values = stored(self.data, name)
        if values is None:
            return None
        domain = self.data.attributes[name].domain
        if domain == "EDGE":
            ends = stored(self.data, ".edge_verts")
            sums = np.zeros((len(self.data.vertices), values.shape[1]))
            np.add.at(sums, ends, values[:, None])
            values, domain = sums / np.maximum(np.bincount(ends.ravel(), minlength=len(sums)), 1)[:, None], "POINT"
        if domain == "POINT" and self.strands:
            return self.strands.between_points(values)
        return values[self.by_domain[domain]] if domain in self.by_domain else None
