"""Cameras of final renders and of viewports."""

from typing import Any

import numpy as np

from ..arrays import Floats
from ..scene.camera import Camera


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
    return Camera(camera.world_from_view, camera.cropped(extra_shift, 0, 1, 1).clip_from_view)


def viewport_camera(region_view: Any) -> Camera:
    return Camera(_without_scale(np.linalg.inv(np.array(region_view.view_matrix))), np.array(region_view.window_matrix))


def _without_scale(matrix: Floats) -> Floats:
    """A mirrored camera stays mirrored."""
    left, _, right = np.linalg.svd(matrix[:3, :3] / np.maximum(np.linalg.norm(matrix[:3, :3], axis=0), 1e-30))
    matrix[:3, :3] = left @ right
    return matrix
