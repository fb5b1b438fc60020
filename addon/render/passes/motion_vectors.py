"""How far each pixel moves: from the G-buffer for rigid things, and by a drawing of their own for deforming meshes."""

from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats, Ints
from ...device import Batch, IndexBuffer, Inputs, Source, Texture, VertexBuffer
from ...scene.camera import Camera, Motion, Pose, placed
from ...scene.geometry import Geometry
from ...scene.motion import matching_positions, matching_rows
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame
from ..geometry.gpu_scene import INSTANCES_PER_ROW, gpu_scene, table_texture
from .gbuffer import first_surfaces

DEFORMING = Source(
    "motion_vectors/deforming.frag.glsl",
    "motion_vectors/deforming.vert.glsl",
    attributes=(("VEC3", "vertex_position"), ("VEC3", "vertex_before"), ("VEC3", "vertex_after")),
    varyings=(
        ("INT", "instance_index"),
        *(("VEC3", name) for name in ("position_now", "position_before", "position_after")),
    ),
    constants=("first_instance",),
)


@dataclass(frozen=True)
class _Movement:
    table: Texture  # see motion_vectors/vectors.glsl
    deforming: list[tuple[Batch, int, int]]  # with the first instance and their count


def _clip_from_world(camera: Camera) -> Floats:
    """The rows x, y and w."""
    return np.asarray((camera.clip_from_view @ np.linalg.inv(camera.world_from_view))[[0, 1, 3]])


def _projections(now: Geometry, origin: Floats, other: Pose, rows: Ints) -> Floats:
    """For the world, then for each instance: from a position now, to its clip coordinates at the other time."""
    moves = np.tile(np.eye(4), (len(now) + 1, 1, 1))
    found = np.flatnonzero(rows >= 0)
    here, there = (
        each.astype(np.float64)
        for each in (now.world_from_object[found], other.geometry.world_from_object[rows[found]])
    )
    has_moved = (here != there).any(axis=(1, 2))
    moves[found[has_moved] + 1] = there[has_moved] @ np.linalg.pinv(here[has_moved], rcond=1e-14)
    moves[:, :3, 3] += moves[:, :3, :3] @ origin
    return _clip_from_world(other.camera) @ moves


@cached
def _movement(context: Context, now: Geometry, camera: Camera, motion: Motion) -> _Movement:
    poses = (motion.before, motion.after)
    matches = [matching_rows(now, pose.geometry) for pose in poses]
    projections = [_projections(now, camera.origin, pose, rows) for pose, rows in zip(poses, matches, strict=True)]
    positions = [matching_positions(now, pose.geometry, rows) for pose, rows in zip(poses, matches, strict=True)]
    deforming = []
    for model, before, after in zip(now.models, *positions, strict=True):
        if before is not model.mesh.positions or after is not model.mesh.positions:
            arrays = {"vertex_position": model.mesh.positions, "vertex_before": before, "vertex_after": after}
            triangles = IndexBuffer(np.concatenate(list(model.mesh.triangles.values())))
            deforming.append(
                (Batch([VertexBuffer(*each) for each in arrays.items()], triangles), model.first, model.count)
            )
    return _Movement(table_texture(np.concatenate(projections, axis=1), INSTANCES_PER_ROW), deforming)


@once_per_frame
def motion_vectors(frame: Frame) -> Texture:
    """In pixels, as in Cycles: from now to the pose before, and from the pose after to now."""
    geometry, vectors = frame.scene.geometry, frame.texture("RGBA32F")
    if (motion := frame.optics.motion) is None:
        frame.graph.add("motion vectors", [], [vectors], vectors.clear)
        return vectors
    camera = frame.camera
    movement = _movement(frame, geometry, camera, motion)
    # A sample is taken from somewhere on the lens and in the pixel; motion is that which the plain camera sees.
    plain = device.Block(
        {
            "clip_from_position": camera.clip_from_view
            @ np.linalg.inv(placed(camera.world_from_view[:3, :3], np.zeros(3))),
            "sample_origin": frame.sample_camera.origin - camera.origin,
        }
    )
    inputs: Inputs = {
        "view": frame.view.block,
        "plain": plain,
        "moves": movement.table,
        "gbuffer_depth": first_surfaces(frame).depth,
    }
    frame.graph.draw("motion vectors", "motion_vectors/rigid.frag.glsl", inputs, {"vectors": vectors})
    if movement.deforming:
        z_buffer = frame.texture("DEPTH_COMPONENT32F")

        def run() -> None:
            z_buffer.clear(1.0)
            with device.target({"vectors": vectors}, z_buffer):
                all_inputs = {**inputs, "instances": gpu_scene(frame).instances}
                program = device.program(DEFORMING, all_inputs, {"vectors": vectors}, {})
                for batch, first, count in movement.deforming:
                    program.set_constant("first_instance", first)
                    batch.draw(program, count)

        frame.graph.add("motion vectors", inputs.values(), [vectors, z_buffer], run)
    return vectors
