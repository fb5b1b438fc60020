"""Both denoisers, against Cycles at many samples."""

import numpy as np
import pytest

from penumbra.addon.render.denoising import oidn
from support import rendering, rooms, stage


def chequered_room():
    floor = rooms.coloured_room()["z", -1]
    floor.data.materials[0] = surface = stage.diffuse()
    stage.connect(surface.node_tree.nodes["Diffuse BSDF"], {"Color": stage.node(surface, "TexChecker").outputs[0]})
    stage.box((0.5, 1, 0.4), (0.8, 0.8, 0.8))


def test_each_denoiser_comes_much_nearer_to_the_truth_and_keeps_the_energy(scene):
    chequered_room()
    truth = rendering.cycles(256, 8)
    noisy = rendering.penumbra(gi__denoise=False)
    for denoiser in ("OIDN", "BUILT_IN"):
        cleaned = rendering.penumbra(gi__denoise=True, gi__denoiser=denoiser)
        assert rendering.relative_error(cleaned, truth) < 0.5 * rendering.relative_error(noisy, truth)
        assert cleaned[..., :3].mean() == pytest.approx(truth[..., :3].mean(), rel=0.02)


def test_the_built_in_filter_stands_in_where_the_library_is_missing(scene, monkeypatch):
    stage.resize(32, 24)
    chequered_room()
    built_in = rendering.penumbra(gi__denoiser="BUILT_IN")
    monkeypatch.setattr(oidn, "LIBRARIES", ("no such library",))
    monkeypatch.setattr(oidn, "_device", oidn._device.__wrapped__)
    assert np.array_equal(rendering.penumbra(gi__denoiser="OIDN"), built_in)


def test_the_sky_and_emitters_stay_exact(scene):
    stage.sky((0.2, 0.3, 0.4))
    stage.plane(1, stage.emission((1, 0.5, 0.25), 2), (-1, 0, 0))
    stage.ball((1, 0, 0), 0.5, segments=16)
    stage.top_camera(4)
    image = rendering.penumbra()
    assert rooms.seen_at(image, (-1, 0, 0)) == pytest.approx((2, 1, 0.5), rel=1e-3)
    assert rooms.seen_at(image, (0, 1, 0)) == pytest.approx((0.2, 0.3, 0.4), rel=1e-3)


def test_the_outermost_pixels_of_a_grey_floor_are_as_even_as_the_rest(scene):
    stage.plane(100, stage.diffuse((0.5, 0.5, 0.5)))
    stage.light("SUN", np.pi, (0, 0, 5))
    stage.sky((0.2, 0.2, 0.2))
    stage.top_camera(4)
    assert rendering.penumbra()[..., :3] == pytest.approx(0.6, rel=0.03)


@pytest.mark.parametrize("sky", [0, 0.35, 2])
def test_the_built_in_filter_leaves_an_edge_against_the_sky_smooth(scene, sky):
    stage.plane(4)
    stage.sky((sky,) * 3)
    stage.light("POINT", 300, (3, 1, 4))
    stage.camera((5, -5, 3))
    filtered, plain = rendering.penumbra(gi__denoiser="BUILT_IN"), rendering.penumbra(gi__denoise=False)
    assert np.abs(filtered - plain).max() < 0.06 * plain[..., :3].max()  # a bare plane has next to no noise
