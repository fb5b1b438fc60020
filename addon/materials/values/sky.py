"""Sky Texture. Each model is baked to a small map (glsl: values/sky.glsl)."""

from functools import lru_cache

import numpy as np

from ...arrays import Floats
from ..colorimetry import rgb_from_xyz
from ..node import Node
from ..registry import Outputs, translates
from ..table import uploaded
from .coordinates import texture_vector
from .sky_formulas import hosek_wilkie, preetham
from .sky_scattering import Air, MultipleScattering, SingleScattering

ELEVATIONS, AZIMUTHS = 128, 48
SCATTERING: dict[str, type[SingleScattering | MultipleScattering]] = {
    "SINGLE_SCATTERING": SingleScattering,
    "MULTIPLE_SCATTERING": MultipleScattering,
}


def _directions() -> Floats:
    """Of each texel of a map."""
    up = (np.arange(ELEVATIONS)[:, None] + 0.5) / ELEVATIONS * 2 - 1
    elevation, azimuth = up * np.abs(up) * np.pi / 2, ((np.arange(AZIMUTHS) + 0.5) / AZIMUTHS) ** 2 * np.pi
    axes = np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth), np.sin(elevation)
    return np.stack(np.broadcast_arrays(*axes), axis=-1)


@lru_cache(maxsize=8)
def _scattered(kind: str, air: Air, sun_elevation: float) -> Floats:
    return SCATTERING[kind](air).radiance(_directions(), sun_elevation)


def _from_map(node: Node, direction: str, xyz: Floats, sun_azimuth: float) -> str:
    node.include("values/sky.glsl")
    sampler = node.builder.sampler(
        node.blender.as_pointer(), lambda: uploaded(np.pad(rgb_from_xyz(xyz), ((0, 0),) * 2 + ((0, 1),)))
    )
    return f"sky_color({sampler}, {direction}, {node.constant_for('azimuth', sun_azimuth)})"


def _formula_sky(node: Node) -> str:
    settings = node.blender
    x, y, z = settings.sun_direction
    elevation = float(np.arctan2(z, np.hypot(x, y)))
    if settings.sky_type == "PREETHAM":
        xyz = preetham(_directions(), elevation, settings.turbidity)
    else:
        xyz = hosek_wilkie(_directions(), elevation, settings.turbidity, settings.ground_albedo)
    return _from_map(node, texture_vector(node), xyz, float(np.arctan2(y, x)))


def _scattering_sky(node: Node) -> str:
    settings = node.blender
    air = Air(settings.altitude / 1000, settings.air_density, settings.aerosol_density, settings.ozone_density)
    # The elevation may run on past the zenith.
    rise, reach, turn = np.sin(settings.sun_elevation), np.cos(settings.sun_elevation), settings.sun_rotation
    sun = (reach * np.sin(turn), reach * np.cos(turn), rise)
    elevation, direction = float(np.arcsin(rise)), texture_vector(node)
    code = _from_map(node, direction, _scattered(settings.sky_type, air, elevation), float(np.arctan2(sun[1], sun[0])))
    if not settings.sun_disc:
        return code
    model, radius = SCATTERING[settings.sky_type](air), max(settings.sun_size / 2, 1e-4)
    low, high = rgb_from_xyz(model.sunlight(elevation + np.array([-radius, radius]))) * settings.sun_intensity
    horizon = -float(np.arccos(model.atmosphere.ground / model.eye))
    disc = ", ".join(node.constant_for(*each) for each in enumerate((sun, radius, horizon, low, high)))
    return f"{code} + sun_disc({direction}, {disc})"


@translates("TexSky", differences="In reflections and for lighting, the sun's disc is at least 4° wide, and as strong.")
def sky(node: Node) -> Outputs:
    code = _scattering_sky(node) if node.blender.sky_type in SCATTERING else _formula_sky(node)
    return {"Color": f"max({code}, 0.0)"}
