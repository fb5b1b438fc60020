"""The shape of the camera's aperture."""

import math

from ..builder import Float, Scalar, Vector
from ..builder.maths import cos, maximum, mix, sin, vector
from ..camera import scene_value


def camera_blades() -> Vector:
    """Their count, and the angle of a corner."""
    turn = scene_value("camera.data.dof.aperture_rotation", 0)
    return vector(scene_value("camera.data.dof.aperture_blades", 0), turn)


def aperture_edge(angle: Scalar, blades: Vector) -> Float:
    """How far the edge is in a direction: 1 at its corners, and all around with fewer than three blades."""
    sector = math.tau / maximum(blades.x, 3)
    return mix(1, cos(sector / 2) / cos((angle - blades.y) % sector - sector / 2), blades.x > 2.5)


def aperture_area(blades: Vector) -> Float:
    """As a share of the circle through its corners."""
    sector = math.tau / maximum(blades.x, 3)
    return mix(1, sin(sector) / sector, blades.x > 2.5)
