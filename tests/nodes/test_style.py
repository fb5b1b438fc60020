"""The Style family, on both devices, against closed forms."""

import math

import numpy as np
import pytest

from support import stage
from support.nodes import cycles_passes, grey, on_both, run

SIDE = 108  # a tenth of the height that sizes are given for


def disc_passes(radius=30):
    y, x = np.mgrid[:SIDE, :SIDE] - (SIDE - 1) / 2
    inside = np.hypot(x, y) < radius
    normal = np.broadcast_to((0.0, 0.0, 1.0), (SIDE, SIDE, 3))
    return {"Image": grey(1, (SIDE, SIDE)), "Depth": np.where(inside, 4.0, 8.0), "Normal": normal}, np.arctan2(y, x)


@pytest.mark.parametrize("pixels", [0.6, 3, 12])
def test_an_outline_is_as_wide_as_asked_in_every_direction(scene, pixels):
    passes, angle = disc_passes()
    sector = ((angle + math.pi) / math.tau * 12).astype(int) % 12
    for found in on_both("Outline", passes, Width=pixels * 10, Color=(1, 0, 0)):
        widths = np.bincount(sector.ravel(), found["Lines"].ravel()) / (math.tau * 30 / 12)
        assert np.abs(widths - pixels).max() < min(0.5, pixels / 4)
        assert np.allclose(found["Image"][..., 1], 1 - found["Lines"], atol=1e-4)


@pytest.mark.parametrize("lens", [{}, {"type": "ORTHO", "ortho_scale": 2}])
def test_a_floor_to_the_horizon_gets_no_ink(scene, lens):
    stage.plane(1e4)
    stage.camera((0, -10, 4), (0, 0, 3.6), clip_end=150, **lens)
    passes = cycles_passes()
    assert (passes["Depth"] < 1e9).mean() > 0.3
    assert run("Outline", passes, Width=50, Crease_Width=50)["Lines"].max() == 0


def test_creases_and_borders_have_lines_of_their_own(scene):
    passes, _ = disc_passes(0)
    passes["Normal"] = np.where(np.arange(SIDE)[None, :, None] < 30, (0.6, 0, 0.8), passes["Normal"])
    passes["Object Index"] = np.tile(np.arange(SIDE) >= 80, (SIDE, 1)) * 7.0
    for found in on_both("Outline", passes, Width=60, Crease_Width=40):
        row = found["Lines"][50]
        assert (row[:55].sum(), row[55:].sum()) == pytest.approx((4, 6), abs=0.25)
    assert run("Outline", passes, Creases=False, Borders=False)["Lines"].max() == 0
    assert run("Outline", passes, Crease_Angle=math.radians(40), Borders=False)["Lines"].max() == 0


def lit_ball():
    stage.resize(SIDE, SIDE)
    stage.ball(surface=stage.diffuse((0.8, 0.4, 0.2)))
    stage.top_camera(2.2)
    stage.light("SUN", math.pi, (0, 0, 5), angle=0)
    return cycles_passes("Diffuse Color", "Diffuse Direct")


def test_cel_shade_has_its_bands_at_the_computed_angles(scene):
    passes = lit_ball()
    cosine = passes["Normal"][..., 2]
    edges = (0.4, 0.6, 0.8)
    level = sum(cosine > edge for edge in edges) / 3
    is_clear = np.all([np.abs(cosine - edge) > 0.06 for edge in edges], axis=0) & (cosine > 0.2)
    expected = (0.8, 0.4, 0.2) * (0.25 + 0.75 * level[..., None])
    values = {
        "Bands": 4,
        "Threshold": 0.4,
        "Softness": 0,
        "Full_Light": 1,
        "Denoise": False,
        "Shadow_Color": (0.25, 0.25, 0.25),
    }
    without_light = {name: each for name, each in passes.items() if name != "Diffuse Direct"}
    for found in (*on_both("Cel Shade", passes, **values), run("Cel Shade", without_light, **values)):
        assert np.abs(found["Image"][..., :3] - expected)[is_clear].max() < 2 / 255


def test_a_rim_starts_at_its_size_and_keeps_to_its_side(scene):
    passes = lit_ball()
    facing = passes["Normal"][..., 2]
    for found in on_both("Rim Light", passes, Size=0.6, Softness=0, Spread=math.tau):
        assert found["Rim"].sum() == pytest.approx(((facing > 0) & (facing < 0.6)).sum(), rel=0.03)
        assert found["Rim"][facing > 0.65].max() == 0
    rim = run("Rim Light", passes, Angle=0)["Rim"]
    assert rim[:, : SIDE // 2].max() == 0 < rim[SIDE // 2, -8]


def test_a_floor_gets_a_rim_only_on_request(scene):
    stage.plane(1e3)
    stage.camera((0, -10, 3), lens=100)
    passes = cycles_passes()
    assert run("Rim Light", passes)["Rim"].max() == 0
    assert run("Rim Light", passes, Flat_Surfaces=True, Angle=math.pi / 2, Softness=0.1)["Rim"].min() > 0.9


DARKNESS = np.array([0, 0.15, 0.4, 0.7, 0.9, 1])


def ink_by_tone(name, **values):
    """For each device, the mean ink on a strip of each darkness."""
    strips = np.repeat((1 - DARKNESS) ** 2.2, 120)[None, :, None] * np.ones((SIDE, 1, 3))
    results = on_both(name, strips, White_Level=1, Spacing=80, Ink_Color=(0, 0, 0), Paper_Color=(1, 1, 1), **values)
    return [1 - found["Image"][..., :3].reshape(SIDE, len(DARKNESS), -1, 3).mean((0, 2, 3)) for found in results]


def test_hatching_adds_a_layer_of_strokes_for_each_step_of_tone(scene):
    widths = np.clip(DARKNESS[:, None] * 3 - np.arange(3), 0, 1) * 0.45
    for ink in ink_by_tone("Hatching"):
        assert ink == pytest.approx(1 - (1 - widths).prod(axis=1), abs=0.02)


@pytest.mark.parametrize("inks", ["Single", "Color"])
def test_halftone_covers_as_much_as_the_tone_is_dark(scene, inks):
    for ink in ink_by_tone("Halftone", Inks=inks):
        assert ink == pytest.approx(DARKNESS, abs=0.025)


def test_stipple_covers_as_much_as_the_tone_is_dark(scene):
    on_cpu, on_gpu = ink_by_tone("Stipple")
    assert on_cpu == pytest.approx(DARKNESS, abs=0.06)
    assert on_gpu == pytest.approx(on_cpu, abs=1e-3)


def test_marks_follow_the_coordinates_that_are_linked(scene):
    picture = grey(0.15, (SIDE, SIDE))
    y, x = (np.mgrid[:SIDE, :SIDE] + 0.5) / SIDE
    on_screen = run("Halftone", picture, Spacing=80)["Ink"]
    mirrored = run("Halftone", picture, Spacing=80, Coordinates=np.dstack([1 - x, 1 - y, x * 0]))["Ink"]
    assert np.abs(mirrored - on_screen[:, ::-1]).max() < 0.01
