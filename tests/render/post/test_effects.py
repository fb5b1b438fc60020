"""The film effects on arrays, against closed forms and OpenColorIO."""

import numpy as np
import PyOpenColorIO as ocio
import pytest

from penumbra.addon import device
from penumbra.addon.device import TexturePool
from penumbra.addon.errors import PenumbraError
from penumbra.addon.render.core.graph import FrameGraph
from penumbra.addon.render.post import chain, history
from penumbra.addon.render.post.dof import thin_lens
from penumbra.addon.render.post.film import Film
from penumbra.addon.render.post.plate import FlareLight
from penumbra.addon.settings.declaration import walk
from penumbra.addon.settings.post import PostSettings
from support import rendering
from support.post import decode, encode, ocio_apply, picture, post, settings

RANDOM = np.random.default_rng(1)
COLORS = RANDOM.random((32, 32, 3))
LIGHT = RANDOM.random((32, 32, 3)) ** 3 * 2 ** RANDOM.uniform(-6, 5, (32, 32, 1))
LUMINANCE = np.array([0.2126, 0.7152, 0.0722])


def flat(value, size=(128, 96)):
    return np.full((*size[::-1], 3), value, float)


def spot(x, y, value=50.0, size=(128, 96)):
    image = flat(0, size)
    image[y, x] = value
    return image


def test_default_settings_cost_nothing():
    source = picture(COLORS)
    graph = FrameGraph(TexturePool())
    before = device.counters.copy()
    result = chain.add(graph, source, settings())
    graph.execute([result])
    assert result is source.color
    assert device.counters == before


def test_manual_exposure_doubles_with_each_stop():
    assert post(LIGHT, exposure__mode="MANUAL", exposure__stops=1.5) == pytest.approx(LIGHT * 2**1.5, rel=1e-5)


@pytest.mark.parametrize("level", [0.001, 0.37, 90])
def test_the_meter_finds_middle_grey_despite_a_lamp_and_a_black_world(level):
    image = flat(level)
    image[:, :40] = 0
    image[10:18, 100:108] = level * 500
    assert post(image, exposure__enabled=True)[60, 80, 0] == pytest.approx(0.18, rel=0.01)


def test_the_meter_takes_the_geometric_mean_within_its_limits():
    image = np.hstack([flat(0.5), flat(8)])
    whole = {"exposure__ignore_dark": 0, "exposure__ignore_bright": 0}
    assert post(image, **whole)[0, 0, 0] == pytest.approx(0.5 * 0.18 / 2, rel=0.03)
    assert post(image, **whole, exposure__min_stops=-1, exposure__stops=3)[0, 0, 0] == pytest.approx(2)
    assert post(flat(0), exposure__enabled=True).max() == 0


def test_a_viewport_adapts_by_the_clock_and_comes_to_rest():
    live, pool, values = history.LiveHistory(), TexturePool(), settings(exposure__adaptation_time=0.4)

    def stops(level, time, has_changed=False):
        seen = picture(flat(level))
        return np.log2(live.update(pool, seen, values, time, has_changed).gain.read()[0, 0, 0])

    assert stops(0.18, 0, True) == pytest.approx(0, abs=0.01)
    assert live.is_settled
    first = stops(0.18 * 16, 100, True)
    assert -0.5 < first < 0
    assert stops(0.18 * 16, 100.4) + 4 == pytest.approx((first + 4) / np.e, abs=0.02)
    assert not live.is_settled
    assert stops(0.18 * 16, 102.1) == pytest.approx(-4, abs=0.01)
    assert live.is_settled


def test_the_window_is_bounded_and_shared_between_frames():
    values = settings(exposure__adaptation_time=30, trails__duration=0.25)
    first, second = (history.window(frame, 24, values) for frame in (1000, 1001))
    assert first[-7:] == list(range(994, 1001))
    assert len(first) <= history.MAX_METERED_FRAMES + 7
    assert set(second) - set(first) == {1001}


def hable(x):
    return (x * (0.15 * x + 0.1 * 0.5) + 0.2 * 0.02) / (x * (0.15 * x + 0.5) + 0.2 * 0.3) - 0.02 / 0.3


@pytest.mark.parametrize(
    ("curve", "formula"),
    [
        ("STANDARD", lambda x: x),
        ("REINHARD", lambda x: x * (1 + x / 36) / (1 + x)),
        ("HABLE", lambda x: hable(2 * x) / hable(12)),
        ("GAMMA", lambda x: decode(x ** (1 / 2.2))),
    ],
)
def test_a_tone_curve_follows_its_formula(curve, formula):
    result = post(LIGHT, tone__curve=curve, tone__white=6, tone__exposure=-1)
    assert result == pytest.approx(formula(LIGHT / 2).clip(0, 1), abs=1e-4)


@pytest.mark.parametrize(
    ("curve", "look", "view", "blender_look", "worst"),
    [
        ("AGX", "NONE", "AgX", "", 0.1),
        ("PBR_NEUTRAL", "NONE", "Khronos PBR Neutral", "", 0.1),
        ("FILMIC", "HIGH_CONTRAST", "Filmic", "High Contrast", 1),
        ("AGX", "PUNCHY", "AgX", "AgX - Punchy", 1),
        ("AGX", "VERY_HIGH_CONTRAST", "AgX", "AgX - Very High Contrast", 2),
        ("ACES_1_3", "NONE", "ACES 1.3", "", 4),
        ("ACES_2_0", "NONE", "ACES 2.0", "", 4),
    ],
)
def test_blenders_views_match_opencolorio(curve, look, view, blender_look, worst):
    looks = [ocio.LookTransform("scene_linear", "scene_linear", blender_look)] if blender_look else []
    expected = ocio_apply(LIGHT, *looks, ocio.DisplayViewTransform("scene_linear", "sRGB", view)).clip(0, 1)
    error = np.abs(encode(post(LIGHT, tone__curve=curve, tone__look=look)) - expected) * 255
    assert error.max() < worst
    assert error.mean() < 0.1


def test_a_look_of_another_view_is_refused():
    with pytest.raises(PenumbraError, match="Punchy needs the AgX"):
        post(LIGHT, tone__curve="FILMIC", tone__look="PUNCHY")


def test_another_working_space_gives_the_same_picture():
    to_aces = ocio.ColorSpaceTransform("Linear Rec.709", "ACEScg")
    result = post(ocio_apply(LIGHT, to_aces), working_space="ACEScg", tone__curve="AGX")
    assert result == pytest.approx(ocio_apply(post(LIGHT, tone__curve="AGX"), to_aces), abs=1e-3)


def test_curves_see_through_premultiplied_alpha():
    alpha = np.linspace(0, 1, 32)[None, :, None].repeat(32, 0)
    look = {"tone__curve": "REINHARD", "grade__lift": (1.2, 1.1, 1.0)}
    result = post(np.dstack([LIGHT * alpha, alpha]), is_transparent=True, **look)
    assert result == pytest.approx(np.dstack([post(LIGHT, **look) * alpha, alpha]), abs=1e-4)


def test_corrections_follow_their_formulas():
    def graded(**values):
        return encode(post(decode(COLORS), **{f"grade__{name}": value for name, value in values.items()}))

    lift, gamma, gain = (1.1, 1.0, 1.05), (0.8, 1.0, 1.3), (1.2, 0.9, 1.0)
    expected = (((COLORS - 1) * (2 - np.array(lift)) + 1) * gain) ** (1 / np.array(gamma))
    assert graded(lift=lift, gamma=gamma, gain=gain) == pytest.approx(expected, abs=1e-4)
    assert graded(contrast=1.5) == pytest.approx(np.maximum(1.5 * COLORS - 0.5 * encode(0.18), 0), abs=1e-4)
    assert graded(saturation=0) == pytest.approx((COLORS @ LUMINANCE)[..., None].repeat(3, 2), abs=1e-4)


def test_white_balance_makes_tungsten_look_as_daylight_does():
    def black_body(x, y):
        xyz = np.array([[[x / y, 1, (1 - x - y) / y]]]) / 4
        return ocio_apply(xyz, ocio.ColorSpaceTransform("Linear CIE-XYZ D65", "Linear Rec.709"))

    illuminant_a, at_6500_kelvin = black_body(0.44757, 0.40745), black_body(0.31352, 0.32363)
    assert post(illuminant_a, grade__temperature=2856) == pytest.approx(at_6500_kelvin, rel=0.01)
    red, green, blue = post(flat(0.5, (1, 1)), grade__tint=50)[0, 0]
    assert green < 0.5 < min(red, blue)


def test_split_toning_tints_the_two_ends_and_keeps_luminance():
    greys = np.array([[[0.002] * 3, [0.99] * 3]])
    dark, bright = post(greys, grade__shadows=(0.2, 0.5, 1), grade__highlights=(1, 0.6, 0.3))[0]
    assert dark / dark.max() == pytest.approx((0.2, 0.5, 1), abs=0.01)
    assert bright / bright.max() == pytest.approx((1, 0.6, 0.3), abs=0.01)
    assert np.array([dark, bright]) @ LUMINANCE == pytest.approx([0.002, 0.99], rel=1e-3)


def test_the_vignette_follows_its_formula_in_a_border_too():
    y, x = np.mgrid[:96, :128] + 0.5
    t = ((np.hypot(x - 64, y - 48) / 80 - 0.25) / 1.0).clip(0, 1)
    whole = post(flat(1), vignette__enabled=True)
    assert whole[..., 0] == pytest.approx(1 - 0.7 * t * t * (3 - 2 * t), abs=1e-4)
    border = post(flat(1, (30, 20)), vignette__enabled=True, film=Film((30, 20), (-90, -10, 128, 96)))
    assert border == pytest.approx(whole[66:86, 90:120], abs=1e-5)


def test_aberration_moves_red_outward_and_blue_inward():
    result = post(spot(228, 4, size=(256, 9)), aberration__strength=0.03).sum(0)
    assert np.arange(256) @ result / result.sum(0) == pytest.approx([230, 228, 226], abs=0.15)


def test_grain_keeps_the_mean_follows_brightness_and_changes_with_the_frame():
    levels = np.array([0.0, 0.02, 0.18, 2.0])
    image = np.vstack([flat(level, (512, 96)) for level in levels])
    first, again, second = (post(image, grain__size=2.5, frame=frame) for frame in (1, 1, 2))
    bands = first.reshape(4, -1)
    assert bands.mean(1) == pytest.approx(levels, rel=0.004)
    assert bands.std(1) == pytest.approx(levels * 0.12 * np.sqrt(0.36 / (0.18 + levels)), rel=0.03)
    assert np.array_equal(first, again)
    assert abs(np.corrcoef((first - image).ravel(), (second - image).ravel())[0, 1]) < 0.02


def test_grain_at_half_size_is_as_strong_as_the_full_image_scaled_down():
    full, half = (post(flat(0.18, size), grain__enabled=True) for size in ((1000, 64), (500, 32)))
    assert half.std() == pytest.approx(full.reshape(32, 2, 500, 2, 3).mean((1, 3)).std(), rel=0.05)


@pytest.mark.parametrize(("level", "bright"), [(0.4, 0), (1, 0.125), (1.25, 0.28125), (3, 2), (500, 100)])
def test_bloom_adds_what_is_above_its_soft_threshold(level, bright):
    assert post(flat(level), bloom__strength=0.5) - level == pytest.approx(flat(0.5 * bright), rel=0.01, abs=1e-5)


def test_bloom_of_one_moving_pixel_is_steady_and_wide():
    glows = []
    for step in range(6):
        image = spot(300 + step, 200 + step // 2, 51, (700, 400))
        glows.append(np.roll(post(image, bloom__strength=1) - image, (-(step // 2), -step), (0, 1))[..., 0])
    glows = np.array(glows)
    assert glows.sum((1, 2)) == pytest.approx(50, rel=0.02)
    for reach in (5, 10, 40):
        assert np.ptp(glows[:, 200, 300 + reach]) < 0.06 * glows[0, 200, 300 + reach]
    assert glows[0, 200, 310] / glows[0, 200, 340] == pytest.approx(16, rel=0.3)  # the inverse square


def test_ghosts_lie_on_the_line_through_the_centre():
    result = post(spot(slice(94, 98), slice(30, 34)), flare__halo=0, flare__streaks=0).sum(2)
    result[30:34, 94:98] = 0
    y, x = np.nonzero(result > 0.02 * result.max())
    x, y = x - 63.5, y - 47.5
    widest_ghost = 1.7 * (0.03 * 128 + 3)  # its scale, times the aperture and the spot
    assert np.abs(x + 2 * y).max() / 5**0.5 < widest_ghost
    assert x.min() < -30
    assert x.max() > 15


def test_the_halo_is_a_ring_and_streaks_turn():
    image = spot(slice(63, 65), slice(47, 49))
    ring = (post(image, flare__ghosts=0, flare__streaks=0, flare__halo_radius=0.3) - image)[..., 1]
    y, x = np.mgrid[:96, :128]
    assert np.average(np.hypot(x - 63.5, y - 47.5), weights=ring) == pytest.approx(0.3 * 128, abs=1)
    line = post(image, flare__ghosts=0, flare__halo=0, flare__streak_count=1, flare__streak_angle=np.pi / 4) - image
    assert line[42, 69, 0] > 1e-4 > 1e-7 > line[53, 69, 0]


def test_a_lights_flare_fades_as_it_is_hidden():
    light = FlareLight(place=(0.25, 0.0), radius=0.05, depth=10.0, light=(1.0, 1.0, 1.0))

    def flare(wall_from):
        depth = np.where(np.arange(128) >= wall_from, 5.0, 20.0)[None].repeat(96, 0)
        return post(flat(0), depth=depth, lights=[light], flare__enabled=True).sum()

    assert flare(0) == 0
    assert flare(96) / flare(128) == pytest.approx(0.55, abs=0.12)


def test_half_and_full_resolution_look_alike():
    full = np.kron(RANDOM.random((12, 16, 3)) * 0.3, np.ones((32, 32, 1)))
    full[100:108, 350:358] = 80
    look = {f"{name}__enabled": True for name in ("exposure", "bloom", "flare", "vignette", "aberration", "grain")}

    def halved(image):
        return image.reshape(192, 2, 256, 2, 3).mean((1, 3))

    small, large = post(halved(full), **look), halved(post(full, **look))
    assert rendering.flip(small, large) < 0.03
    assert rendering.flip(small, halved(full)) > 0.1


@pytest.mark.parametrize("seed", range(4))
def test_extreme_settings_on_odd_images_stay_finite(seed):
    """Each number is at one end of its range, or at its default."""
    random = np.random.default_rng(seed)
    values = {
        path.replace(".", "__"): type(setting.default)(random.choice([*setting.range, setting.default]))
        for path, setting in walk(PostSettings)
        if setting.kind in ("number", "integer")
    }
    shape = [(1, 1), (3, 90), (61, 2), (17, 23)][seed % 4]
    light = random.choice([0, -1, 1e-9, 0.5, 3e4, 1e30], (*shape, 3))
    blurs = {"depth": random.choice([0, 1, 1e10], shape), "velocity": light, "defocus": thin_lens(0.5, 1, 1)}
    assert np.isfinite(post(light, tone__curve="HABLE", **blurs, **values)).all()
