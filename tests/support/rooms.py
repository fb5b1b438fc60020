"""Rooms for the tests of indirect light."""

import bpy
import numpy as np
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector

from . import rendering, stage

METHODS = ["AUTO", "RSM", "LPV", "PROBES", "VOXEL"]
RED, GREEN, WHITE = (0.8, 0.05, 0.05), (0.05, 0.8, 0.05), (0.7, 0.7, 0.7)


def room(size=(4, 4, 2.5), wall=0.1, surface=None, left=None, right=None, turn=0.0):
    """Six slabs around a space that stands on the origin. Returns them by the axis and the side that they close."""
    surface, parent = surface or stage.diffuse(WHITE), stage.add(None, rotation_euler=(0, 0, turn))
    slabs = {}
    for axis in range(3):
        for side in (-1, 1):
            at, scale = np.array([0, 0, size[2] / 2]), np.array(size) + 2.0 * wall
            at[axis] += side * (size[axis] + wall) / 2
            scale[axis] = wall
            own = {(0, -1): left, (0, 1): right}.get((axis, side))
            slabs["xyz"[axis], side] = stage.box(at, scale, own or surface, parent=parent)
    return slabs


def coloured_room():
    """A red wall on the left and a green one on the right, lit by a bulb, seen from inside."""
    slabs = room(left=stage.diffuse(RED), right=stage.diffuse(GREEN))
    stage.light("POINT", 60, (0, 0, 1.6), shadow_soft_size=0.1).name = "Bulb"
    stage.camera((0, -1.9, 1.25), (0, 2, 1.25), lens=16)
    return slabs


def indirect(method="AUTO", quality="DRAFT", **settings):
    """The Indirect Light pass."""
    bpy.context.scene.view_layers[0].penumbra.indirect_light = True
    rendering.use_penumbra(quality, gi__method=method, **settings)
    return rendering.passes()["ViewLayer.Indirect Light"]


def pixel_of(point):
    """Its column and row in an image of the scene's camera, top row first, with pixels' centres at whole numbers."""
    scene = bpy.context.scene
    bpy.context.view_layer.update()
    x, y, _ = world_to_camera_view(scene, scene.camera, Vector(point))
    return np.array([x * scene.render.resolution_x - 0.5, (1 - y) * scene.render.resolution_y - 0.5])


def seen_at(image, point):
    """The image's RGB where it shows a point, interpolated."""
    (column, row), (right, down) = np.divmod(pixel_of(point), 1)
    square = image[int(row) : int(row) + 2, int(column) : int(column) + 2, :3]
    return np.einsum("i,j,ijc->c", [1 - down, down], [1 - right, right], square)
