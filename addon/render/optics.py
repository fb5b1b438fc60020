"""Where the scene meets the post chain: the lens and the shutter for each sample, and the lights that flare."""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..device import Texture
from ..scene.camera import Camera, Optics
from ..scene.lights import Light, Shape
from ..settings import Settings
from .core.frame import Frame
from .core.sampling import Sample
from .passes.gbuffer import first_surfaces
from .passes.motion_vectors import motion_vectors
from .post import chain, dof
from .post.aperture_cells import Cell, cells
from .post.film import Film
from .post.plate import Defocus, FlareLight, Plate
from .style.lines import inked_depth

SUN_DEPTH = 1e9  # beyond any surface, and before the background


def film_of(camera: Optics, size: tuple[int, int]) -> Film:
    scale_x, scale_y, left, bottom = camera.lens.frame_from_uv or camera.window_from_uv
    width, height = size[0] / scale_x, size[1] / scale_y
    # Rounded, because whole pixels never fit the frame's proportions exactly.
    aspect = abs(float(camera.unproject[0] / size[0] / (camera.unproject[1] / size[1])))
    return Film(
        size, (-left * width, -bottom * height, width, height), 1.0 if abs(aspect - 1) < 0.02 else round(aspect, 3)
    )


def _film_scale(camera: Optics, film: Film) -> float:
    """The size on the film of one metre, at a depth of one metre if there is perspective."""
    return film.extent[1] / abs(float(camera.unproject[1]))


def lens_cell(camera: Optics, settings: Settings, sample: Sample) -> Cell | None:
    """The part of the aperture that this sample stands for, unless that is all of it."""
    is_sampled = settings.dof.enabled and camera.lens.radius and not sample.is_draft
    return cells(camera.lens.aperture, sample.count)[sample.index] if is_sampled else None


def sample_camera(camera: Camera, settings: Settings, sample: Sample) -> Camera:
    cell, lens = lens_cell(camera, settings, sample), camera.lens
    return camera.through_lens(np.multiply(cell.centroid, lens.radius) / (lens.aperture.ratio, 1)) if cell else camera


def _defocus(camera: Optics, film: Film) -> Defocus:
    lens, scale = camera.lens, _film_scale(camera, film)
    if camera.is_orthographic:
        return Defocus(-lens.radius * scale, linear=lens.radius * scale / lens.focus_distance)
    return dof.thin_lens(lens.radius, lens.focus_distance, scale)


def blurred(frame: Frame, color: Texture) -> Texture:
    """One sample, blurred over its own part of the aperture and of the shutter's time."""
    camera, settings = frame.optics, frame.settings
    is_defocused = settings.dof.enabled and camera.lens.radius > 0
    motion = camera.motion if settings.motion_blur.enabled else None
    back, on = motion.shares if motion and not motion.is_still(frame.scene.geometry, frame.camera) else (0.0, 0.0)
    if not (is_defocused or back or on):
        return color
    plate = Plate(
        color,
        film_of(camera, frame.size),
        depth=inked_depth(frame, first_surfaces(frame).depth),
        aperture=camera.lens.aperture,
        jitter=tuple(frame.sample.pixel_offset(frame.scene.film.filter_size).tolist()),
    )
    if is_defocused:
        plate = replace(plate, defocus=_defocus(camera, plate.film), cell=lens_cell(camera, settings, frame.sample))
    if back or on:
        plate = replace(plate, velocity=motion_vectors(frame), shutter=(-back, -on))
    return chain.blur(frame.graph, plate, settings)


def _share_toward(light: Light, direction: Floats) -> float:
    """Of its intensity along its axis."""
    x, y, z = (direction @ light.axes).tolist()
    if light.is_area:
        return -z if -z > math.cos(light.half_spread) else 0.0
    if not light.spot:
        return 1.0
    edge = math.cos(light.spot.half_angle)
    cosine = -z / math.hypot(x / light.spot.stretch[0], y / light.spot.stretch[1], z)
    inside = min(max((cosine - edge) / max((1 - edge) * light.spot.blend, 1e-6), 0), 1)
    return float(inside * inside * (3 - 2 * inside))


def flare_light(light: Light, camera: Camera, film: Film) -> FlareLight | None:
    """How a light appears on the film, unless it is behind the camera or shines away from it."""
    is_sun, is_flat = light.shape == Shape.SUN, camera.is_orthographic
    offset = light.axes[:, 2] if is_sun else light.position - camera.origin
    x, y, z = (offset @ camera.world_from_view[:3, :3]).tolist()
    if -z < (1e-6 if is_sun else max(camera.clip_range[0], 1e-6)) or (is_sun and is_flat):
        return None
    share = 1.0 if is_sun else _share_toward(light, -camera.forward if is_flat else -offset / math.hypot(x, y, z))
    if not share * light.specular_factor:
        return None
    divisor = 1.0 if is_flat else -z
    uv = (np.array([x, y]) / divisor - camera.unproject[2:]) / camera.unproject[:2]
    scale, size = _film_scale(camera, film) / divisor, max(light.half_size)
    return FlareLight(
        place=tuple((uv * film.extent + film.corner).tolist()),
        radius=size * scale,
        depth=SUN_DEPTH if is_sun else -z * 0.99 - size * 1.1,  # a bulb that is modelled around it does not hide it
        light=tuple((np.maximum(light.intensity, 0) * share * light.specular_factor * scale**2).tolist()),
    )
