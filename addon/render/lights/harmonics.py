"""Real spherical harmonics to the second band, in the order of lib/sh.glsl."""

import numpy as np

from ...arrays import Floats

# Convolution with the clamped cosine, over pi: from radiance to what a white Lambertian surface reflects.
LAMBERT = np.repeat([1, 2 / 3, 1 / 4], [1, 3, 5])


def basis(directions: Floats) -> Floats:
    """(..., 9) for unit vectors (..., 3)."""
    x, y, z = np.moveaxis(directions, -1, 0)
    linear = [0.4886025 * y, 0.4886025 * z, 0.4886025 * x]
    mixed = 1.0925484
    quadratic = [mixed * x * y, mixed * y * z, 0.3153916 * (3 * z * z - 1), mixed * x * z, 0.5462742 * (x * x - y * y)]
    return np.stack([np.full_like(x, 0.2820948), *linear, *quadratic], axis=-1)


def project(radiance: Floats, directions: Floats, solid_angles: Floats) -> Floats:
    """(9, 3) coefficients of RGB samples that cover the sphere."""
    weighted = (radiance * solid_angles[..., None]).reshape(-1, 3)
    return np.asarray(basis(directions).reshape(-1, 9).T @ weighted)
