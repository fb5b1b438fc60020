"""Finds the instances and vertices of one pose in another, and the poses between the two."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from .camera import Pose
from .geometry import Geometry, Mesh, Models


def matching_rows(now: Geometry, other: Geometry) -> Ints:
    """Each instance's row in `other`, or -1 if it is not there."""
    if not len(other):
        return np.full(len(now), -1)
    order = np.argsort(other.identities)
    rows = order[np.searchsorted(other.identities, now.identities, sorter=order).clip(max=len(other) - 1)]
    return np.where(other.identities[rows] == now.identities, rows, -1)


def matching_positions(now: Geometry, other: Geometry, rows: Ints) -> list[Floats]:
    """For each model, where its vertices are in `other`: the mesh's own array, unless it deforms."""
    models = other.per_instance(np.arange(len(other.models)))
    return [
        _positions_in(model.mesh, other.models[models[row]].mesh if (row := rows[model.first]) >= 0 else model.mesh)
        for model in now.models
    ]


def _positions_in(mesh: Mesh, other: Mesh) -> Floats:
    """Corners are matched, since each mesh is welded in its own way."""
    shapes = [{slot: len(triangles) for slot, triangles in each.triangles.items()} for each in (mesh, other)]
    if other is mesh or shapes[0] != shapes[1]:
        return mesh.positions
    positions = mesh.positions.copy()
    for slot, triangles in mesh.triangles.items():
        positions[triangles] = other.positions[other.triangles[slot]]
    return positions


def in_between(now: Pose, other: Pose, share: float) -> Pose:
    """Everything moves in a straight line, as it does along motion vectors. Normals stay as they are."""

    def mixed(here: Floats, there: Floats) -> Floats:
        return here + (there - here) * share

    camera = replace(
        now.camera,
        world_from_view=mixed(now.camera.world_from_view, other.camera.world_from_view),
        clip_from_view=mixed(now.camera.clip_from_view, other.camera.clip_from_view),
    )
    geometry = now.geometry
    if geometry is other.geometry:
        return Pose(geometry, camera)
    rows, matrices = matching_rows(geometry, other.geometry), geometry.world_from_object.copy()
    matrices[rows >= 0] = mixed(matrices[rows >= 0], other.geometry.world_from_object[rows[rows >= 0]])
    models = list(geometry.models)
    for index, there in enumerate(matching_positions(geometry, other.geometry, rows)):
        if there is not (mesh := models[index].mesh).positions:
            deformed = Mesh(mixed(mesh.positions, there), mesh.normals, mesh.triangles, mesh.attributes)
            models[index] = replace(models[index], mesh=deformed)
    is_rigid = models == list(geometry.models)
    moved = replace(geometry, world_from_object=matrices, models=geometry.models if is_rigid else Models(models))
    return Pose(moved, camera)
