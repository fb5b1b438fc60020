"""Light Probe Volume objects."""

from typing import Any

import bpy
import numpy as np

from ..scene.scene import ProbeVolume


def read_probe_volumes(depsgraph: Any) -> tuple[ProbeVolume, ...]:
    """Those that enclose any space."""
    if not bpy.data.lightprobes:  # spares most scenes a walk over their objects
        return ()
    volumes = []
    for obj in depsgraph.objects:
        if obj.type == "LIGHT_PROBE" and obj.data.type == "VOLUME":
            matrix, data = np.array(obj.matrix_world), obj.data
            if np.isfinite(matrix).all() and np.linalg.det(matrix) != 0:
                counts = (data.resolution_x, data.resolution_y, data.resolution_z)
                volumes.append(ProbeVolume(tuple(map(tuple, matrix.tolist())), counts))
    return tuple(volumes)
