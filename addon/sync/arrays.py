"""Bulk reads from Blender's collections."""

from typing import Any

import numpy as np

from ..arrays import Floats, Ints


def floats(collection: Any, name: str, width: int = 1) -> Floats:
    values = np.empty(len(collection) * width, dtype=np.float32)
    collection.foreach_get(name, values)
    return values.reshape(-1, width) if width > 1 else values


def ints(collection: Any, name: str, width: int = 1) -> Ints:
    values = np.empty(len(collection) * width, dtype=np.int32)
    collection.foreach_get(name, values)
    return values.reshape(-1, width) if width > 1 else values


def positions_of(data: Any) -> Floats:
    return floats(data.attributes["position"].data, "vector", 3)


def material_slots_of(data: Any, count: int) -> Ints:
    """For each face, curve or point."""
    attribute = data.attributes.get("material_index")
    if attribute is None or attribute.data_type != "INT" or len(attribute.data) != count:
        return np.zeros(count, dtype=np.int32)
    return np.maximum(ints(attribute.data, "value"), 0)
