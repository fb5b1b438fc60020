"""Final's traced light against closed forms and Cycles."""

import numpy as np
import pytest

from penumbra.addon.render.bvh import triangles
from penumbra.addon.render.path_tracing import openings
from support import rendering, rooms, stage
from support.rooms import seen_at


def final(**settings):
    return rendering.penumbra(**settings)[..., :3]


def error_against_cycles(samples=128, block=8, **settings):
    ours, truth = final(**settings), rendering.cycles(samples, 8)
    return rendering.relative_error(rendering.blocks(ours, block), rendering.blocks(truth, block))


def added(*shaders):
    def build(material):
        parts = {index: stage.node(material, *each).outputs[0] for index, each in enumerate(shaders)}
        return stage.node(material, "AddShader", parts).outputs[0]

    return stage.material(build)


def sheet_room(surface=None):
    """Walls of no thickness."""
    walls = stage.box((0, 0, 1.25), (4, 4, 2.5), surface or stage.diffuse(rooms.WHITE))
    stage.camera((0, -1.9, 1.25), (0, 2, 1.25), lens=16)
    return walls


@pytest.mark.parametrize(("bounces", "size"), [(1, (32, 24)), (8, (32, 24)), (8, (160, 96))])
def test_a_furnace_sums_its_bounces_with_and_without_the_radiance_cache(scene, bounces, size):
    albedo = np.array([0.25, 0.5, 0.75])
    stage.resize(*size)
    surface = added(("BsdfDiffuse", {"Color": albedo}), ("Emission",))
    sheet_room(surface)
    stage.box((0.3, 0.8, 1), surface=surface)
    expected = sum(albedo**n for n in range(bounces + 2))
    assert final(gi__bounces=bounces, gi__denoise=False).mean(axis=(0, 1)) == pytest.approx(expected, rel=0.015)


def test_glossy_walls_bounce_as_in_cycles(scene):
    stage.resize(48, 32)
    sheet_room(stage.principled((0.7, 0.5, 0.3), 0.32))
    stage.light("POINT", 60, (0, 0, 1.6), shadow_soft_size=0.1)
    assert final(gi__denoise=False).mean() == pytest.approx(rendering.cycles(64, 8)[..., :3].mean(), rel=0.015)


@pytest.mark.sweep
def test_more_samples_give_a_truer_picture(scene):
    stage.resize(48, 32)
    rooms.coloured_room()
    truth = rendering.cycles(1024, 8)
    few, many = (rendering.relative_error(final(sampling__render=n, gi__denoise=False), truth) for n in (4, 64))
    assert many < 0.35 * few


def test_walls_of_no_thickness_keep_the_sun_and_the_sky_out(scene):
    sheet_room()
    stage.sky((2, 2, 2))
    stage.light("SUN", 10, (3, -1, 2), angle=0.02)
    assert final(gi__denoise=False).max() == 0


def test_a_small_thing_keeps_its_shadow_on_a_vast_ground(scene):
    stage.plane(20_000, stage.diffuse((0.5, 0.5, 0.5)))
    stage.box((0, 0, 0.1), (0.1, 0.1, 0.2), stage.diffuse((0, 0, 0)))
    stage.light("SUN", np.pi, (-1, 0, 1), angle=0.01)
    stage.camera((0.1, -0.8, 0.5), (0.1, 0, 0), clip_start=0.01, clip_end=100_000)
    image = final(gi__denoise=False)
    assert image[-10:] == pytest.approx(0.5 * np.sqrt(0.5), rel=0.01)
    assert seen_at(image, (0.15, 0, 0)).max() < 0.005


def test_a_lamp_larger_than_its_distance_shadows_as_in_cycles(scene):
    stage.plane(6)
    for x in (-0.6, 0, 0.6):
        stage.box((x, 0, 0.4), (0.05, 1.5, 0.8))
    stage.light("AREA", 300, (0, 0, 1.2), size=6)
    stage.camera((0.3, -2.6, 1.1), (0, 0, 0.2))
    assert error_against_cycles(sampling__render=32) < 0.02


@pytest.mark.parametrize("size", [(0.02, 0.02), (0.01, 2), (2, 2)])
def test_an_emitter_of_any_size_lights_a_floor_as_a_rectangle_does(scene, size):
    stage.plane(4, stage.diffuse((1, 1, 1)))
    stage.plane(1, stage.emission(strength=1 / np.prod(size)), (0, 0, 1), scale=(*size, 1))
    stage.camera((0, -1.5, 0.7), (0, 0, 0))
    a, b = np.array(size) / 2
    form_factor = 2 / np.pi * sum(x / np.hypot(x, 1) * np.arctan(y / np.hypot(x, 1)) for x, y in ((a, b), (b, a)))
    assert seen_at(final(), (0, 0, 0)) == pytest.approx(form_factor / np.prod(size), rel=0.03)


def test_emitters_that_share_their_triangles_each_give_their_light(scene, monkeypatch):
    monkeypatch.setattr(triangles, "MAX_FLATTENED", 2)
    stage.plane(6)
    bulb = stage.box((-1, 0, 0.6), (0.1,) * 3, stage.emission((1, 0.5, 0.2), 100))
    stage.add(bulb.data, (1, 0, 0.6), scale=(0.2, -0.2, 0.2))
    stage.camera((0, -1.5, 0.5), (0, -0.2, 0), lens=20)
    assert error_against_cycles() < 0.03


def window_room():
    rooms.room()["x", 1].scale.y = 2.2  # which leaves a slot on either side
    stage.camera((-1.5, -1.5, 1.25), (0, 2, 1), lens=16)
    stage.sky((2, 2, 2))


def test_a_portal_gives_no_light_and_takes_noise_away(scene):
    stage.resize(48, 32)
    window_room()
    truth, without = rendering.cycles(512, 1), final(gi__denoise=False, gi__bounces=1)
    for y in (-1.55, 1.55):
        lamp = stage.light("AREA", 500, (2.05, y, 1.25), (0, y, 1.25), shape="RECTANGLE", size=0.9, size_y=2.5)
        lamp.data.cycles.is_portal = True
    guided = final()
    assert guided.mean() == pytest.approx(truth[..., :3].mean(), rel=0.02)
    assert rendering.relative_error(guided, truth) < 0.75 * rendering.relative_error(without, truth)
    stage.sky((0, 0, 0))
    assert rendering.direct_only("DRAFT")[..., :3].max() == 0


def test_a_bounce_card_brighter_than_white_works_as_in_cycles(scene):
    stage.plane(6)
    stage.plane(2, stage.diffuse((3, 3, 3)), (0, 1, 1), rotation_euler=(np.pi / 2, 0, 0))
    stage.light("SUN", 2, (0, -5, 0.5))
    stage.top_camera(1.5)
    assert error_against_cycles(samples=1024) < 0.03


def test_a_paper_lantern_lights_its_room(scene):
    sheet_room()
    half = {"Color": (0.4, 0.4, 0.4)}
    stage.ball((0, -1, 2.1), 0.3, added(("BsdfDiffuse", half), ("BsdfTranslucent", half)), segments=16)
    stage.light("POINT", 60, (0, -1, 2.1), shadow_soft_size=0.03)
    assert error_against_cycles(64, 32) < 0.06


def test_many_lamps_of_many_colours_add_up_as_in_cycles(scene):
    stage.plane(8)
    stage.box((0, 0, 0.3), (1, 1, 0.6))
    chance = np.random.default_rng(1)
    for place in chance.uniform((-3, -3, 0.8), (3, 3, 1.5), (40, 3)):
        stage.light("POINT", chance.uniform(1, 20), place, color=chance.uniform(0, 1, 3), shadow_soft_size=0.05)
    stage.top_camera(6)
    assert error_against_cycles() < 0.02


def test_a_far_object_that_moves_changes_nothing(scene):
    stage.resize(160, 96)
    rooms.coloured_room()
    far = stage.box((30, 0, 0))
    before = final()
    far.location = (400, 150, 0)
    assert rendering.relative_error(final(), before) < 1e-3


def test_windows_without_portals_are_found_and_take_noise_away(scene, monkeypatch):
    stage.resize(128, 64)
    window_room()
    stage.hdri("courtyard")
    truth = rendering.blocks(rendering.cycles(256, 1), 2)
    guided = rendering.blocks(final(gi__denoise=False, gi__bounces=1), 2)
    monkeypatch.setattr(openings, "MAX_OPEN", 0)
    blind = rendering.blocks(final(), 2)
    assert guided.mean() == pytest.approx(truth[..., :3].mean(), rel=0.03)
    assert rendering.relative_error(guided, truth) < 0.85 * rendering.relative_error(blind, truth)


def test_meshes_too_large_to_trace_are_lit_without_rays_and_named(scene, monkeypatch):
    stage.ball(segments=16)
    stage.sky((1, 1, 1))
    stage.camera((0, -5, 0))
    untraced = final(sampling__render=2, rays__enabled=False)
    monkeypatch.setattr(triangles, "MAX_ENTRIES", 100)
    assert np.allclose(final(sampling__render=2, rays__enabled=True), untraced, atol=1e-3)
    assert any("too large for Traced Rays" in each for each in rendering.warnings())
