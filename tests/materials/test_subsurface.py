"""Light through subsurface materials, against Cycles."""

import pytest

from support import rendering, stage

SCALES = {"RANDOM_WALK": 0.1, "RANDOM_WALK_SKIN": 0.3, "RANDOM_WALK_LEGACY": 1.2, "BURLEY": 1.2}


def slabs(scene):
    """For each method a thin one, above a thick one."""
    stage.resize(16 * len(SCALES), 32)
    scene.render.film_transparent = True
    for index, (method, scale) in enumerate(SCALES.items()):
        inputs = {"Color": (0.8, 0.55, 0.4), "Scale": scale, "Radius": (1, 0.4, 0.2)}
        wax, x = stage.shader("SubsurfaceScattering", inputs, falloff=method), index - len(SCALES) / 2 + 0.5
        stage.box((x, 0.5, 0), (0.8, 0.8, 0.06), wax)
        stage.box((x, -0.5, 0), (0.8, 0.8, 0.3), wax)
    stage.top_camera(len(SCALES))


def lamp_behind():
    stage.light("SUN", 4, (0.5, 0, -3), angle=0.1)


def sky():
    stage.sky((0.8, 0.8, 0.8))


def bounce_behind():
    stage.plane(20, stage.diffuse(), (0, 0, -3), visible_camera=False)
    stage.light("SPOT", 400, (0, 0, -1), (0, 0, -3), spot_size=2.5)


def error(image):
    return rendering.relative_error(rendering.blocks(image, 16), rendering.blocks(rendering.cycles(128, 4), 16))


@pytest.mark.parametrize("light", [lamp_behind, sky])
def test_light_passes_through_thin_parts_as_in_cycles(scene, light):
    slabs(scene)
    light()
    assert error(rendering.penumbra()) < 0.08


@pytest.mark.sweep
def test_bounced_light_passes_through_thin_parts_as_in_cycles(scene):
    """Few paths find the lit patch, so it takes more samples to tell bias from noise."""
    slabs(scene)
    bounce_behind()
    assert error(rendering.penumbra(sampling__render=128, gi__denoise=False)) < 0.05


def test_a_colour_of_no_radius_is_reflected_as_by_a_diffuse_surface(scene):
    stage.resize(16, 16)
    inputs = {"Color": (0.8, 0.5, 0.4), "Scale": 0.1, "Radius": (1, 0.3, 0)}
    stage.box((0, 0, 0), (2, 2, 2), stage.shader("SubsurfaceScattering", inputs))
    stage.top_camera(1)
    stage.sky((1, 1, 1))
    assert rendering.penumbra()[..., 2].mean() == pytest.approx(0.4, rel=0.03)


def test_a_lamp_shines_through_thin_parts_without_rays(scene):
    slabs(scene)
    lamp_behind()
    assert error(rendering.direct_only("DRAFT")) < 0.3
