"""Dense volumes against Cycles: their shading, their shadows and multiple scattering."""

import numpy as np
import pytest

from support import rendering, stage
from support.stage import node
from support.volumes import of, volume


def cloud(density, **inputs):
    def build(owner):
        place = node(owner, "NewGeometry").outputs["Position"]
        noise = node(owner, "TexNoise", {"Vector": place, "Scale": 1.2, "Detail": 1}).outputs[0]
        shaped = node(owner, "MapRange", {0: noise, 1: 0.42, 2: 0.6, 4: density}).outputs[0]
        return of("Scatter", Color=(0.95, 0.95, 0.95), Density=shaped, **inputs)(owner)

    return volume(build)


def error(ours, theirs):
    return rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(theirs, 4))


def roughness(image):
    """How far a pixel is from the mean of its neighbours, as a share of the mean."""
    around = (image[:-2, 1:-1] + image[2:, 1:-1] + image[1:-1, :-2] + image[1:-1, 2:]) / 4
    return np.abs(image[1:-1, 1:-1] - around).mean() / image.mean()


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_a_dense_slab_far_away_has_no_hatching(scene, quality):
    """An opaque half-space scatters albedo * phase * irradiance * cos(sun) / (cos(sun) + cos(eye))."""
    stage.box((0, 0, -2), (400, 400, 4), volume(of("Scatter", Color=(1, 1, 1), Density=3)))
    stage.light("SUN", 4, (3, 0, 4))
    stage.camera((0, -160, 120), lens=100, clip_end=1000)
    image = rendering.direct_only(quality)[..., 0]
    assert image[32].mean() == pytest.approx(4 / (4 * np.pi) * 0.8 / (0.8 + 0.6), rel=0.03)
    assert roughness(image) < 0.004


@pytest.mark.sweep
def test_clouds_shadow_themselves_and_the_ground(scene):
    """They are far apart, so that each needs a grid of its own."""
    material = cloud(8)
    for at in ((0, 0, 1.6), (300, 0, 1.6)):
        stage.ball(at, 1.3, material, segments=16)
    stage.plane(12)
    stage.light("SUN", 4, (-3, -1, 4))
    stage.camera((0.5, -8, 4), (0.5, 0, 1))
    theirs = rendering.cycles(32)
    assert error(rendering.direct_only(), theirs) < 0.03
    assert error(rendering.direct_only("DRAFT"), theirs) < 0.04


@pytest.mark.parametrize(("bounces", "anisotropy"), [(2, 0), (12, 0.6)])
@pytest.mark.sweep
def test_volume_bounces_scatter_again(scene, bounces, anisotropy):
    stage.resize(64, 48)
    stage.ball((0, 0, 0), 1.3, cloud(5, Anisotropy=anisotropy), segments=16)
    stage.light("SUN", 4, (-3, -1, 2))
    stage.camera((0, -6, 0))
    scene.cycles.volume_bounces = bounces
    theirs = rendering.cycles(64, bounces)
    assert error(rendering.direct_only(sampling__render=4), theirs) < 0.12
    assert error(rendering.direct_only("DRAFT"), theirs) < 0.15


@pytest.mark.sweep
def test_a_mirror_shows_a_cloud_and_it_hides_the_sky_from_the_ground(scene):
    stage.resize(64, 48)
    stage.ball((0, 0, 1.4), 1.3, cloud(6), segments=16, visible_camera=False)
    stage.plane(8)
    stage.plane(8, stage.shader("BsdfAnisotropic", {"Roughness": 0}), (0, 3, 4), rotation_euler=(np.pi / 2, 0, 0))
    stage.sky((0.5, 0.6, 0.9))
    stage.light("SUN", 3, (-3, 3, 4))
    stage.camera((0, -6, 2), (0, 0, 1))
    theirs = rendering.cycles(32, bounces=4)
    assert error(rendering.penumbra(sampling__render=8), theirs) < 0.04
