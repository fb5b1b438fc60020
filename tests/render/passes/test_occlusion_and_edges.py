"""Ambient occlusion against Cycles, and edges against supersampling."""

import numpy as np
import pytest

from penumbra.addon.render.core.sampling import Sample
from support import rendering, stage


def props():
    stage.resize(160, 100)
    stage.plane()
    stage.ball((1.4, -0.4, 0.8), 0.8)
    stage.ball((0.2, -1.6, 0.3), 0.3)
    stage.box((-1.5, 0, 0.7), (1.4, 1.4, 1.4), rotation_euler=(0, 0, 0.4))
    stage.box((0, 2, 1.5), (8, 0.3, 3))
    stage.camera((1, -7, 4), (0, 0, 0.6))


def test_occlusion_correlates_with_cycles(scene):
    props()
    scene.world.light_settings.distance = 1
    scene.view_layers[0].use_pass_ambient_occlusion = True
    rendering.use_cycles(64)
    theirs = rendering.passes()["ViewLayer.Ambient Occlusion"][..., 0]
    for quality in ("DRAFT", "FINAL"):
        rendering.use_direct_only(quality)
        ours = rendering.passes()["ViewLayer.Ambient Occlusion"][..., 0]
        is_surface = (theirs > 0) & (ours > 0)
        assert np.corrcoef(ours[is_surface], theirs[is_surface])[0, 1] > 0.85
        assert ours[is_surface].mean() == pytest.approx(theirs[is_surface].mean(), abs=0.03)


def test_weighting_by_distance_and_strength_change_the_darkness(scene):
    props()
    stage.sky((1, 1, 1))
    cases = [
        {"ao__enabled": False},
        {"ao__enabled": True, "ao__method": "DISTANCE"},
        {"ao__method": "COUNT"},
        {"ao__strength": 2},
    ]
    means = [rendering.direct_only("DRAFT", **each)[..., 0].mean() for each in cases]
    assert (np.diff(means) < -0.005).all()


def test_occlusion_leaves_lamps_alone(scene):
    props()
    stage.light("SUN", 3, (1, -2, 5))
    assert np.array_equal(rendering.direct_only("DRAFT"), rendering.direct_only("DRAFT", ao__enabled=False))


def test_the_blur_removes_noise_but_does_not_cross_edges(scene):
    stage.sky((1, 1, 1))
    stage.plane(surface=stage.diffuse((0.1, 0.1, 0.1)))
    stage.box((-2, 0, 0.5), (4, 20, 1), stage.diffuse((0.1, 0.1, 0.1)))
    stage.top_camera(3)
    sharp = {"sampling__smooth_draft": False, "ao__distance": 1}
    blurred, noisy = (rendering.direct_only("DRAFT", ao__denoise=each, **sharp)[..., 0] for each in (True, False))
    assert blurred[:, :48].min() > 0.099  # the top of the step, right up to its edge
    assert blurred[:, 48:52].mean() < 0.085
    assert blurred[:, 50:60].std(axis=0).mean() < 0.5 * noisy[:, 50:60].std(axis=0).mean()


def test_draft_edges_are_twice_as_close_to_supersampled_ones(scene):
    stage.resize(160, 100)
    for index in range(7):
        color = (0.2 + 0.1 * index, 0.9 - 0.1 * index, 0.5)
        stage.plane(
            1.1,
            stage.emission(color),
            (index % 4 * 1.8 - 2.7, index // 4 * 2 - 1, 0),
            rotation_euler=(0, 0, 0.05 + 0.11 * index),
        )
    stage.ball((2.7, 1, 0), 0.7, stage.emission())
    stage.top_camera(7.5)
    reference = rendering.cycles(128)
    unfiltered = rendering.relative_error(rendering.direct_only("DRAFT", sampling__smooth_draft=False), reference)
    for method in ("MLAA", "SRAA"):
        smoothed = rendering.direct_only("DRAFT", sampling__smooth_draft=True, sampling__edge_method=method)
        assert rendering.relative_error(smoothed, reference) < 0.5 * unfiltered


def test_subpixel_edges_keep_a_fence_that_morphological_ones_break(scene):
    stage.sky((0.7, 0.8, 1))
    dark = stage.emission((0.05, 0.02, 0.01))
    for index in range(12):  # a pixel is 0.05 wide
        stage.box((0.37 * index - 2.1, 0, 0), (0.02 + 0.003 * index, 5, 0.02), dark, rotation_euler=(0, 0, 0.08))
        stage.box((0, 0.29 * index - 1.6, 0.1), (6, 0.03, 0.02), dark, rotation_euler=(0, 0, 0.2))
    stage.plane(2, stage.emission((0.8, 0.3, 0.1)), (1, 0, -1), rotation_euler=(0, 0, 0.4))
    stage.top_camera(4.8)
    reference = rendering.direct_only(sampling__render=64)
    subpixel, morphological = (rendering.direct_only("DRAFT", sampling__edge_method=each) for each in ("SRAA", "MLAA"))
    assert rendering.relative_error(subpixel, reference) < 0.5 * rendering.relative_error(morphological, reference)


@pytest.mark.parametrize("filter_size", [1.5, 4])
def test_final_has_blenders_pixel_filter(scene, filter_size):
    stage.plane(2, stage.emission(), rotation_euler=(0, 0, 0.3))
    stage.top_camera(4)
    scene.render.filter_size = scene.cycles.filter_width = filter_size
    assert np.abs(rendering.direct_only(sampling__render=64) - rendering.cycles(256)).max() < 0.08


@pytest.mark.parametrize("count", [1, 4, 16, 64])
def test_a_pixels_random_numbers_take_each_stratum_once(count):
    offsets = np.array([Sample(index, count).noise_offset for index in range(count)])
    assert np.allclose(np.sort(offsets, axis=0).T, (np.arange(count) + 0.5) / count)
