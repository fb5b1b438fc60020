"""What every method of indirect light must do, against closed forms and Cycles."""

import bpy
import numpy as np
import pytest

from support import rendering, rooms, stage
from support.rooms import METHODS, indirect, seen_at

COARSE = {"gi__resolution": 32}


def draft(method, **settings):
    return rendering.penumbra("DRAFT", gi__method=method, **settings)[..., :3]


def glowing(albedo):
    def build(material):
        parts = [stage.node(material, "BsdfDiffuse", {"Color": albedo}), stage.node(material, "Emission")]
        return stage.node(material, "AddShader", {index: it.outputs[0] for index, it in enumerate(parts)}).outputs[0]

    return stage.material(build)


def furnace(albedo):
    surface = glowing(albedo)
    rooms.room(surface=surface, turn=0.3)
    stage.ball((0.3, 0.8, 1), 0.5, surface, segments=24)
    stage.camera((0, -1.5, 1.25), (0, 2, 1), lens=18)


@pytest.mark.parametrize(("method", "gather"), [("PROBES", "CONES"), ("VOXEL", "CONES"), ("VOXEL", "RAYS")])
def test_a_furnace_reaches_the_sum_of_all_bounces(scene, method, gather):
    albedo = np.array([0.25, 0.5, 0.75])
    furnace(albedo)
    image = draft(method, gi__voxel_gather=gather, gi__bounces=64) * (1 - albedo)
    assert image.mean(axis=(0, 1)) == pytest.approx(1, rel=0.1)
    assert np.percentile(image, [2, 98]) == pytest.approx(1, rel=0.15)


@pytest.mark.parametrize("bounces", [1, 2])
def test_bounces_are_counted_as_in_cycles(scene, bounces):
    furnace((0.7, 0.7, 0.7))
    assert draft("AUTO", gi__bounces=bounces).mean() == pytest.approx(sum(0.7**n for n in range(bounces + 2)), rel=0.04)


@pytest.mark.parametrize(
    ("method", "turn", "ground"), [("AUTO", 0, 12), ("AUTO", 0.5, 12), ("AUTO", 0.2, 400), ("PROBES", 0.5, 12)]
)
def test_a_sealed_room_stays_dark_under_the_sun(scene, method, turn, ground):
    rooms.room((6, 5, 2.8), wall=0.1, turn=turn)
    stage.plane(ground, at=(0, 0, -0.05))
    stage.light("SUN", 5, (3, -2, 4))
    stage.sky((0.3, 0.3, 0.3))
    stage.camera((-1.5, -1.5, 1.4), (2, 2, 1.4), lens=14)
    outside = 0.7 * (5 * 4 / np.sqrt(29) / np.pi + 0.3)  # the roof
    assert draft(method).max() < 0.01 * outside


def test_a_room_of_single_sheets_that_face_outward_keeps_light_in_and_out(scene):
    stage.box((0, 0, 1.25), (4, 4, 2.5), stage.diffuse((0.5, 0.5, 0.5)), rotation_euler=(0, 0, 0.4))
    stage.plane(12, at=(0, 0, -0.01))
    stage.camera((0, -1.5, 1.25), (0, 2, 1.25), lens=16)
    stage.sky((1, 1, 1))
    assert draft("AUTO").mean() < 0.01
    stage.sky((0, 0, 0))
    stage.light("POINT", 60, (0, 0, 1.6), shadow_soft_size=0.1)
    assert (
        rendering.relative_error(*(rendering.blocks(it, 8) for it in (draft("AUTO"), rendering.cycles(32, 8)))) < 0.05
    )


@pytest.mark.parametrize("method", METHODS)
def test_colour_bleeds_onto_its_own_side(scene, method):
    rooms.coloured_room()
    light = indirect(method, **COARSE)
    (left_red, left_green, _), (right_red, right_green, _) = (seen_at(light, (x, 2, 1.25)) for x in (-1.6, 1.6))
    assert left_red > 1.25 * left_green > 0
    assert right_green > 1.25 * right_red > 0


@pytest.mark.parametrize("method", ["AUTO", "RSM"])  # the others share these two captures
def test_a_texture_tints_the_bounce(scene, method):
    surface = stage.diffuse()
    halves = stage.node(surface, "TexImage", image=stage.image(np.array([[rooms.RED] * 8 + [rooms.GREEN] * 8])))
    stage.connect(surface.node_tree.nodes["Diffuse BSDF"], {"Color": halves.outputs[0]})
    stage.plane(4, surface)
    stage.box((0, 1, 1), (4, 0.1, 2))
    stage.light("POINT", 60, (0, -0.5, 1.6), shadow_soft_size=0.1)
    stage.camera((0, -4, 1), (0, 1, 0.5), lens=30)
    light = indirect(method, **COARSE)
    left, right = (seen_at(light, (x, 0.95, 0.5)) for x in (-1.2, 1.2))
    assert left[0] > 2 * left[1] > 0
    assert right[1] > 2 * right[0] > 0


@pytest.mark.parametrize("method", METHODS)
def test_the_sky_reaches_a_room_only_through_its_opening(scene, method):
    bpy.data.objects.remove(rooms.room((3, 6, 2.5))["y", -1])
    stage.sky((1, 1, 1))
    stage.camera((0, -2.5, 1.25), (0, 3, 1.25), lens=20)
    ours, truth = (rendering.blocks(it, 16) for it in (draft(method, **COARSE), rendering.cycles(32, 8)))
    assert truth[..., :3].mean() < 0.2
    assert rendering.relative_error(ours, truth) < 0.2


@pytest.mark.parametrize("method", ["AUTO", "PROBES"])
def test_white_things_vanish_under_a_white_sky(scene, method):
    """They would show if the screen's occlusion and the method's own darkened the same corner twice."""
    white = stage.diffuse((1, 1, 1))
    stage.plane(6, white)
    stage.box((-1, 0, 0.5), surface=white)
    stage.ball((0.6, 0, 0.6), 0.6, white, segments=24)
    stage.sky((1, 1, 1))
    stage.camera((1, -5, 2.5), (0, 0, 0.4))
    image = draft(method, gi__bounces=64)
    assert image.mean() == pytest.approx(1, abs=0.015)
    assert np.percentile(image, 0.5) > 0.85


def test_a_small_emitter_lights_a_floor_as_a_disk_does_and_without_blotches(scene):
    stage.resize(288, 192)
    radius, height, strength = 0.12, 1.0, 100
    stage.plane(4, stage.diffuse((0.5, 0.5, 0.5)))
    stage.ball((0, 0, height), radius, stage.emission(strength=strength), segments=24)
    stage.camera((0, 0, 0.5), (0, 0, 0), type="ORTHO", ortho_scale=3)
    x, y = np.meshgrid((np.arange(288) - 143.5) / 96, (np.arange(192) - 95.5) / 96)
    share = draft("AUTO")[..., 0] / (0.5 * strength * radius**2 * height / (x**2 + y**2 + height**2) ** 1.5)
    assert share.mean() == pytest.approx(1, abs=0.1)
    assert share.std() < 0.08


@pytest.mark.parametrize("method", ["RSM", "LPV"])
@pytest.mark.parametrize("kind", ["SUN", "SPOT", "AREA"])
def test_every_kind_of_lamp_bounces(scene, method, kind):
    stage.plane(4)
    stage.box((0, 1, 1), (4, 0.1, 2))
    stage.light(kind, {"SUN": 3, "SPOT": 200, "AREA": 60}[kind], (0, -0.2, 3), (0, -0.2, 0))
    stage.camera((0, -3, 1), (0, 1, 1), type="ORTHO", ortho_scale=2)
    scene.view_layers[0].use_pass_diffuse_indirect = True
    rendering.use_cycles(32, 1)
    truth = 0.8 * rendering.passes()["ViewLayer.Diffuse Indirect"].mean()
    assert indirect(method, **COARSE).mean() == pytest.approx(truth, rel={"RSM": 0.2, "LPV": 0.45}[method])


@pytest.mark.parametrize("method", METHODS)
def test_light_holds_still_under_a_moving_camera(scene, method):
    stage.resize(160, 96)
    rooms.coloured_room()
    points = [(-1, 2, 1.5), (1.2, 2, 0.7), (0, 1.2, 0), (-2, 1.4, 1.2), (0.5, 1.2, 2.5)]
    seen = []
    for step in range(3):
        stage.camera((0.17 * step - 0.2, -1.9 + 0.04 * step, 1.2 + 0.02 * step), (0.1 * step - 0.2, 2, 1.25), lens=16)
        light = indirect(method, **COARSE)
        seen.append([seen_at(light, point).sum() for point in points])
    assert np.abs(np.diff(seen, axis=0) / seen[1:]).max() < 0.03


@pytest.mark.parametrize("method", METHODS)
def test_light_holds_still_while_the_grids_follow_the_camera(scene, method):
    stage.resize(160, 96)
    stage.plane(120)
    stage.box((0, 3, 1.5), (120, 0.4, 3))
    stage.box((1, 1.5, 0.5), surface=stage.diffuse(rooms.RED))
    stage.box((50, -20, 0.5))
    stage.light("SUN", 3, (1, -1, 3))
    points, seen = [(0, 2.8, 1), (2, 2.8, 2), (-1, 2, 0)], []
    for x in (1.13, 1.27):  # the finest grids step at 1.2 m
        stage.camera((x, -2, 1.6), (0.5, 3, 1), lens=20)
        light = indirect(method, "FINAL", sampling__render=16 if method == "RSM" else 3, rays__enabled=False, **COARSE)
        seen.append([seen_at(light, point).sum() for point in points])
    assert np.abs(np.diff(seen, axis=0) / seen[1:]).max() < 0.03
