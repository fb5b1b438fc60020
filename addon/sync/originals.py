"""Questions about all of a file's objects at once, which cost far less than a loop over them in Python."""

from collections.abc import Callable, Iterator
from typing import Any

import bpy
import numpy as np

from .changes import uid_of

# What sync reads of an object, and Blender reports no differently from an edit of the object's material.
_UNREPORTED = {
    "color": (np.float32, 4),
    "pass_index": (np.int32, 1),
    "is_shadow_catcher": (np.bool_, 1),
    **{f"visible_{ray}": (np.bool_, 1) for ray in ("camera", "shadow", "diffuse", "glossy", "volume_scatter")},
}
MAX_LOOKED_UP = 100  # each lookup follows a linked list


def _column(name: str, kind: Any, width: int) -> Any:
    objects: Any = bpy.data.objects
    values = np.empty(len(objects) * width, dtype=kind)
    objects.foreach_get(name, values)
    return values


def unreported_properties() -> bytes:
    return b"".join(_column(name, *layout).tobytes() for name, layout in _UNREPORTED.items())


def visibility_state(depsgraph: Any, is_shown: Callable[[Any], bool]) -> object:
    """All that an update of the scene itself may change about its objects. It does not grow with their instances."""
    layer, background = depsgraph.view_layer, depsgraph.scene.background_set
    objects = [(obj.name_full, obj.is_holdout, is_shown(obj)) for obj in depsgraph.objects]
    return objects, _layer_flags(layer.layer_collection), uid_of(layer.material_override), uid_of(background)


def _layer_flags(collection: Any) -> object:
    own = collection.exclude, collection.holdout, collection.indirect_only, collection.hide_viewport
    return own, [_layer_flags(child) for child in collection.children]


def evaluated_objects(depsgraph: Any, uids: set[int]) -> Iterator[Any]:
    """Those of these objects that the graph has."""
    if len(uids) > MAX_LOOKED_UP:
        return (obj for obj in depsgraph.objects if uid_of(obj) in uids)
    known = _column("session_uid", np.int32, 1) if uids else np.empty(0)
    indices = [index for uid in uids for index in np.flatnonzero(known == uid).tolist()]
    found = (bpy.data.objects[index].evaluated_get(depsgraph) for index in indices)
    return (obj for obj in found if obj.is_evaluated)
