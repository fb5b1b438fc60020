"""Depth of field and motion blur from one sharp image, against optics."""

import numpy as np
import pytest

from penumbra.addon.render.post.dof import thin_lens
from penumbra.addon.scene.lens import Aperture
from support.post import post

SIZE = 192
Y, X = np.mgrid[:SIZE, :SIZE] - (SIZE - 1) / 2
DOT = np.hypot(X, Y) < 3
FOCAL_LENGTH, SENSOR, F_STOP, FOCUS = 0.085, 0.036, 1.0, 2.0
LENS = thin_lens(FOCAL_LENGTH / F_STOP / 2, FOCUS, FOCAL_LENGTH / SENSOR)


def rgb(values):
    return np.asarray(values, float)[..., None].repeat(3, 2)


def variance(image, axis):
    """What a blur added to the dot's variance along X or Y."""
    return np.average(axis**2, weights=image[..., 0]) - np.average(axis**2, weights=DOT)


@pytest.mark.parametrize("background", ["same", "far"])
@pytest.mark.parametrize("depth", [1.1, 1.5, 2.8, 4, 12])
def test_the_blur_is_as_wide_as_the_thin_lens_says(depth, background):
    depths = np.where(DOT, depth, depth if background == "same" else 1e4)
    result = post(rgb(DOT * 10), depth=depths, defocus=LENS, dof__max_size=0.3)
    image_distance = 1 / (1 / FOCAL_LENGTH - 1 / FOCUS)
    diameter = FOCAL_LENGTH / F_STOP * abs(depth - FOCUS) / depth * image_distance / FOCUS / SENSOR * SIZE
    assert 4 * variance(result, X) ** 0.5 == pytest.approx(diameter, rel=0.1)
    assert result.sum() == pytest.approx(DOT.sum() * 30, rel=0.1)


def test_blades_shape_the_blur_and_flip_across_the_focus():
    def skew(depth):
        aperture = Aperture(blades=3, rotation=0.0)
        result = post(rgb(DOT), depth=np.full(DOT.shape, depth), defocus=LENS, aperture=aperture)
        return np.average(X**3, weights=result[..., 0]) / variance(result, X) ** 1.5

    assert skew(1.05) > 0.3 > -0.3 > skew(50)


def test_an_anamorphic_aperture_is_taller_than_wide():
    result = post(rgb(DOT), depth=np.full(DOT.shape, 50), defocus=LENS, aperture=Aperture(ratio=2))
    assert (variance(result, Y) / variance(result, X)) ** 0.5 == pytest.approx(2, rel=0.1)


def test_a_sharp_thing_has_no_halo_and_no_rim():
    is_subject = np.hypot(X, Y) < 40
    stripes = np.where(np.arange(SIZE) % 2, 0.0, 1.0)[None].repeat(SIZE, 0)
    image = np.dstack([is_subject * (5 + 5 * stripes), ~is_subject * stripes, 0 * X])
    result = post(image, depth=np.where(is_subject, FOCUS, 100), defocus=LENS)
    assert result[is_subject] == pytest.approx(image[is_subject], abs=0.01)
    assert result[~is_subject, 0].max() < 0.01
    assert result[~is_subject, 1] == pytest.approx(0.5, abs=0.02)


def test_an_anti_aliased_edge_stays_smooth_and_casts_no_halo():
    cover = (40.5 - np.hypot(X, Y)).clip(0, 1)
    depth = np.where(cover > 0.5, FOCUS, 100)
    result = post(rgb(cover * 10), depth=depth, defocus=LENS, is_anti_aliased=True)
    assert result[cover == 0].max() < 0.01
    assert np.abs(result[..., 0] / 10 - cover)[(cover > 0) & (cover < 1)].mean() < 0.05


def test_a_near_edge_spreads_over_what_is_in_focus_and_takes_its_alpha_along():
    is_near = X < 0
    result = post(np.dstack([is_near] * 4).astype(float), depth=np.where(is_near, 1.0, FOCUS), defocus=LENS)
    t = (X[0] / (abs(LENS.constant + LENS.inverse) * SIZE)).clip(-1, 1)
    share_of_a_disc = (np.arccos(t) - t * np.sqrt(1 - t * t)) / np.pi
    assert result[96, :, 0] == pytest.approx(share_of_a_disc, abs=0.06)
    assert result[..., 3] == pytest.approx(result[..., 0], abs=1e-3)


@pytest.mark.parametrize("travel", [(12, 0), (0, -40), (30, 30)])
def test_a_streak_is_as_long_as_the_travel(travel):
    result = post(rgb(DOT * 10), depth=np.where(DOT, 2, 9), velocity=DOT[..., None] * np.array(travel, float))
    length = np.hypot(*travel)
    along, across = (X * travel[0] - Y * travel[1]) / length, (X * travel[1] + Y * travel[0]) / length
    assert (12 * variance(result, along)) ** 0.5 == pytest.approx(length, rel=0.1)
    assert abs(variance(result, across)) < 0.5
    assert result.sum() == pytest.approx(DOT.sum() * 30, rel=0.05)


def test_a_still_thing_stays_sharp_before_a_moving_background():
    is_still = np.hypot(X, Y) < 30
    image = np.dstack([is_still, ~is_still, 0 * X]).astype(float)
    result = post(image, depth=np.where(is_still, 2, 9), velocity=~is_still[..., None] * np.array([30.0, 10.0]))
    assert result == pytest.approx(image, abs=1e-3)
