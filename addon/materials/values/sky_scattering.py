"""Skies from light scattered in a spherical atmosphere, as CIE XYZ. Lengths are in kilometres.

The sun's azimuth is zero. Step counts and constants are those of Blender's skies, whose look depends on them.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..colorimetry import OBSERVER


@dataclass(frozen=True)
class Air:
    """The Sky Texture's settings. Densities are relative to a clear day's."""

    altitude: float
    molecules: float
    aerosols: float
    ozone: float


def _way_out(radius: Floats | float, cosine: Floats, sphere: float) -> Floats:
    """How far a ray goes inside a sphere, from `radius` off its centre, at `cosine` to the zenith."""
    return np.array(np.sqrt(np.maximum(sphere**2 - radius**2 * (1 - cosine**2), 0)) - radius * cosine)


def _radius_after(radius: Floats | float, cosine: Floats, distance: Floats) -> Floats:
    return np.array(np.sqrt(radius**2 + distance**2 + 2 * radius * distance * cosine))


def _midpoints(steps: int) -> Floats:
    return (np.arange(steps) + 0.5) / steps


def _rayleigh_phase(cosine: Floats) -> Floats:
    return 3 / (16 * np.pi) * (1 + cosine**2)


def _forward_phase(cosine: Floats, anisotropy: float) -> Floats:
    """Henyey and Greenstein's."""
    return (1 - anisotropy**2) / (4 * np.pi * (1 + anisotropy**2 - 2 * anisotropy * cosine) ** 1.5)


class _Rays:
    """Points along rays from the eye. Arrays are (elevations, azimuths, steps), or broadcast to that."""

    def __init__(self, eye: float, directions: Floats, lengths: Floats, steps: int, sun_elevation: float) -> None:
        rise = directions[:, :1, 2:]
        self.step = lengths[:, None, None] / steps
        distances = lengths[:, None, None] * _midpoints(steps)
        self.radii = _radius_after(eye, rise, distances)
        self.to_sun = (directions @ [np.cos(sun_elevation), 0, np.sin(sun_elevation)])[..., None]
        self.sun_cosines = (eye * np.sin(sun_elevation) + distances * self.to_sun) / self.radii


class SingleScattering:
    """Nishita et al. 1993, "Display of the Earth Taking into Account Atmospheric Scattering", at 21 wavelengths."""

    GROUND, TOP = 6360.0, 6420.0
    NANOMETRES = np.linspace(380, 780, 21)
    # A black body of 5778 K, as large as the sun is from here: W / (m^2 nm).
    SUNLIGHT = 1.79095 * (500 / NANOMETRES) ** 5 * np.expm1(2490.1 / 500) / np.expm1(2490.1 / NANOMETRES)
    RAYLEIGH = 0.01809838 * (500 / NANOMETRES) ** 4
    MIE = 0.02
    # fmt: off
    OZONE = 1e-6 * np.array([
        3.25, 5.85, 19.77, 73.1, 200.8, 403.8, 635.5, 967.1, 1548.0, 2090.4, 2461.3, 2735.5, 2151.3, 1590.5, 1123.6,
        735.3, 464.5, 331.0, 225.1, 148.8, 168.3,
    ])
    # fmt: on
    XYZ = SUNLIGHT[:, None] * OBSERVER[::4] * 20
    EXTINCTION = np.array([RAYLEIGH, np.full(21, 1.11 * MIE), OZONE])

    def __init__(self, air: Air) -> None:
        self.eye = self.GROUND + min(max(air.altitude, 0.001), 59.999)
        self.amounts = np.array([air.molecules, air.aerosols, air.ozone])

    def _densities(self, radii: Floats) -> Floats:
        height = radii - self.GROUND
        layers = np.exp(-height / 8), np.exp(-height / 1.2), np.maximum(1 - np.abs(height - 25) / 15, 0)
        return np.array(np.stack(layers, axis=-1) * self.amounts)

    def _columns(self, radii: Floats | float, cosines: Floats) -> Floats:
        """The densities summed from points to space. They fall about exponentially, which suits Gauss-Laguerre."""
        nodes, weights = np.polynomial.laguerre.laggauss(8)
        unit = _way_out(radii, cosines, self.TOP) / 25
        places = (np.maximum(_radius_after(radii, cosines, unit * node), self.GROUND) for node in nodes)
        terms = (weight * self._densities(at) for weight, at in zip(weights * np.exp(nodes), places, strict=True))
        return np.array(sum(terms) * unit[..., None])

    def sunlight(self, elevations: Floats) -> Floats:
        columns = self._columns(self.eye, np.sin(np.maximum(elevations, 0))) * [1, 1, 0]
        return np.array(np.exp(-columns @ self.EXTINCTION) @ self.XYZ * (elevations.max() > 0))

    def radiance(self, directions: Floats, sun_elevation: float) -> Floats:
        above = directions[:, 0, 2] > 0
        lengths = _way_out(self.eye, directions[above, 0, 2], self.TOP)
        rays = _Rays(self.eye, directions[above], lengths, 32, sun_elevation)
        crossed = self._densities(rays.radii) * rays.step[..., None]
        columns = crossed.cumsum(axis=2) + self._columns(rays.radii, rays.sun_cosines)
        is_lit = (rays.sun_cosines >= 0) | (rays.radii**2 * (1 - rays.sun_cosines**2) > self.GROUND**2)
        arriving = np.exp(-(columns @ self.EXTINCTION).astype(np.float32)) * is_lit[..., None]
        by_air, by_haze = np.moveaxis(crossed[..., :2].swapaxes(-1, -2) @ arriving, 2, 0)
        # Cornette and Shanks 1992.
        haze_phase = _forward_phase(rays.to_sun, 0.76) * 1.5 * (1 + rays.to_sun**2) / (2 + 0.76**2)
        xyz = np.zeros_like(directions)
        xyz[above] = (
            by_air * self.RAYLEIGH * _rayleigh_phase(rays.to_sun) + by_haze * self.MIE * haze_phase
        ) @ self.XYZ
        # There is no ground: the horizon's colour fades out below it.
        xyz[~above] = xyz[above][0] * np.maximum(1 + 2.5 * directions[~above, :, 2:], 0) ** 3
        return xyz


class MultipleScattering:
    """Garcia Linan's spectral sky: four wavelengths (630, 560, 490 and 430 nm), and a fit for further bounces."""

    GROUND, TOP = 6371.0, 6471.0
    RAYLEIGH = np.array([6.605e-3, 1.067e-2, 1.842e-2, 3.156e-2])
    HAZE = 1.3681e20 * np.array([1.5908e-22, 1.7711e-22, 2.0942e-22, 2.4033e-22])
    SOOT = 1.3681e20 * np.array([2.8722e-24, 4.6168e-24, 7.9706e-24, 1.3578e-23])
    OZONE = 334.5 * 3.78547397e20 * np.array([3.472e-25, 3.914e-25, 1.349e-25, 1.103e-26])
    EXTINCTION = np.array([RAYLEIGH, HAZE + SOOT, OZONE])
    XYZ = np.array([[1.679], [1.828], [1.986], [1.307]]) * [
        [53.386918, 22.981338, 0.0],
        [43.904844, 71.347796, 0.102507],
        [1.613728, 18.422961, 31.742921],
        [20.762669, 2.361421, 110.480096],
    ]
    FURTHER_BOUNCES = 0.02 * np.array([0.217, 0.347, 0.594, 1.0])
    GROUND_ALBEDO = 0.3
    TABLE_SIZE = (64, 256)  # heights, cosines

    def __init__(self, air: Air) -> None:
        self.eye = self.GROUND + min(max(air.altitude, 0.001), 99.999)
        self.amounts = np.array([air.molecules, air.aerosols, air.ozone])

    def _densities(self, radii: Floats) -> Floats:
        height = np.maximum(radii - self.GROUND, 1e-4)
        ozone = np.exp(-((np.log(height) - 3.22261) ** 2) / 0.18) / height
        layers = np.exp(-0.07771971 * height**1.16364243), np.exp(-height / 0.73), ozone
        return np.array(np.stack(layers, axis=-1) * self.amounts)

    def _transmittance(self, radii: Floats, cosines: Floats) -> Floats:
        radii, cosines = radii[..., None], cosines[..., None]
        lengths = _way_out(radii, cosines, self.TOP)
        columns = self._densities(_radius_after(radii, cosines, lengths * _midpoints(64))).mean(axis=-2) * lengths
        return np.array(np.exp(-columns @ self.EXTINCTION))

    def _looked_up(self, table: Floats, radii: Floats | float, cosines: Floats | float) -> Floats:
        rows, columns = self.TABLE_SIZE
        y = np.clip((radii - self.GROUND) / (self.TOP - self.GROUND), 0, 1 - 1e-9) * (rows - 1)
        x = np.clip(cosines * 0.5 + 0.5, 0, 1 - 1e-9) * (columns - 1)
        row, column, up, right = y.astype(int), x.astype(int), (y % 1)[..., None], (x % 1)[..., None]
        low, high = (table[at, column] * (1 - right) + table[at, column + 1] * right for at in (row, row + 1))
        return np.array(low * (1 - up) + high * up)

    def sunlight(self, elevations: Floats) -> Floats:
        return np.array(self._transmittance(np.array(self.eye), np.sin(elevations)) @ self.XYZ)

    def radiance(self, directions: Floats, sun_elevation: float) -> Floats:
        rows, columns = self.TABLE_SIZE
        table = self._transmittance(np.linspace(self.GROUND, self.TOP, rows)[:, None], np.linspace(-1, 1, columns))
        rise = directions[:, 0, 2]
        meets_ground = (rise < 0) & (self.eye**2 * (1 - rise**2) < self.GROUND**2)
        lengths = np.where(meets_ground, -_way_out(self.eye, -rise, self.GROUND), _way_out(self.eye, rise, self.TOP))
        rays = _Rays(self.eye, directions, lengths, 64, sun_elevation)
        cosines, densities = rays.sun_cosines, self._densities(rays.radii)

        ground_share = 0.5 * (1 - np.sqrt(np.maximum(1 - (self.GROUND / rays.radii) ** 2, 0)))
        from_ground = (
            self._looked_up(table, self.GROUND, cosines) * table[0, -1] / self._looked_up(table, rays.radii, 1)
        )
        ambient = from_ground * (ground_share * cosines * self.GROUND_ALBEDO / np.pi)[..., None]
        ambient += self.FURTHER_BOUNCES / (1 + 5 * np.exp(-17.92 * cosines[..., None]))
        air, haze = densities[..., :1] * self.RAYLEIGH, densities[..., 1:2] * self.HAZE
        toward_eye = air * _rayleigh_phase(rays.to_sun)[..., None] + haze * _forward_phase(rays.to_sun, 0.8)[..., None]
        scattered = toward_eye * self._looked_up(table, rays.radii, cosines) + (air + haze) * ambient

        # Hillaire 2016, "Physically Based Sky, Atmosphere and Cloud Rendering in Frostbite": exact over each step.
        extinction = densities @ self.EXTINCTION
        depths = extinction * rays.step[..., None]
        weights = np.exp(depths - depths.cumsum(axis=2)) * -np.expm1(-depths) / np.maximum(extinction, 1e-7)
        return np.array((scattered * weights).sum(axis=2) @ self.XYZ)
