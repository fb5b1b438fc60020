"""The Lens family, on both devices, against closed forms and the engine's GLSL."""

import math

import numpy as np
import pytest

from penumbra.addon.render.post.dof import thin_lens
from penumbra.addon.scene.lens import Aperture
from support import rendering, stage
from support.nodes import grey, on_both, run
from support.post import post

SIZE = (160, 90)
Y, X = np.mgrid[: SIZE[1], : SIZE[0]] + 0.5


def picture():
    """Colored tiles, with two small lamps."""
    tiles = np.random.default_rng(3).uniform(0.02, 0.4, (9, 16, 3)).repeat(10, 0).repeat(10, 1)
    tiles[20:24, 40:44], tiles[60:63, 100:103] = (90, 60, 30), (20, 40, 80)
    return tiles


def lamp(brightness=20):
    return grey(0, SIZE) + brightness * ((abs(X - 80) < 1) & (abs(Y - 45) < 1))[..., None]


def width_of(spot, along=X):
    """The root of the mean squared distance from the spot's centre."""
    weights = spot[..., 0] / spot[..., 0].sum()
    return math.sqrt((weights * (along - (weights * along).sum()) ** 2).sum())


def test_bloom_adds_its_share_of_the_light_above_the_threshold(scene):
    for found in on_both("Bloom", lamp(21), Strength=0.5, Size=0.03):
        assert found["Bloom"][..., 0].sum() == pytest.approx(0.5 * 20 * 4, rel=0.05)
    assert run("Bloom", grey(0.4))["Bloom"][..., :3].max() == 0


@pytest.mark.parametrize("size", [0.01, 0.08, 0.25])
def test_bloom_equals_its_twin(scene, size):
    twin = post(picture(), bloom__size=size, bloom__strength=0.5, bloom__tint=(1, 0.8, 0.6))
    assert rendering.flip(picture(), twin) > 0.01
    for found in on_both("Bloom", picture(), Size=size, Strength=0.5, Tint=(1, 0.8, 0.6)):
        assert rendering.flip(found["Image"], twin) < 0.035


def test_a_moving_highlight_does_not_make_bloom_flicker(scene):
    totals = []
    for column in range(500, 504):
        frame = grey(0, (1300, 200))
        frame[100, column] = 50
        totals.append(run("Bloom", frame, Size=0.01)["Bloom"][..., 0].sum())
    assert np.ptp(totals) < 0.03 * np.mean(totals)


def test_lens_flare_equals_its_twin_and_has_a_ghost_opposite(scene):
    stage.camera((0, 0, 5)).data.dof.aperture_blades = 5
    twin = post(picture(), flare__strength=4, flare__streak_count=3, flare__streak_angle=0.3, aperture=Aperture(5))
    assert rendering.flip(picture(), twin) > 0.05
    for found in on_both("Lens Flare", picture(), Strength=4, Streak_Count=3, Streak_Angle=0.3):
        assert rendering.flip(found["Image"], twin) < 0.025
    ghost = run("Lens Flare", np.roll(lamp(), 40, axis=1), Ghost_Count=1, Halo=0, Streaks=0)["Flare"][..., 1]
    assert (ghost * X).sum() / ghost.sum() == pytest.approx(80 - 0.55 * 40, abs=0.5)


def test_vignette(scene):
    twin = post(picture() / 90, vignette__roundness=0.4, vignette__tint=(0.5, 0.1, 0))
    for found in on_both("Vignette", picture() / 90, Roundness=0.4, Tint=(0.5, 0.1, 0)):
        assert np.allclose(found["Image"][..., :3], twin, rtol=1 / 255)
    ramp = np.clip(np.hypot(X - 80, Y - 45) / math.hypot(80, 45) - 0.25, 0, 1)
    for found in on_both("Vignette", grey(1, SIZE)):
        assert np.allclose(found["Image"][..., 0], 1 - 0.7 * ramp**2 * (3 - 2 * ramp), atol=1e-4)


def test_aberration_draws_red_larger_and_equals_its_twin(scene):
    for found in on_both("Chromatic Aberration", np.roll(lamp(), 60, axis=1), Strength=0.03, Quality="High"):
        places = (found["Image"][..., :3] * X[..., None]).sum((0, 1)) / found["Image"][..., :3].sum((0, 1))
        assert places == pytest.approx(80 + 60 / (1 - np.array([2 / 3, 0, -2 / 3]) * 0.03), abs=0.05)
    twin = post(picture(), aberration__strength=0.02)
    for found in on_both("Chromatic Aberration", picture(), Strength=0.02):
        assert rendering.flip(found["Image"], twin) < 0.02


@pytest.mark.parametrize("size", [1, 15])
def test_grain_equals_its_twin_on_each_frame(scene, size):
    shown = np.minimum(picture(), 1)
    for frame in (1, 7):
        scene.frame_set(frame)
        twin = post(shown, grain__size=size, grain__strength=0.3, grain__seed=2, frame=frame)
        for found in on_both("Film Grain", shown, Size=size, Strength=0.3, Seed=2):
            assert np.abs(found["Image"][..., :3] - twin).max() < 2 / 255


def test_grain_has_its_strength_and_keeps_the_mean(scene):
    for found in on_both("Film Grain", grey(0.18, SIZE), Size=10, Strength=0.2):
        assert found["Image"][..., 0].mean() == pytest.approx(0.18, rel=0.01)
        assert found["Image"][..., 0].std() == pytest.approx(0.2 * 0.18, rel=0.05)


def focused_camera(f_stop):
    stage.resize(*SIZE)
    lens = stage.camera((0, 0, 5), lens=72).data
    lens.dof.focus_distance, lens.dof.aperture_fstop = 2, f_stop
    return 0.072 / (2 * f_stop)


@pytest.mark.parametrize("depth", [1.2, 6])
def test_defocus_has_the_thin_lens_size(scene, depth):
    opening = focused_camera(0.5)
    radius = opening * 2 * abs(1 / 2 - 1 / depth) * SIZE[0]
    for found in on_both("Depth of Field", {"Image": lamp(), "Depth": np.full(X.shape, depth)}, Max_Size=0.3):
        assert 2 * width_of(found["Image"]) == pytest.approx(radius, rel=0.1)
        assert found["Image"][..., 0].sum() == pytest.approx(80, rel=0.05)


def test_defocus_equals_its_twin_and_gives_sharp_things_no_halo(scene):
    opening = focused_camera(0.7)
    depth = np.where(np.hypot(X - 70, Y - 45) < 22, 2.0, np.where(X > 120, 1.2, 8.0))
    shown = np.minimum(picture(), 1)
    twin = post(shown, depth=depth, defocus=thin_lens(opening, 2, 2))
    for found in on_both("Depth of Field", {"Image": shown, "Depth": depth}):
        assert rendering.flip(found["Image"], twin) < 0.05
    subject = grey(0, SIZE) + (depth == 2)[..., None]
    assert np.abs(run("Depth of Field", {"Image": subject, "Depth": depth})["Image"][..., :3] - subject).max() < 0.02
    own = run("Depth of Field", {"Image": shown, "Depth": depth}, Own_Lens=True, Focus_Distance=8)["Radius"]
    assert own[0, 0] == 0 > own[45, 70]


def test_a_streak_is_speed_times_shutter_long_and_equals_its_twin(scene):
    scene.render.motion_blur_shutter = 0.8
    motion = np.broadcast_to((-30.0, 0, -30, 0), (*X.shape, 4))
    passes = {"Image": lamp(), "Depth": np.full(X.shape, 5.0), "Vector": motion}
    for found in on_both("Motion Blur", passes, Samples=48):
        assert width_of(found["Image"]) * math.sqrt(12) == pytest.approx(24, rel=0.1)
    shown = np.minimum(picture(), 1)
    twin = post(shown, depth=passes["Depth"], velocity=np.broadcast_to((24.0, 0, 0), (*X.shape, 3)))
    for found in on_both("Motion Blur", passes | {"Image": shown}):
        assert rendering.flip(found["Image"], twin) < 0.05
