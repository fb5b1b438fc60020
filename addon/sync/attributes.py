"""Reads the attributes that materials ask for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..scene.materials import Attribute


@dataclass(frozen=True)
class Elements:
    """Where the vertices of our mesh came from."""

    data: Any  # the evaluated Mesh, Curves or PointCloud
    obj: Any  # the evaluated object
    count: int
    by_domain: dict[str, Ints]  # "POINT", "CORNER", "FACE", "CURVE": for each vertex, its element's index
    positions: Floats
    normals: Floats


def read_attribute(elements: Elements, attribute: Attribute) -> Floats:
    """One vec4 for each vertex; what Cycles would give where the geometry lacks it."""
    return np.zeros((elements.count, 4), dtype=np.float32)


def read_object_attribute(
    instance: Any, attribute: Attribute, memo: dict[Any, Any]
) -> tuple[float, float, float, float]:
    """For one DepsgraphObjectInstance, while it is being iterated."""
    return 0.0, 0.0, 0.0, 0.0
