"""Spherical harmonics against closed forms."""

import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.render.lights import harmonics, latlong

DIRECTIONS, SOLID_ANGLES = latlong.texels(128)
AXES = np.random.default_rng(4).normal(size=(16, 3))
AXES /= np.linalg.norm(AXES, axis=1, keepdims=True)


def projected(values):
    return harmonics.project(np.repeat(values[..., None], 3, axis=-1), DIRECTIONS, SOLID_ANGLES)[:, 0]


def on_gpu(body):
    """`result[9]` for each of the axes."""
    code = f"""#include "lib/sh.glsl"
    void main() {{
      vec3 axis = texelFetch(axes, ivec2(0, gl_FragCoord.y), 0).xyz;
      float result[9];
      {body}
      value = vec4(result[int(gl_FragCoord.x)]);
    }}"""
    axes, values = device.Texture.from_array(np.pad(AXES, ((0, 0), (0, 1)))[:, None]), device.Texture((9, 16), "R32F")
    device.fullscreen(device.Source("test", generated=(("test", code),)), {"axes": axes}, {"value": values})
    return values.read()[..., 0]


def test_the_basis_is_orthonormal():
    products = [projected(function) for function in np.moveaxis(harmonics.basis(DIRECTIONS), -1, 0)]
    assert np.array(products) == pytest.approx(np.eye(9), abs=1e-3)


def test_a_clamped_cosine_projects_to_its_known_coefficients():
    expected = np.zeros(9)
    expected[[0, 2, 6]] = np.sqrt(np.pi) / 2, np.sqrt(np.pi / 3), np.sqrt(5 * np.pi) / 8
    assert projected(np.maximum(DIRECTIONS[..., 2], 0)) == pytest.approx(expected, abs=1e-3)


def test_half_a_sky_lights_a_tilted_surface_by_half_of_one_plus_its_cosine():
    light = projected((DIRECTIONS[..., 2] > 0) * 1.0) * harmonics.LAMBERT
    assert harmonics.basis(AXES) @ light == pytest.approx((1 + AXES[:, 2]) / 2, abs=1e-3)


def test_glsl_has_the_same_basis(gpu_context):
    assert on_gpu("sh_basis(axis, result);") == pytest.approx(harmonics.basis(AXES), abs=1e-5)


def test_a_rotated_lobe_is_the_projection_of_the_lobe_about_that_axis(gpu_context):
    rotated = on_gpu("sh_rotate_zonal(SH_COSINE_LOBE, axis, result);")
    assert rotated == pytest.approx(
        np.array([projected(np.maximum(DIRECTIONS @ it, 0) / np.pi) for it in AXES]), abs=1e-3
    )
    # Along its own axis, three bands of a clamped cosine add up to 1/4 + 1/2 + 5/16.
    assert (rotated * harmonics.basis(AXES)).sum(axis=1) * np.pi == pytest.approx(17 / 16, abs=1e-4)
