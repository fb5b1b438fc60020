"""Integrates GGX's directional albedo, for lib/ggx_albedo.glsl."""

from functools import cache

import numpy as np

from ...arrays import Floats
from ...device import Texture
from ..core.cache import Context, cached

VIEWS, ROUGHNESSES, CURVES = 32, 32, 17
FACETS = 1024
BINS = 64
GOLDEN_ANGLE = 2.39996323


@cached
def albedo_table(context: Context) -> Texture:
    return Texture.from_array(integrate(), "RGBA16F")


@cache
def integrate() -> Floats:
    """(curve, roughness, sqrt of the view's cosine, 4); see ggx_albedos()."""
    cosines = np.maximum(np.linspace(0, 1, VIEWS, dtype=np.float32) ** 2, 1e-3)
    # Fresnel depends only on the angle to the facet, so one histogram over that angle serves every curve.
    weights = np.array([_weights_by_facet_angle(cosines, each) for each in np.linspace(0, 1, ROUGHNESSES)])
    facing = np.linspace(0, 1, BINS) ** 2
    curves = [(1 - facing) ** 5, *(_fresnel_curve(facing, each**2) for each in np.linspace(0, 1, CURVES - 1))]
    table = np.empty((CURVES, ROUGHNESSES, VIEWS, 4), dtype=np.float32)
    table[..., 0] = weights.sum(axis=2)
    table[..., 1] = np.einsum("rvb,cb->crv", weights, np.array(curves))
    table[..., 2] = weights @ (facing * (1 - facing) ** 6)
    table[..., 3] = np.trapezoid(2 * cosines * weights.sum(axis=2), cosines)[:, None]
    return table


def _weights_by_facet_angle(cosines: Floats, roughness: float) -> Floats:
    """For each view: what visible facets reflect, by the square root of their cosine to the eye."""
    alpha = max(float(roughness) ** 2, 1e-3)
    eye_z = cosines[:, None]
    eye_x = np.sqrt(1 - eye_z**2)
    eye_term = np.hypot(alpha * eye_x, eye_z)
    # As sample_visible_normal() in lib/brdf.glsl, on a Fibonacci lattice.
    order = np.arange(FACETS, dtype=np.float32)
    height = (order + 0.5) / FACETS * (1 + eye_z / eye_term) - eye_z / eye_term
    ring, turn = np.sqrt(np.maximum(1 - height**2, 0)), order * np.float32(GOLDEN_ANGLE)
    x, y, z = (
        alpha * (ring * np.cos(turn) + alpha * eye_x / eye_term),
        alpha * ring * np.sin(turn),
        height + eye_z / eye_term,
    )
    length = np.sqrt(x * x + y * y + z * z)
    facing = np.clip((x * eye_x + z * eye_z) / length, 0, 1)
    light_z = np.maximum(2 * facing * z / length - eye_z, 0)
    light_term = np.sqrt(alpha**2 + (1 - alpha**2) * light_z**2)
    lit = light_z * (eye_z + eye_term) / (light_z * eye_term + eye_z * light_term) / FACETS

    place = np.minimum(np.sqrt(facing) * (BINS - 1), BINS - 1.001)
    lower, share = (place.astype(int) + BINS * np.arange(VIEWS)[:, None]).ravel(), (place % 1).ravel()
    sums = np.bincount(lower, lit.ravel() * (1 - share), VIEWS * BINS)
    return np.asarray(sums + np.bincount(lower + 1, lit.ravel() * share, VIEWS * BINS)).reshape(VIEWS, BINS)


def _fresnel_curve(cosine: Floats, curve: float) -> Floats:
    curve = min(max(curve, 0.002), 0.99)
    g = np.sqrt(((1 + curve) / (1 - curve)) ** 2 - 1 + cosine**2)
    across, ratio = (g - cosine) / (g + cosine), (cosine * (g + cosine) - 1) / (cosine * (g - cosine) + 1)
    return np.asarray(np.maximum((across**2 * (1 + ratio**2) / 2 - curve**2) / (1 - curve**2), 0))
