"""Draft's bounced light through glass and paper, off bounce cards, and from frame to frame."""

import math

import numpy as np
import pytest

from support import rendering, rooms, stage


def draft():
    return rendering.penumbra("DRAFT", gi__resolution=32)[..., :3]


def test_the_sky_and_its_bounce_take_the_colour_of_a_skylight(scene):
    tint = np.array([0.9, 0.5, 0.2])
    roof = rooms.room()["z", 1]
    roof.hide_render = True
    stage.sky((1, 1, 1))
    stage.camera((0, -1.9, 1.25), (0, 2, 0.5), lens=30)
    clear = draft().mean(axis=(0, 1))
    stage.plane(4.2, stage.shader("BsdfTransparent", {"Color": (*tint, 1)}), (0, 0, 2.55))
    assert draft().mean(axis=(0, 1)) / clear == pytest.approx(tint, abs=0.04)


def test_a_paper_lantern_lets_out_all_that_it_does_not_absorb(scene):
    """Of the light inside, `through` leaves and `back` tries again. That adds up to through / (1 - back)."""
    back = through = 0.4

    def paper(new):
        halves = [
            stage.node(new, kind, {"Color": (0.8, 0.8, 0.8)}).outputs[0] for kind in ("BsdfDiffuse", "BsdfTranslucent")
        ]
        return stage.node(new, "MixShader", {1: halves[0], 2: halves[1]}).outputs[0]

    rooms.room(surface=stage.diffuse((0.5, 0.5, 0.5)))
    stage.light("POINT", 60, (0, 0, 1.25), shadow_soft_size=0.02)
    stage.camera((0, 0.8, 1.25), (0, 2, 1.25), lens=16)
    bare = draft().mean()
    stage.ball((0, 0, 1.25), 0.4, stage.material(paper), segments=32)
    assert draft().mean() / bare == pytest.approx(through / (1 - back), rel=0.15)


def test_a_bounce_card_may_reflect_more_than_it_gets(scene):
    stage.plane(4, stage.diffuse((0.1, 0.1, 0.1)))
    card = stage.plane(2, stage.diffuse((1, 1, 1)), (0, 1, 1), rotation_euler=(math.pi / 2, 0, 0))
    stage.light("SUN", 3, (0, -5, 0), angle=0)
    stage.camera((0, -1, 3), (0, 0, 0), lens=80)
    white = rooms.seen_at(draft(), (0, 0, 0))
    card.active_material = stage.diffuse((6, 3, 1))
    assert rooms.seen_at(draft(), (0, 0, 0)) / white == pytest.approx((6, 3, 1), rel=0.1)


@pytest.mark.parametrize("ground", [False, True])
def test_a_room_holds_still_while_something_moves_far_away(scene, ground):
    rooms.coloured_room()
    if ground:
        stage.plane(150, at=(0, 0, -0.2))
    car = stage.box((0, 0, 0.75), (4, 2, 1.5))
    frames = []
    for x in (15, 50, 400):
        car.location.x = x
        frames.append(draft())
    assert max(rendering.relative_error(each, frames[0]) for each in frames) < 0.01


def test_a_room_keeps_its_brightness_while_the_camera_nears(scene):
    stage.plane(200)
    rooms.room(wall=0.2)["y", -1].scale.x *= 0.3
    for x in (-40, 40):
        stage.box((x, 0, 4), (10, 100, 8))
    stage.sky((1, 1, 1))
    target = (1.4, 2, 1.25)
    levels = []
    for distance in np.arange(12, 2.5, -0.5):
        camera = scene.camera or stage.camera((1.4, -9, 1.25), target)
        camera.location.y, camera.data.lens = 2 - distance - 2, 50 * distance
        levels.append(draft().mean())
    assert (np.abs(np.diff(levels)) / levels[1:]).max() < 0.1
