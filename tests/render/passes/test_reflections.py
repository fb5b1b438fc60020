"""Reflections against geometry and Cycles."""

import bpy
import numpy as np
import pytest

from support import rendering, rooms, stage


def mirror(roughness=0.0):
    return stage.shader("BsdfAnisotropic", {"Color": (1, 1, 1), "Roughness": roughness})


def reflected(method="NONE", quality="FINAL", **settings):
    """Without traced rays, which would answer in the screen's place."""
    bpy.context.scene.penumbra.rays.enabled = False
    return rendering.penumbra(quality, gi__method=method, sampling__render=4, **settings)[..., :3]


def centre_of(weights):
    rows, columns = np.indices(weights.shape)
    return np.array([(columns * weights).sum(), (rows * weights).sum()]) / weights.sum()


def upright(size, surface, at):
    return stage.plane(size, surface, at, rotation_euler=(np.pi / 2, 0, 0))


@pytest.mark.parametrize(
    ("camera", "settings"),
    [
        ({}, {}),
        ({"type": "ORTHO", "ortho_scale": 6}, {}),
        ({}, {"reflections__half_resolution": True}),
        ({}, {"gi__method": "AUTO"}),
    ],
)
def test_a_mirrored_marker_lands_within_a_pixel_of_its_place(scene, camera, settings):
    stage.resize(192, 128)
    stage.plane(10, mirror())
    places = [(-1.3, 0.5, 0.9), (0.2, 1.5, 0.5), (1.1, -0.4, 0.7)]
    for color, place in zip(np.eye(3), places, strict=True):
        upright(0.3, stage.emission(color), place)
    stage.camera((0.5, -7, 2.2), (0, 0, 0), **camera)
    image = reflected(settings.pop("gi__method", "NONE"), **settings)
    for channel, (x, y, z) in enumerate(places):
        below = np.indices(image.shape[:2])[0] > rooms.pixel_of((x, y, 0))[1]
        assert np.hypot(*(centre_of(image[..., channel] * below) - rooms.pixel_of((x, y, -z)))) < 1


def test_a_ray_passes_behind_what_is_thinner_than_the_thickness(scene):
    stage.plane(12, mirror())
    upright(0.6, stage.emission(), (0, -3, 1.2))
    stage.camera((0, -7, 2), (0, 0, 0), lens=25)
    thin, thick = (reflected(quality="DRAFT", reflections__thickness=it).sum() for it in (0.05, 3))
    assert thin == pytest.approx(rendering.cycles(8, 1)[..., :3].sum(), rel=0.15)
    assert thick > 1.2 * thin


@pytest.mark.parametrize("roughness", [0.15, 0.3, 0.6])
def test_glossy_reflections_spread_as_in_cycles(scene, roughness):
    stage.plane(8, mirror(roughness))
    upright(1.5, stage.emission(), (0, 1, 0.8))
    stage.camera((0, -7, 2), (0, 0, 0))
    ours, truth = (rendering.blocks(it[34:], 4) for it in (reflected("AUTO"), rendering.cycles(64, 1)))
    assert rendering.relative_error(ours, truth) < 0.2


@pytest.mark.parametrize("method", ["NONE", "AUTO"])
def test_no_light_is_counted_twice(scene, method):
    """Under a white sky, a mirror shows 1 whether its ray ends on the screen, in the voxels or in the sky."""
    stage.plane(8, mirror())
    stage.box((-1, 0, 1.5), (1, 1, 2), stage.emission())
    stage.box((2, 1, 1), (3, 1, 1), stage.emission())
    stage.sky((1, 1, 1))
    stage.camera((0, -6, 2), (0, 0, 0))
    image = reflected(method)
    assert image.max() < 1.02
    assert image.mean() > 0.99


@pytest.mark.parametrize("gather", ["RAYS", "CONES"])
def test_voxels_show_what_is_behind_the_camera(scene, gather):
    upright(3, mirror(), (0, 2, 0))
    behind = stage.box((0.8, -3, 0), (1, 0.2, 1), stage.emission((1, 0, 0)))
    stage.sky((0, 0, 1))
    stage.camera((0, -2, 0), (0, 2, 0))
    image = reflected("VOXEL", "DRAFT", gi__voxel_gather=gather)
    assert rooms.seen_at(image, (0.8, 6.9, 0)) == pytest.approx((1, 0, 0), abs=0.1)
    assert rooms.seen_at(image, (-0.8, 6.9, 0)) == pytest.approx((0, 0, 1), abs=0.1)
    if gather == "RAYS":
        behind.visible_glossy = False
        assert reflected("VOXEL", "DRAFT")[..., 0].max() < 0.01
