"""The Sky Texture's two physical skies, as CIE XYZ: each is a set of constants for atmosphere.py.

A scene is lit for the sky that Cycles shows, so each also keeps the facts that shape that look, such as how coarsely
a view ray is divided.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import Floats
from ..colorimetry import OBSERVER
from .atmosphere import Atmosphere, Layer, ViewRays, cornette_shanks_phase, henyey_greenstein_phase, rayleigh_phase


@dataclass(frozen=True)
class Air:
    """The Sky Texture's settings. Densities are relative to a clear day's."""

    altitude: float
    molecules: float
    aerosols: float
    ozone: float


def _eye(atmosphere: Atmosphere, air: Air) -> float:
    """At least a metre inside the atmosphere."""
    return float(np.clip(atmosphere.ground + air.altitude, atmosphere.ground + 0.001, atmosphere.top - 0.001))


class SingleScattering:
    """Nishita et al. 1993, "Display of the Earth Taking into Account Atmospheric Scattering", at 21 wavelengths.

    The radii, the scale heights and the aerosols' constants are Bruneton and Neyret's.
    """

    NANOMETRES = np.linspace(380, 780, 21)
    # Planck's law for 5778 K, scaled to the sun's irradiance at 500 nm in Cycles: W / (m^2 nm).
    SUNLIGHT = 1.79095 * (500 / NANOMETRES) ** 5 * np.expm1(2490.1 / 500) / np.expm1(2490.1 / NANOMETRES)
    XYZ = SUNLIGHT[:, None] * OBSERVER[::4] * 20
    RAYLEIGH = 0.01809838 * (500 / NANOMETRES) ** 4  # Rayleigh's law, through Cycles' value at 500 nm
    # Ozone's absorption at the peak of its layer, from the table of Blender's sky (Blender Authors, Apache-2.0).
    # fmt: off
    OZONE = 1e-6 * np.array([
        3.25, 5.85, 19.77, 73.1, 200.8, 403.8, 635.5, 967.1, 1548.0, 2090.4, 2461.3, 2735.5, 2151.3, 1590.5, 1123.6,
        735.3, 464.5, 331.0, 225.1, 148.8, 168.3,
    ])
    # fmt: on
    SEGMENTS = 32

    def __init__(self, air: Air) -> None:
        none, mie = np.zeros(21), np.full(21, 0.02 * air.aerosols)
        layers = (
            Layer(lambda height: np.exp(-height / 8), self.RAYLEIGH * air.molecules, none, rayleigh_phase),
            Layer(lambda height: np.exp(-height / 1.2), mie, 0.11 * mie, partial(cornette_shanks_phase, 0.76)),
            Layer(lambda height: np.maximum(1 - np.abs(height - 25) / 15, 0), none, self.OZONE * air.ozone),
        )
        self.atmosphere = Atmosphere(6360.0, 6420.0, layers)
        self.eye = _eye(self.atmosphere, air)

    def sunlight(self, elevations: Floats) -> Floats:
        """In Cycles, ozone does not dim the disc."""
        columns = self.atmosphere.columns(np.array(self.eye), np.sin(np.maximum(elevations, 0))) * [1, 1, 0]
        return np.array(self.atmosphere.transmittance(columns) @ self.XYZ * (elevations.max() > 0))

    def radiance(self, directions: Floats, sun_elevation: float) -> Floats:
        is_up = directions[:, 0, 2] > 0
        rays = ViewRays(self.atmosphere, self.eye, directions[is_up], sun_elevation, self.SEGMENTS)
        # A segment's light is dimmed by all of that segment, which gives Cycles' horizon its dark orange.
        weights = np.exp(-rays.depths.cumsum(axis=2)) * rays.length[..., None]
        is_lit = np.logical_not(self.atmosphere.meets_ground(rays.r, rays.mu_sun))
        sky = rays.integrate(weights, rays.sunlight() * is_lit[..., None]) @ self.XYZ
        # There is no ground: the horizon's colour fades out below it.
        return np.concatenate([sky[0] * np.maximum(1 + 2.5 * directions[~is_up, :, 2:], 0) ** 3, sky])


class MultipleScattering:
    """The spectral sky of Fernando García Liñán's master's thesis, at 630, 560, 490 and 430 nm.

    All constants and fitted formulas are those that he published with it (2022, MIT licence), for urban aerosols.
    """

    RAYLEIGH = np.array([6.605e-3, 1.067e-2, 1.842e-2, 3.156e-2])
    # Particles at sea level, times their cross-sections.
    AEROSOL_SCATTERING = 1.3681e20 * np.array([1.5908e-22, 1.7711e-22, 2.0942e-22, 2.4033e-22])
    AEROSOL_ABSORPTION = 1.3681e20 * np.array([2.8722e-24, 4.6168e-24, 7.9706e-24, 1.3578e-23])
    OZONE = 334.5 * 3.78547397e20 * np.array([3.472e-25, 3.914e-25, 1.349e-25, 1.103e-26])  # for 334.5 Dobson units
    # The sun's irradiance, times a fit that takes the four wavelengths to XYZ.
    XYZ = np.array([[1.679], [1.828], [1.986], [1.307]]) * [
        [53.386918, 22.981338, 0.0],
        [43.904844, 71.347796, 0.102507],
        [1.613728, 18.422961, 31.742921],
        [20.762669, 2.361421, 110.480096],
    ]
    HIGHER_ORDERS = 0.02 * np.array([0.217, 0.347, 0.594, 1.0])
    GROUND_ALBEDO = 0.3
    SEGMENTS = 64

    def __init__(self, air: Air) -> None:
        none, aerosol_phase = np.zeros(4), partial(henyey_greenstein_phase, 0.8)
        aerosols = self.AEROSOL_SCATTERING * air.aerosols, self.AEROSOL_ABSORPTION * air.aerosols
        layers = (
            Layer(lambda h: np.exp(-0.07771971 * h**1.16364243), self.RAYLEIGH * air.molecules, none, rayleigh_phase),
            Layer(lambda h: np.exp(-h / 0.73), *aerosols, aerosol_phase),
            Layer(lambda h: np.exp(-((np.log(h) - 3.22261) ** 2) / 0.18) / h, none, self.OZONE * air.ozone),
        )
        self.atmosphere = Atmosphere(6371.0, 6471.0, layers)
        self.eye = _eye(self.atmosphere, air)

    def sunlight(self, elevations: Floats) -> Floats:
        columns = self.atmosphere.columns(np.array(self.eye), np.sin(elevations))
        return np.array(self.atmosphere.transmittance(columns) @ self.XYZ)

    def _ambient(self, r: Floats, mu_sun: Floats) -> Floats:
        """The mean radiance around a point: the sunlit ground's, over the share of directions that show it, and a fit
        for light that has scattered more than once."""
        air, ground, up = self.atmosphere, np.array(self.atmosphere.ground), np.ones(())
        down_and_up = air.tabled_columns(ground, mu_sun) + air.tabled_columns(ground, up) - air.tabled_columns(r, up)
        ground_share = (1 - np.sqrt(np.maximum(1 - (ground / r) ** 2, 0))) / 2
        of_ground = air.transmittance(down_and_up) * (ground_share * mu_sun * self.GROUND_ALBEDO / np.pi)[..., None]
        return np.asarray(of_ground + self.HIGHER_ORDERS / (1 + 5 * np.exp(-17.92 * mu_sun[..., None])))

    def radiance(self, directions: Floats, sun_elevation: float) -> Floats:
        rays = ViewRays(self.atmosphere, self.eye, directions, sun_elevation, self.SEGMENTS)
        # Exact for even air within a segment: what it takes from the transmittance, over its extinction.
        ends = np.exp(-np.cumulative_sum(rays.depths, axis=2, include_initial=True))
        weights = -np.diff(ends, axis=2) / np.maximum(rays.depths, 1e-12) * rays.length[..., None]
        return np.array(rays.integrate(weights, rays.sunlight(), self._ambient(rays.r, rays.mu_sun)) @ self.XYZ)
