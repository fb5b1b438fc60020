"""Fits a diffuse lobe and two GGX lobes to a measured BRDF. They stand in for it, and choose its rays' directions."""

import itertools

import numpy as np

from ..arrays import Floats
from ..scene.materials import MeasuredBrdf

VIEWS, AZIMUTHS = 17, 48
ALPHAS = np.geomspace(0.002, 0.8, 16)
LEAST_DIFFUSE = 0.02  # of the albedo: some rays must go where the GGX lobes send none


def fit_brdf(values: Floats) -> MeasuredBrdf:
    """`values` are as formats/merl.py reads them."""
    cosines = np.maximum(np.linspace(0, 1, VIEWS) ** 2, 0.02)
    measured, lobes = _reflected_by_half_angle(values, cosines)
    albedos = measured.sum(axis=1)
    # As much as each view covers of a ball's image.
    shares = (cosines * np.gradient(cosines))[:, None]
    measured, lobes = (measured * shares[..., None]).reshape(-1, 3).T, (lobes * shares).reshape(len(lobes), -1)

    pairs = np.array(list(itertools.combinations(range(len(ALPHAS)), 2)))
    candidates = lobes[np.column_stack([0 * pairs[:, 0], 1 + pairs, 1 + len(ALPHAS) + pairs])]
    best = np.argmax(_most_likely(candidates, measured.mean(axis=0), 40)[1])
    weights = _most_likely(candidates[[best] * 3], measured, 200)[0].T
    weights[0] = np.maximum(weights[0], LEAST_DIFFUSE * albedos[-1] + 1e-4)
    roughnesses = np.sqrt(ALPHAS[pairs[best]])
    return MeasuredBrdf(values.astype(np.float16), albedos, weights[0], weights[1:3], weights[3:], roughnesses)


def _reflected_by_half_angle(values: Floats, cosines: Floats) -> tuple[Floats, Floats]:
    """The light that each view gets from an even sky, by the facets' angle.

    For the measurement it is (views, angles, 3). For the lobes it is (lobes, views, angles): Lambert's, GGX at each of
    ALPHAS, then those again under Schlick's curve.
    """
    count, differences, azimuths = values.shape[:3]
    roots = np.arange(count)[:, None] / count
    half_cosine, half_sine = np.cos(roots**2 * np.pi / 2), np.sin(roots**2 * np.pi / 2)
    turns = (np.arange(AZIMUTHS) + 0.5) * 2 * np.pi / AZIMUTHS
    eye_z = cosines[:, None, None]
    along, across = np.sqrt(1 - eye_z**2) * np.cos(turns), np.sqrt(1 - eye_z**2) * np.sin(turns)
    facing = np.clip(along * half_sine + eye_z * half_cosine, 0, 1)
    light_z = np.maximum(2 * facing * half_cosine - eye_z, 0)
    projected = light_z * 4 * facing * half_sine * (np.pi * roots / count) * (2 * np.pi / AZIMUTHS)

    difference = np.minimum(np.rint(np.arccos(facing) * differences * 2 / np.pi), differences - 1).astype(int)
    azimuth = np.rint(np.arctan2(-across, along * half_cosine - eye_z * half_sine) * azimuths / np.pi).astype(int)
    measured = values[np.arange(count)[:, None], difference, azimuth % azimuths] * projected[..., None]

    alpha2 = ALPHAS[:, None, None, None] ** 2
    eye_term, light_term = (np.sqrt(alpha2 + (1 - alpha2) * each**2) for each in (eye_z, light_z))
    facets = alpha2 / (np.pi * (half_sine**2 + alpha2 * half_cosine**2) ** 2)
    ggx = facets * projected / (2 * (light_z * eye_term + eye_z * light_term))
    return measured.sum(axis=2), np.concatenate([projected[None] / np.pi, ggx, ggx * (1 - facing) ** 5]).sum(axis=3)


def _most_likely(lobes: Floats, measured: Floats, steps: int) -> tuple[Floats, Floats]:
    """The weights of each set of `lobes`, and their log-likelihood, by expectation maximisation (Dempster et al. 1977).

    Unlike least squares, that keeps the weights positive and the energy right, and covers the measurement's tails.
    """
    totals = lobes.sum(axis=2)
    weights = measured.sum(axis=-1, keepdims=True) / (totals * lobes.shape[1])
    for _ in range(steps):
        fitted = (weights[:, None] @ lobes)[:, 0] + 1e-30
        weights = weights * (lobes @ (measured / fitted)[..., None])[..., 0] / totals
    return weights, (measured * np.log(fitted)).sum(axis=1)
