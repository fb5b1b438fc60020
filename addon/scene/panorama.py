"""Lenses that see more than a perspective can."""

import math
from dataclasses import dataclass
from enum import IntEnum


class PanoramaProjection(IntEnum):
    """Under Blender's names; the numbers are those of panorama/projection.glsl."""

    EQUIRECTANGULAR = 0
    CENTRAL_CYLINDRICAL = 1
    EQUIANGULAR_CUBEMAP_FACE = 2
    FISHEYE_EQUIDISTANT = 3
    FISHEYE_EQUISOLID = 4
    FISHEYE_LENS_POLYNOMIAL = 5
    MIRRORBALL = 6


@dataclass(frozen=True)
class Panorama:
    projection: PanoramaProjection
    # What the frame's left, bottom, right and top are in the projection's own coordinates: longitude and latitude,
    # longitude and height, two angles, or a place on a fisheye's film.
    window: tuple[float, float, float, float]
    half_angle: float = 0.0  # of a fisheye's field of view
    coefficients: tuple[float, float, float, float, float] = (0.0,) * 5  # of the angle, as a polynomial in the radius

    @property
    def is_full_circle(self) -> bool:
        """Its left edge meets its right."""
        goes_round = self.projection in (PanoramaProjection.EQUIRECTANGULAR, PanoramaProjection.CENTRAL_CYLINDRICAL)
        return goes_round and math.isclose(abs(self.window[2] - self.window[0]), math.tau, rel_tol=1e-4)
