"""Questions about all of a file's objects at once, which cost far less than a loop over them in Python."""

from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

# What sync reads of an object, and Blender reports no differently from an edit of the object's material.
_UNFLAGGED = {
    "color": (np.float32, 4),
    "pass_index": (np.int32, 1),
    **{f"visible_{ray}": (np.bool_, 1) for ray in ("camera", "shadow", "diffuse", "glossy")},
}
MOST_LOOKED_UP = 100  # each lookup follows a linked list


def _column(name: str, kind: Any, width: int) -> Any:
    objects: Any = bpy.data.objects
    values = np.empty(len(objects) * width, dtype=kind)
    objects.foreach_get(name, values)
    return values


def unflagged_properties() -> bytes:
    return b"".join(_column(name, *layout).tobytes() for name, layout in _UNFLAGGED.items())


def evaluated_objects(depsgraph: Any, uids: set[int]) -> Iterator[Any]:
    """Those of these objects that the graph has."""
    if len(uids) > MOST_LOOKED_UP:
        return (obj for obj in depsgraph.objects if obj.original.session_uid in uids)
    known = _column("session_uid", np.int32, 1) if uids else np.empty(0)
    indices = [index for uid in uids for index in np.flatnonzero(known == uid).tolist()]
    found = (bpy.data.objects[index].evaluated_get(depsgraph) for index in indices)
    return (obj for obj in found if obj.is_evaluated)
