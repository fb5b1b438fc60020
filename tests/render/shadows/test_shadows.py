"""Shadows against geometry."""

import math

import numpy as np
import pytest

from penumbra.addon.device import counters
from support import rendering, stage


def half_plane(height):
    """It covers x < 0, unseen by the camera."""
    return stage.plane(8, at=(-4, 0, height), visible_camera=False)


def lit_share(**settings):
    """Across the middle of the image."""
    shadowed, clear = (
        rendering.direct_only(shadows__enabled=True, **settings),
        rendering.direct_only(shadows__enabled=False),
    )
    return (shadowed[..., 0] / clear[..., 0]).mean(axis=0)


def crossing(profile, level, width):
    return (
        np.interp(level, np.maximum.accumulate(profile), np.arange(len(profile)) + 0.5) / len(profile) - 0.5
    ) * width


@pytest.mark.parametrize("height", [0.5, 1.5, 3])
@pytest.mark.parametrize("kind", ["SUN", "POINT", "AREA"])
def test_penumbra_width_follows_the_lights_size(scene, kind, height):
    stage.resize(128, 8)
    stage.plane(10)
    half_plane(height)
    stage.light(
        kind, 100, (0, 0, 6), **{"SUN": {"angle": 0.2}, "POINT": {"shadow_soft_size": 0.5}, "AREA": {"size": 1}}[kind]
    )
    full_width = 2 * math.tan(0.1) * height if kind == "SUN" else height / (6 - height)
    stage.top_camera(2 * full_width)
    profile = lit_share()
    # From 10% to 90% of a square is 0.8 of its width; of a disk, 0.687.
    expected = full_width * (0.8 if kind == "AREA" else 0.687)
    assert crossing(profile, 0.9, 2 * full_width) - crossing(profile, 0.1, 2 * full_width) == pytest.approx(
        expected, rel=0.2
    )
    assert abs(crossing(profile, 0.5, 2 * full_width)) < 0.15 * full_width


def test_hard_and_pcf_ignore_the_lights_size(scene):
    stage.resize(128, 8)
    stage.plane(10)
    half_plane(2)
    stage.light("POINT", 100, (0, 0, 6), shadow_soft_size=1)
    stage.top_camera(1)
    profiles = [lit_share(shadows__filter="HARD")]
    profiles += [lit_share(shadows__filter="PCF", shadows__softness=softness) for softness in (2, 4)]
    hard, soft, softer = (crossing(each, 0.9, 1) - crossing(each, 0.1, 1) for each in profiles)
    assert hard < 0.02 < soft < 0.1
    assert softer == pytest.approx(2 * soft, rel=0.2)


def test_a_suns_shadow_holds_still_while_the_camera_slides(scene):
    """The camera slides by whole pixels, so any difference in the overlap comes from the shadow maps."""
    stage.resize(96, 96)
    stage.plane(60)
    stage.box((0, 0, 1), (1.3, 0.9, 0.2), visible_camera=False, rotation_euler=(0, 0, 0.5))
    stage.light("SUN", 3, (1, 2, 9), angle=0)
    camera = stage.camera((0, 0, 4), lens=36)
    settings = {"shadows__filter": "HARD", "shadows__resolution": 0.125, "sampling__smooth_draft": False}
    first = rendering.direct_only("DRAFT", **settings)[..., 0]
    assert 0.03 < (first < 0.1).mean() < 0.5
    for pixels in (1, 3, 8):
        camera.location.x = pixels * 4 / 96
        moved = rendering.direct_only("DRAFT", **settings)[..., 0]
        assert (np.abs(moved[:, :-pixels] - first[:, pixels:]) > 0.1).sum() <= 1


LAMPS = [
    ("SUN", 3, {"angle": 0.01}),
    ("SUN", 3, {"angle": 0.3}),
    ("POINT", 900, {"shadow_soft_size": 0.2}),
    ("AREA", 300, {}),
]


@pytest.mark.parametrize(("kind", "energy", "values"), LAMPS)
@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_a_sphere_does_not_shadow_itself(scene, kind, energy, values, quality):
    stage.resize(96, 96)
    stage.ball(segments=32)
    stage.plane(20, at=(0, 0, -3), visible_camera=False)
    stage.camera((0, -4, 0), lens=65)
    stage.light(kind, energy, (5, -1.5, 3), **values)
    shadowed, clear = rendering.direct_only(quality), rendering.direct_only(quality, shadows__enabled=False)
    assert (clear - shadowed)[..., 0].max() < 0.03 * clear[..., 0].max()


@pytest.mark.parametrize(("kind", "energy", "values"), LAMPS)
@pytest.mark.parametrize("size", [0.05, 1, 50, 100])
def test_no_gap_where_a_thin_wall_meets_the_floor(scene, kind, energy, values, size):
    stage.resize(64, 16)
    stage.plane(10 * size)
    stage.box((-0.005 * size, 0, size), np.array((0.01, 6, 2)) * size, visible_camera=False)
    values = {key: value * (size if key == "shadow_soft_size" else 1) for key, value in values.items()}
    stage.light(kind, energy, np.array((-4, 0, 4)) * size, **values, **({"size": size} if kind == "AREA" else {}))
    stage.top_camera(size, height=5 * size).data.clip_start = size
    profile = lit_share()
    assert profile[33:].max() < 0.02
    assert profile[:29].min() > 0.97


def test_maps_are_drawn_again_only_when_something_in_them_changed(scene, live):
    stage.plane(10)
    near, far = stage.box((0, 0, 0.5)), stage.box((4, 4, 0.5))
    stage.camera((0, -7, 4))
    stage.light("SPOT", 500, (0, 0, 5), spot_size=0.5)

    def tiles_drawn():
        before = counters["shadow tiles"]
        live.render()
        return counters["shadow tiles"] - before

    assert tiles_drawn() == 1
    scene.camera.location.x += 1
    far.location.x -= 0.2
    stage.connect(near.active_material.node_tree.nodes["Diffuse BSDF"], {"Roughness": 0.0})
    assert tiles_drawn() == 0
    near.location.x += 0.2
    assert tiles_drawn() == 1


def test_a_sun_in_the_worlds_image_casts_a_shadow(scene):
    pixels = np.full((128, 256, 3), 0.2)
    pixels[96:98, 100:102] = 2000
    stage.environment(stage.image(pixels))
    stage.assign(scene.world.cycles, sampling_method="MANUAL", sample_map_resolution=1024)
    stage.plane()
    stage.box((0, 0, 1), (1, 1, 2))
    stage.camera((0, -7, 6))
    theirs = rendering.blocks(rendering.cycles(64), 4)
    assert rendering.relative_error(rendering.blocks(rendering.direct_only(), 4), theirs) < 0.04
    assert rendering.relative_error(rendering.blocks(rendering.direct_only(lights__world_sun=False), 4), theirs) > 0.06
