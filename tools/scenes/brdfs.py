"""BRDFs that GGX cannot imitate, and MERL files of them, for the manual's pictures and the tests."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from ...addon.arrays import Floats

type Brdf = Callable[[Floats, Floats], Floats]  # of two directions (..., 3), with the normal along Z


def _cosines(light: Floats, eye: Floats) -> tuple[Floats, Floats]:
    """Of the half vector with the normal, and with the eye."""
    halfway = light + eye
    halfway /= np.linalg.norm(halfway, axis=-1, keepdims=True)
    return np.maximum(halfway[..., 2:], 0), np.maximum((halfway * eye).sum(axis=-1, keepdims=True), 0)


def satin(light: Floats, eye: Floats) -> Floats:
    """A highlight with no tail, from gold to blue as the light moves away, and a red glow toward the light."""
    peak, facing = _cosines(light, eye)
    tint = facing**4 * np.array([0.5, 0.3, 0.05]) + (1 - facing**4) * np.array([0.05, 0.25, 0.6])
    return np.asarray(0.02 + 3.5 * peak**80 * tint + 0.12 * facing**20 * np.array([1, 0.1, 0.1]))


def polished(light: Floats, eye: Floats) -> Floats:
    """A copper mirror, with a green ring around each highlight."""
    peak, _ = _cosines(light, eye)
    ring = np.exp(-(((np.arccos(np.minimum(peak, 1)) - 0.25) / 0.06) ** 2))
    return np.asarray(0.005 + 80 * peak**2000 * np.array([0.7, 0.4, 0.25]) + ring * np.array([0.03, 0.3, 0.2]))


def velvet(light: Floats, eye: Floats) -> Floats:
    """Fibres that stand on end."""
    peak, _ = _cosines(light, eye)
    return np.asarray(np.array([0.02, 0.003, 0.03]) + (1 - peak**2) ** 2 * np.array([0.5, 0.2, 0.55]))


def write_merl(path: Path, brdf: Brdf) -> None:
    half = (np.arange(90, dtype=np.float32)[:, None, None] / 90) ** 2 * np.pi / 2
    difference, azimuth = (
        np.radians(np.arange(90, dtype=np.float32))[:, None],
        np.radians(np.arange(180, dtype=np.float32)),
    )
    x, y, z = np.sin(difference) * np.cos(azimuth), np.sin(difference) * np.sin(azimuth), np.cos(difference)
    light, eye = (
        np.stack(
            np.broadcast_arrays(
                side * x * np.cos(half) + z * np.sin(half), side * y, z * np.cos(half) - side * x * np.sin(half)
            ),
            axis=-1,
        )
        for side in (1, -1)
    )
    is_above = np.minimum(light[..., 2:], eye[..., 2:]) > 0
    values = np.where(is_above, brdf(light, eye) * 1500 / np.array([1, 1.15, 1.66]), -1.0)
    path.write_bytes(np.array([90, 90, 180], "<i4").tobytes() + np.moveaxis(values, -1, 0).astype("<f8").tobytes())
