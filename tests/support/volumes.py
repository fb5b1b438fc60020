"""Volume materials, and OpenVDB files from arrays."""

import bpy
import numpy as np
import openvdb

from . import stage
from .stage import node


def volume(build, owner=None):
    """A material, or the world, with the volume that `build(owner)` returns."""
    if owner is None:
        owner = stage.diffuse()
        owner.node_tree.nodes.remove(owner.node_tree.nodes["Diffuse BSDF"])
    stage.connect(owner.node_tree.get_output_node("ALL"), {"Volume": build(owner).outputs[0]})
    return owner


def of(kind, **inputs):
    return lambda owner: node(owner, f"Volume{kind}", {key.replace("_", " "): it for key, it in inputs.items()})


def write_vdb(path, voxel, first=(0, 0, 0), **arrays):
    """Each array is indexed by x, y and z, and starts at the voxel `first`."""
    grids = []
    for name, values in arrays.items():
        grid = openvdb.Vec3SGrid() if values.ndim == 4 else openvdb.FloatGrid()
        grid.copyFromArray(np.ascontiguousarray(values, dtype=np.float32), ijk=first)
        grid.name, grid.transform = name, openvdb.createLinearTransform(voxel)
        grids.append(grid)
    openvdb.write(str(path), grids)
    return path


def volume_object(path, material=None, **values):
    data = stage.assign(bpy.data.volumes.new("Smoke"), filepath=str(path))
    if material:
        data.materials.append(material)
    return stage.add(data, **values)
