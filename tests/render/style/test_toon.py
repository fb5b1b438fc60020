"""Cel shading, against angles and areas that can be worked out by hand."""

import math

import bpy
import numpy as np
import pytest

from penumbra.addon.ui.responses import new_response
from support import rendering, stage

SIDE = 128
Y, X = (np.mgrid[:SIDE, :SIDE] + 0.5 - SIDE / 2) / 60
Y = -Y
INSIDE = np.hypot(X, Y) < 0.97
NORMAL = np.dstack([X, Y, np.sqrt(np.maximum(1 - X * X - Y * Y, 0))])
TO_SUN = np.array([0.6, 0.0, 0.8])
COSINE = NORMAL @ TO_SUN


@pytest.fixture
def toon(scene):
    """Seen from above at 60 pixels a metre, under a sun in which white is 1."""
    stage.resize(SIDE, SIDE)
    stage.top_camera(SIDE / 60)
    stage.light("SUN", math.pi, TO_SUN)
    rendering.use_direct_only("DRAFT", toon__enabled=True, sampling__smooth_draft=False)
    return stage.assign(scene.penumbra.toon, softness=0, shadow_color=(0.2, 0.2, 0.2))


def white():
    return stage.diffuse((1, 1, 1))


def ball(surface=None, **values):
    return stage.ball(surface=surface or white(), segments=128, **values)


@pytest.mark.parametrize(("bands", "threshold"), [(2, 0.5), (3, 0.25), (6, 0.1)])
def test_a_sphere_shows_exactly_its_bands_at_their_angles(toon, bands, threshold):
    ball()
    stage.assign(toon, bands=bands, threshold=threshold)
    image = rendering.render()[..., 0]
    edges = threshold + (1 - threshold) * np.arange(bands - 1) / (bands - 1)
    expected = 0.2 + 0.8 * np.searchsorted(edges, COSINE) / (bands - 1)
    degrees_from_an_edge = np.degrees(np.abs(np.arccos(COSINE.clip(-1, 1))[..., None] - np.arccos(edges)).min(axis=-1))
    assert np.abs(image - expected)[INSIDE & (degrees_from_an_edge > 0.25)].max() < 2e-3
    values, counts = np.unique(image[INSIDE].round(2), return_counts=True)
    assert len(values[counts > 2]) == bands


def test_a_glossy_material_is_filled_flat_under_any_strength_of_light(toon):
    ball(stage.principled((0.6, 0.3, 0.1), 0.9))
    stage.assign(toon, bands=2, follow_light=0, shadow_color=(0.1, 0.2, 0.5), light_color=(1, 0.9, 0.8))
    bpy.data.lights["Sun"].energy = 40
    image = rendering.render()[..., :3]
    assert np.abs(image[INSIDE & (COSINE > 0.27)] - (0.6, 0.27, 0.08)).max() < 0.01
    assert np.abs(image[INSIDE & (COSINE < 0.23)] - (0.06, 0.06, 0.05)).max() < 0.01
    stage.assign(toon, base_color=(0, 1, 0), base_mix=1, light_tint=1)
    bpy.data.lights["Sun"].color = (1, 0.5, 1)
    hue = 0.5 / (0.2126 + 0.5 * 0.7152 + 0.0722)
    assert rendering.render()[64, 90, :3] == pytest.approx((0, 0.9 * hue, 0), abs=0.01)


def test_a_ramp_and_a_curve_shape_the_light(toon):
    ball()
    stops = [[0, 0, 0, 1], [0.3, 1, 0, 0], [0.7, 0, 1, 0]]
    toon.response = new_response({"interpolation": "CONSTANT", "ramp": stops, "curve": [[0, 1], [1, 0]]})
    toon.shape = "RAMP"
    image = rendering.render()[..., :3]
    for (low, *color), high in zip(stops, (0.3, 0.7, 1), strict=True):
        assert np.abs(image[INSIDE & (low + 0.01 < COSINE) & (high - 0.01 > COSINE)] - color).max() < 0.01
    toon.shape = "CURVE"
    assert np.abs(rendering.render()[..., 0] - (1 - 0.8 * COSINE.clip(0, 1)))[INSIDE].max() < 0.01


def test_toon_and_realistic_materials_share_a_picture(toon):
    left, right = ball(radius=0.4, at=(-0.5, 0.5, 0)), ball(radius=0.4, at=(0.5, -0.5, 0))
    toon.enabled = False
    realistic = rendering.render()
    own = stage.assign(left.active_material.penumbra.toon, mode="TOON").look
    stage.assign(own, enabled=True, bands=2, softness=0, shadow_color=(1, 0, 0), light_color=(0, 0, 1))
    mixed = rendering.render()
    assert np.array_equal(mixed[:, 64:], realistic[:, 64:])
    assert {tuple(each) for each in mixed[:, :64, :3].round(2).reshape(-1, 3).tolist()} == {
        (0, 0, 0),
        (1, 0, 0),
        (0, 0, 1),
    }
    toon.enabled, right.active_material.penumbra.toon.mode = True, "REALISTIC"
    assert np.array_equal(rendering.render(), mixed)


def test_a_cast_shadow_has_one_clean_edge(toon):
    stage.plane(4, white())
    ball(radius=0.5, at=TO_SUN * 2, visible_camera=False)
    bpy.data.lights["Sun"].angle = math.radians(20)
    image = rendering.render()[..., 0]
    outside = np.hypot(X * 0.8, Y) - 0.5  # of the ellipse that the ball throws
    assert np.abs(image - np.where(outside > 0, 1, 0.2))[np.abs(outside) > 1 / 60].max() < 2e-3
    toon.cast_shadows = 0
    assert rendering.render()[..., 0].min() > 0.99


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_occlusion_darkens_and_ambient_light_tints_without_speckle(toon, quality):
    stage.sky((0.3, 0.1, 0.1))
    stage.plane(4, white())
    stage.box((-1, 0, 0), (1, 4, 1), white())
    stage.assign(toon, bands=2, threshold=0.6, occlusion=1, bounce_tint=1, follow_light=0)
    image = rendering.direct_only(quality, sampling__render=4, ao__distance=0.8)[8:-8, 36:]
    is_lit = image[..., 1] > 0.5
    assert not is_lit[:, 0].any()
    assert is_lit[:, -1].all()
    assert (np.diff(is_lit, axis=1).sum(axis=1) == 1).all()  # one edge in each row
    assert np.ptp(is_lit.sum(axis=1)) <= 3
    assert image[:, 0, 0] / image[:, 0, 1] == pytest.approx(3, abs=0.1)


def test_a_highlight_is_crisp_and_takes_its_shape(toon):
    ball(stage.principled((0, 0, 0), 0.4))
    bpy.data.objects["Sun"].rotation_euler = (0, 0, 0)
    stage.assign(toon.highlight, color=(1, 0, 0), threshold=2)

    def spot(**shape):
        stage.assign(toon.highlight, **shape)
        red = rendering.render()[..., 0]
        assert set(np.unique(red.round(2))) == {0, 1}
        return red.sum(), red.sum(axis=1).max(), red.sum(axis=0).max()

    area, width, height = spot()
    # pi D / 4 = 2, for GGX with an alpha of 0.16
    sine = math.sqrt((0.16 / math.sqrt(8) - 0.16**2) / (1 - 0.16**2))
    assert (width, height) == pytest.approx((120 * sine, 120 * sine), abs=1.5)
    assert spot(squareness=1)[0] / area == pytest.approx(3.91 / math.pi, abs=0.08)
    _, width, height = spot(squareness=0, stretch=3, angle=math.pi / 2)
    assert height / width == pytest.approx(3, abs=0.4)


def test_a_half_transparent_surface_is_cel_shaded_too(toon):
    stage.plane(4, stage.principled((1, 1, 1), Alpha=0.4, Specular_IOR_Level=0))
    stage.assign(toon, bands=2, light_color=(0, 1, 0), use_paper=True, paper_color=(1, 0, 0))
    assert rendering.render()[64, 64] == pytest.approx((0.6, 0.4, 0, 1), abs=0.01)


def test_a_scene_without_lamps_still_has_bands(toon):
    ball()
    stage.sky((0.5, 0.5, 0.5))
    bpy.data.objects.remove(bpy.data.objects["Sun"])
    stage.camera((0, -10, 0), type="ORTHO", ortho_scale=SIDE / 60)
    image = rendering.render()[..., 0]
    assert image[[10, 64, 118], 64] == pytest.approx((0.5, 0.3, 0.1), abs=0.01)


@pytest.mark.parametrize("mapping", ["OBJECT", "UV"])
def test_marks_on_a_surface_follow_tone_and_move_with_it(toon, mapping):
    floor = stage.plane(3, white())
    stage.assign(toon, bands=2, threshold=0.1)
    stage.assign(toon.pattern, enabled=True, kind="HALFTONE", mapping=mapping, spacing=80, white=4, density=1)
    toon.pattern.color = (0, 0, 0)
    before = rendering.render()[..., 0]
    assert 1 - before.mean() == pytest.approx(1 - (0.8 / 4) ** (1 / 2.2), abs=0.03)
    floor.location.x = 5 / 60
    after = rendering.render()[..., 0]
    assert np.abs(after[:, 5:] - before[:, :-5]).max() < 0.02 < np.abs(after - before).mean()


def test_an_own_look_starts_as_the_scenes_and_then_stays(toon, tmp_path):
    look, other = ball().active_material.penumbra.toon.look, white().penumbra.toon.look
    bpy.ops.penumbra.apply_preset(name="Anime")
    before = rendering.render()
    look.enabled = True
    assert np.array_equal(rendering.render(), before)
    other.cast_shadows = 0  # before it is ticked
    assert (other.cast_shadows, other.rim.enabled, other.bands) == (0, True, 2)
    bpy.ops.penumbra.apply_preset(name="Ink Sketch")
    look.enabled = False
    look.enabled = True
    assert (look.rim.enabled, look.base_mix) == (True, 0)


def test_an_own_look_from_an_earlier_file_keeps_its_defaults(toon):
    look = white().penumbra.toon.look
    stage.assign(look, enabled=True, bands=5)
    look.property_unset("shadow_color")  # as it was before looks were copied
    stage.assign(look, enabled=False), stage.assign(look, enabled=True, threshold=0.5)
    assert tuple(look.shadow_color) == pytest.approx((0.22, 0.22, 0.36))


def test_anime_puts_no_grey_on_black_or_on_a_color(toon):
    paint = stage.principled((0, 0, 0), 0.5)
    ball(paint)
    bpy.ops.penumbra.apply_preset(name="Anime")
    bpy.context.scene.penumbra.lines.enabled = False
    assert rendering.render()[..., :3].max() < 1e-3
    stage.connect(paint.node_tree.nodes["Principled BSDF"], {"Base Color": (0, 0, 0.5), "Roughness": 0.5})
    image = rendering.render()
    assert image[..., 2].max() > 0.7
    assert image[..., :2].max() < 0.005


def test_metal_mirrors_the_world_in_flat_tones_and_a_matte_surface_does_not(toon):
    paint = stage.principled((0.8, 0.4, 0.1), 0.1, Metallic=1)
    ball(paint)
    stage.sky((0.2, 0.2, 0.2))
    stage.camera((0, -10, 0), type="ORTHO", ortho_scale=SIDE / 60)
    stage.assign(toon, shadow_color=(1, 1, 1), follow_light=0, light_tint=0).highlight.enabled = False
    plain = rendering.render()
    stage.assign(toon.reflection, enabled=True, bands=4, horizon=1)
    ratios = (rendering.render()[INSIDE, :3] / plain[INSIDE, :3]).round(2)
    assert np.ptp(ratios, axis=1).max() <= 0.011  # the metal keeps its hue
    tones = (ratios[:, 0] - 0.15) / 1.25
    assert np.abs(tones * 3 - np.rint(tones * 3)).max() < 0.03
    assert np.abs(tones[Y[INSIDE] > 0.02] - 2 / 3).max() < 0.01
    assert tones[(Y[INSIDE] < -0.02) & (Y[INSIDE] > -0.06)].max() < 0.01
    stage.connect(paint.node_tree.nodes["Principled BSDF"], {"Roughness": 0.6})
    matte, toon.reflection.enabled = rendering.render(), False
    assert np.abs(rendering.render() - matte).max() < 1e-3


def test_exact_shadows_act_on_toon_surfaces(toon):
    """A wire that no shadow map resolves."""
    stage.plane(400, white())
    stage.box(TO_SUN * 2, (0.05, 400, 0.001), visible_camera=False)
    bpy.data.objects["Sun"].data.angle = math.radians(20)
    image = rendering.direct_only("FINAL", sampling__render=4, rays__shadows=True)[..., 0]
    assert (1 - image).sum(axis=1) / 0.8 == pytest.approx(np.full(SIDE, 3), abs=0.3)
