"""Cameras of final renders and of viewports."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..scene.camera import Camera
from ..scene.lens import Aperture, Lens

_IDENTITY = np.eye(3)


def render_camera(depsgraph: Any, obj: Any, world_from_object: Any = None, extra_shift: float = 0.0) -> Camera:
    """The whole frame of a camera object. A stereo eye brings its own matrix and shift."""
    render = depsgraph.scene.render
    projection = np.array(
        obj.calc_matrix_camera(
            depsgraph,
            x=render.resolution_x,
            y=render.resolution_y,
            scale_x=render.pixel_aspect_x,
            scale_y=render.pixel_aspect_y,
        )
    )
    camera = Camera(_without_scale(np.array(world_from_object or obj.matrix_world)), projection)
    return Camera(camera.world_from_view, camera.cropped(extra_shift, 0, 1, 1).clip_from_view, lens=_lens(obj))


def viewport_camera(region_view: Any) -> Camera:
    return Camera(_without_scale(np.linalg.inv(np.array(region_view.view_matrix))), np.array(region_view.window_matrix))


def through_camera(depsgraph: Any, viewport: Camera, obj: Any) -> Camera:
    """A viewport's camera, with the lens and the frame of the camera object that it looks through."""
    obj = obj.evaluated_get(depsgraph)
    if obj.type != "CAMERA":
        return viewport
    whole = render_camera(depsgraph, obj)
    scale = viewport.unproject[:2] / whole.unproject[:2]
    offset = (viewport.unproject[2:] - whole.unproject[2:]) / whole.unproject[:2]
    return replace(viewport, lens=replace(whole.lens, frame_from_uv=(*scale.tolist(), *offset.tolist())))


def _lens(obj: Any) -> Lens:
    """As Cycles reads it. The blades shape flares too, so they count even for a pinhole."""
    dof = obj.data.dof
    aperture = Aperture(dof.aperture_blades, dof.aperture_rotation, max(dof.aperture_ratio, 0.01))
    if not dof.use_dof:
        return Lens(aperture=aperture)
    distance = dof.focus_distance
    if target := dof.focus_object:
        bone = target.pose.bones.get(dof.focus_subtarget) if target.pose else None
        point = (target.matrix_world @ bone.matrix if bone else target.matrix_world).translation
        distance = abs(obj.matrix_world.col[2].xyz.normalized().dot(point - obj.matrix_world.translation))
    focal_length = 1.0 if obj.data.type == "ORTHO" else obj.data.lens / 1000
    return Lens(focal_length / (2 * max(dof.aperture_fstop, 1e-5)), max(distance, 1e-5), aperture)


def _without_scale(matrix: Floats) -> Floats:
    """A mirrored camera stays mirrored."""
    turn = matrix[:3, :3]
    skew = turn.T @ turn - _IDENTITY
    if np.abs(skew).max() < 1e-5:  # mere rounding, which one of Newton's steps removes
        matrix[:3, :3] = turn - turn @ skew / 2
        return matrix
    left, _, right = np.linalg.svd(matrix[:3, :3] / np.maximum(np.linalg.norm(matrix[:3, :3], axis=0), 1e-30))
    matrix[:3, :3] = left @ right
    return matrix
