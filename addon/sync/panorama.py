"""Reads a panoramic camera as Cycles does."""

import math
from typing import Any

from ..errors import PenumbraError
from ..scene.panorama import Panorama, PanoramaProjection


def read_panorama(obj: Any, render: Any) -> Panorama:
    lens = obj.data
    projection = PanoramaProjection[lens.panorama_type]
    width, height = render.resolution_x * render.pixel_aspect_x, render.resolution_y * render.pixel_aspect_y
    fitted = {"AUTO": max(width, height), "HORIZONTAL": width, "VERTICAL": height}[lens.sensor_fit]
    sensor = lens.sensor_height if lens.sensor_fit == "VERTICAL" else lens.sensor_width
    left, bottom, right, top = _window(lens, projection, sensor * width / fitted / 2, sensor * height / fitted / 2)
    if left == right or bottom == top:
        raise PenumbraError(f'Camera "{obj.name}" sees nothing: a Min and a Max of its panorama are equal')
    x, y = lens.shift_x * (right - left), lens.shift_y * (top - bottom)
    k0, k1, k2, k3, k4 = (-getattr(lens, f"fisheye_polynomial_k{power}") for power in range(5))
    half_angle = math.pi if projection == PanoramaProjection.MIRRORBALL else lens.fisheye_fov / 2
    return Panorama(projection, (left + x, bottom + y, right + x, top + y), half_angle, (k0, k1, k2, k3, k4))


def _window(lens: Any, projection: PanoramaProjection, half_width: float, half_height: float) -> tuple[float, ...]:
    """The sensor's size is in millimetres."""
    if projection == PanoramaProjection.EQUIRECTANGULAR:
        return lens.longitude_min, lens.latitude_min, lens.longitude_max, lens.latitude_max
    if projection == PanoramaProjection.CENTRAL_CYLINDRICAL:
        left, bottom, right, top = (
            getattr(lens, f"central_cylindrical_range_{each}") for each in ("u_min", "v_min", "u_max", "v_max")
        )
        return left, bottom / lens.central_cylindrical_radius, right, top / lens.central_cylindrical_radius
    x, y = {
        PanoramaProjection.EQUIANGULAR_CUBEMAP_FACE: (math.pi / 4,) * 2,
        PanoramaProjection.FISHEYE_EQUIDISTANT: (lens.fisheye_fov / 2,) * 2,
        PanoramaProjection.FISHEYE_EQUISOLID: (
            half_width / (2 * lens.fisheye_lens),
            half_height / (2 * lens.fisheye_lens),
        ),
        PanoramaProjection.FISHEYE_LENS_POLYNOMIAL: (half_width, half_height),
        PanoramaProjection.MIRRORBALL: (1.0, 1.0),
    }[projection]
    return -x, -y, x, y
