"""Sunlight scattered in a planet's atmosphere. Lengths are in kilometres, and the sun's azimuth is zero.

Bruneton and Neyret 2008, "Precomputed Atmospheric Scattering", in its notation: a point is its distance r from the
planet's centre, and a direction its cosine mu to the zenith there. The radiance that reaches the eye is

    L = integral of T(eye, y) * sum over layers of scattering(y) * (phase * T(y, sun) + ambient(y)) dy

where T is the transmittance, exp(-optical depth).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats

TABLE_HEIGHTS, TABLE_COSINES = 48, 161  # an odd number, so that the horizontal has a column
GAUSS_POINTS = 24


@dataclass(frozen=True)
class Layer:
    """One constituent of the air. Its coefficients are for each kilometre at a density of 1, and each wavelength."""

    density: Callable[[Floats], Floats]  # of the height
    scattering: Floats
    absorption: Floats
    phase: Callable[[Floats], Floats] = np.zeros_like  # of the cosine between the view and the sun


@dataclass(frozen=True)
class Atmosphere:
    ground: float
    top: float
    layers: tuple[Layer, ...]

    @cached_property
    def extinction(self) -> Floats:
        """(layers, wavelengths)"""
        return np.array([each.scattering + each.absorption for each in self.layers])

    def densities(self, r: Floats) -> Floats:
        """(..., layers). Below the ground, the air stays as it is there."""
        return np.stack([each.density(np.maximum(r - self.ground, 1e-4)) for each in self.layers], axis=-1)

    def meets_ground(self, r: Floats, mu: Floats) -> Floats:
        return np.asarray((mu < 0) & (r * r * (1 - mu * mu) < self.ground**2))

    def ray_length(self, r: Floats, mu: Floats) -> Floats:
        """To the ground or to space."""
        to_ground, to_top = (np.sqrt(np.maximum(it**2 - r * r * (1 - mu * mu), 0)) for it in (self.ground, self.top))
        return np.asarray(np.where(self.meets_ground(r, mu), -to_ground, to_top) - r * mu)

    def columns(self, r: Floats, mu: Floats) -> Floats:
        """(..., layers): each density, integrated from a point out to space, whether or not the ground is in the way.

        Measured from its lowest point, a ray is symmetric. So one that sinks first is two rays that rise from there,
        less the part behind its start. Rising rays are integrated by Gauss-Legendre, crowded toward their start.
        """
        lowest = r * np.sqrt(1 - mu * mu)
        rising = self._rising_columns(lowest, r * np.abs(mu))
        return np.where(mu[..., None] < 0, 2 * self._rising_columns(lowest, 0 * lowest) - rising, rising)

    def _rising_columns(self, lowest: Floats, start: Floats) -> Floats:
        nodes, weights = np.polynomial.legendre.leggauss(GAUSS_POINTS)
        share, length = (nodes + 1) / 2, np.sqrt(np.maximum(self.top**2 - lowest**2, 0)) - start
        r = np.hypot(lowest[..., None], start[..., None] + length[..., None] * share**2)
        return np.asarray((weights * share) @ self.densities(r) * length[..., None])

    @cached_property
    def _log_columns(self) -> Floats:
        """Square roots spend the table's entries near the ground and the horizontal, where columns change fastest."""
        heights, slopes = np.meshgrid(
            np.linspace(0, 1, TABLE_HEIGHTS), np.linspace(-1, 1, TABLE_COSINES), indexing="ij"
        )
        r = self.ground + (self.top - self.ground) * heights**2
        return np.log(np.maximum(self.columns(r, slopes * np.abs(slopes)), 1e-12))

    def tabled_columns(self, r: Floats, mu: Floats) -> Floats:
        """As columns(), for many points."""
        row = np.sqrt(np.clip((r - self.ground) / (self.top - self.ground), 0, 1)) * (TABLE_HEIGHTS - 1)
        column = (np.sign(mu) * np.sqrt(np.minimum(np.abs(mu), 1)) + 1) / 2 * (TABLE_COSINES - 1)
        i, j = np.minimum(row, TABLE_HEIGHTS - 2).astype(int), np.minimum(column, TABLE_COSINES - 2).astype(int)
        u, v, table = (row - i)[..., None], (column - j)[..., None], self._log_columns
        below, above = (table[k, j] + v * (table[k, j + 1] - table[k, j]) for k in (i, i + 1))
        return np.asarray(np.exp(below + u * (above - below)))

    def transmittance(self, columns: Floats) -> Floats:
        return np.asarray(np.exp(-(columns @ self.extinction).astype(np.float32)))


class ViewRays:
    """Equal segments along rays from the eye. Arrays broadcast to (elevations, azimuths, segments, ...)."""

    def __init__(self, air: Atmosphere, eye: float, directions: Floats, sun_elevation: float, segments: int) -> None:
        sun = np.array([np.cos(sun_elevation), 0, np.sin(sun_elevation)])
        mu, self._air = directions[:, :1, 2:], air
        self.nu = (directions @ sun)[..., None]
        self.length = air.ray_length(np.array(eye), mu) / segments
        t = self.length * (np.arange(segments) + 0.5)
        self.r = np.sqrt(eye * eye + 2 * eye * mu * t + t * t)
        self.mu_sun = (eye * sun[2] + t * self.nu) / self.r
        self.densities = air.densities(self.r)
        self.depths = self.densities @ air.extinction * self.length[..., None]  # the optical depth of each segment

    def sunlight(self) -> Floats:
        """T(y, sun), with no regard to the ground."""
        return self._air.transmittance(self._air.tabled_columns(self.r, self.mu_sun))

    def integrate(self, weights: Floats, sunlight: Floats, ambient: Floats | None = None) -> Floats:
        """L for a sun of irradiance 1. `weights` are T(eye, y), integrated over each segment."""
        total: Floats = np.zeros((*self.nu.shape[:2], weights.shape[-1]))
        for index, layer in enumerate(self._air.layers):
            if layer.scattering.any():
                scattered = (weights * self.densities[..., index, None] * layer.scattering).astype(np.float32)
                total = total + layer.phase(self.nu) * (scattered * sunlight).sum(axis=2)
                total = total if ambient is None else total + (scattered * ambient).sum(axis=2)
        return total


def rayleigh_phase(nu: Floats) -> Floats:
    return 3 / (16 * np.pi) * (1 + nu * nu)


def henyey_greenstein_phase(g: float, nu: Floats) -> Floats:
    return (1 - g * g) / (4 * np.pi * (1 + g * g - 2 * g * nu) ** 1.5)


def cornette_shanks_phase(g: float, nu: Floats) -> Floats:
    return henyey_greenstein_phase(g, nu) * 1.5 * (1 + nu * nu) / (2 + g * g)
