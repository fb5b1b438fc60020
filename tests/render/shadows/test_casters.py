"""What Draft's shadow maps make of glass, thin walls, a huge ground and many small things."""

import math

import numpy as np
import pytest

from penumbra.addon.render.shadows import casters
from support import rendering, rooms, stage

FRESNEL = 0.04  # head-on, at an index of 1.5


def glass(color=(1, 1, 1)):
    return stage.shader("BsdfGlass", {"Color": (*color, 1), "Roughness": 0, "IOR": 1.5})


def lit_share(**settings):
    shadowed = rendering.direct_only("DRAFT", shadows__enabled=True, **settings)
    return shadowed[..., :3] / rendering.direct_only("DRAFT", shadows__enabled=False)[..., :3]


@pytest.fixture
def sunlit_floor(scene):
    stage.plane(10)
    stage.light("SUN", 3, (0, 0, 9), angle=0)
    stage.top_camera(6)


def test_panes_and_coloured_sheets_tint_the_light(sunlit_floor):
    hidden = {"visible_camera": False}
    stage.box((-2, 0, 1), (1, 1, 0.01), glass(), **hidden)
    stage.box((0, 1, 1), (1, 1, 0.01), glass((1, 0.5, 0.2)), **hidden)
    for height, color in ((1, (0.9, 0.5, 0.1, 1)), (2, (0.5, 1, 1, 1))):
        stage.plane(1, stage.shader("BsdfTransparent", {"Color": color}), (2, 0, height), **hidden)
    stage.plane(1, glass((1, 0, 0)), (0, -1, -1), **hidden)  # under the floor
    share = lit_share()
    assert rooms.seen_at(share, (-2, 0, 0)) == pytest.approx((1 - FRESNEL) ** 2, abs=0.02)
    assert rooms.seen_at(share, (0, 1, 0)) == pytest.approx(np.square([1, 0.5, 0.2]) * (1 - FRESNEL) ** 2, abs=0.02)
    assert rooms.seen_at(share, (2, 0, 0)) == pytest.approx((0.45, 0.5, 0.1), abs=0.02)
    assert rooms.seen_at(share, (0, -1, 0)) == pytest.approx(1, abs=0.01)


def test_solid_glass_casts_a_shadow_and_a_shell_hardly_does(sunlit_floor):
    stage.ball((-1.5, 0, 2), 1, glass(), visible_camera=False)
    stage.ball((1.5, 0, 2), 1, glass(), visible_camera=False).modifiers.new("Shell", "SOLIDIFY").thickness = 0.01
    share = lit_share()
    assert 0.2 < rooms.seen_at(share, (-1.5, 0.6, 0))[0] < 0.4
    assert rooms.seen_at(share, (1.5, 0.3, 0))[0] == pytest.approx((1 - FRESNEL) ** 4, abs=0.04)


def test_a_tint_leaves_with_its_glass(sunlit_floor, live):
    pane = stage.box((0, 0, 1), (1, 1, 0.01), glass((1, 0.2, 0.2)), visible_camera=False)
    rendering.use_direct_only("DRAFT")
    tinted = rooms.seen_at(live.render(), (0, 0, 0))
    pane.location.x = 2
    assert tinted[1] < 0.1 * tinted[0] < 0.11 * rooms.seen_at(live.render(), (0, 0, 0))[1]


def test_an_iris_is_lit_through_its_cornea(sunlit_floor):
    stage.ball((0, 0, 0), 1, glass(), visible_camera=False)  # the floor cuts it in half
    assert rooms.seen_at(lit_share(), (0.5, 0, 0)) == pytest.approx(1 - FRESNEL, abs=0.02)


def test_a_bulb_shines_through_its_globe(scene):
    stage.plane(10)
    stage.light("POINT", 100, (0, 0, 2), shadow_soft_size=0.03)
    stage.ball((0, 0, 2), 0.1, glass(), visible_camera=False).modifiers.new("Shell", "SOLIDIFY").thickness = 0.003
    stage.top_camera(6)
    assert lit_share() == pytest.approx((1 - FRESNEL) ** 2, abs=0.03)


@pytest.mark.parametrize("sun", [(6, -1, 4.5), (3, -4, 2), (-1, 2, 6)])
def test_no_sun_comes_through_the_seams_of_walls_without_thickness(scene, sun):
    stage.resize(192, 108)
    stage.box((0, 0, 1.3), (5, 4, 2.6))
    stage.plane(60, at=(0, 0, -0.02))
    stage.light("SUN", math.pi, sun, angle=0.02)
    stage.camera((-2.2, -1.8, 1.4), (1, 1.2, 1.1), lens=18)
    assert (rendering.direct_only("DRAFT")[..., 0] > 0.01).sum() <= 3


@pytest.mark.parametrize("ground", [2, 20000])
def test_a_small_prop_keeps_its_shadow_on_any_ground(scene, ground):
    stage.plane(ground)
    stage.box((0, 0, 0.1), (0.05, 0.3, 0.2))
    stage.light("SUN", 3, (-1, 0, 1), angle=0)
    stage.camera((0.2, -0.9, 0.3), (0.1, 0, 0.1), lens=60, clip_start=0.01, clip_end=100000)
    image = rendering.direct_only("DRAFT")
    lit = 0.8 * 3 / math.pi * math.sqrt(0.5)
    for x, expected in ((0.05, 0), (0.2, 0), (0.25, lit), (-0.1, lit)):
        assert rooms.seen_at(image, (x, -0.05, 0))[0] == pytest.approx(expected, abs=0.02)


def test_a_wide_penumbra_has_no_grain(scene):
    stage.resize(128, 64)
    stage.plane(10)
    stage.plane(8, at=(-4, 0, 2), visible_camera=False)
    stage.light("AREA", 100, (0, 0, 6), size=2)
    stage.top_camera(1.5)
    share = lit_share()[..., 0]
    assert share[:, 60:68].mean() == pytest.approx(0.5, abs=0.06)
    assert share.std(axis=0).max() < 0.025


def test_merged_casters_cast_the_shadows_of_separate_ones(sunlit_floor, monkeypatch):
    chance = np.random.default_rng(0)
    for index in range(30):
        at, color = chance.uniform((-2.5, -1.5, 0.5), (2.5, 1.5, 2)), chance.random(3)
        stage.box(at, (0.3, 0.2, 0.1), stage.diffuse(color), rotation_euler=chance.random(3), visible_shadow=index > 5)
    merged = rendering.direct_only("DRAFT")
    monkeypatch.setattr(casters, "MIN_MERGED", 1000)
    assert np.allclose(merged, rendering.direct_only("DRAFT"), atol=1e-3)
