"""Shadow catchers against Cycles'."""

import bpy
import numpy as np
import pytest

from penumbra.addon.render.renderer import Picture, Renderer
from penumbra.addon.settings import Settings
from penumbra.addon.sync.camera import render_camera
from penumbra.addon.sync.scene import SceneSync
from penumbra.addon.sync.settings import read_settings
from support import rendering, stage


def shot():
    """A red ball on real ground, beside a real wall whose own shadow is in the footage already."""
    scene = stage.clear((72, 48))
    stage.plane(9, stage.diffuse((0.5, 0.5, 0.5)), is_shadow_catcher=True)
    stage.box((-2, 1, 0.75), (0.3, 3, 1.5), is_shadow_catcher=True)
    stage.ball((0.5, 0, 0.9), 0.9, stage.diffuse((0.9, 0.1, 0.1)), segments=32)
    stage.light("SUN", 3, (-3, -1, 4), angle=0.15)
    stage.sky((0.2, 0.25, 0.35))
    stage.camera((1, -8, 4), (0, 0, 0.4))
    return scene


def both(render, quality="FINAL"):
    rendering.use_cycles(256, bounces=4)
    theirs = render()
    rendering.use_penumbra(quality, sampling__render=8)
    return render(), theirs


@pytest.mark.parametrize(
    ("quality", "tolerance"), [("FINAL", 0.008), pytest.param("DRAFT", 0.015, marks=pytest.mark.sweep)]
)
def test_the_shadow_is_in_the_alpha(quality, tolerance):
    shot().render.film_transparent = True
    ours, theirs = both(rendering.render, quality)
    assert np.abs(ours - theirs)[..., 3].mean() < tolerance
    assert np.abs(ours - theirs)[..., :3].mean() < tolerance
    assert not rendering.warnings()


@pytest.mark.sweep
def test_without_a_transparent_film_it_darkens_the_world():
    shot()
    ours, theirs = both(rendering.render)
    assert rendering.relative_error(ours, theirs) < 0.02
    assert ours[..., 3] == pytest.approx(1, abs=2e-3)


@pytest.mark.sweep
def test_the_pass_has_shadows_bounced_light_and_that_of_added_lamps():
    scene = shot()
    scene.render.film_transparent = scene.view_layers[0].cycles.use_pass_shadow_catcher = True
    stage.light("POINT", 60, (2.5, -2, 1), color=(0.2, 1, 0.2)).is_shadow_catcher = False
    ours, theirs = both(rendering.passes)
    caught, truth = (
        1 + (each["ViewLayer.Shadow Catcher"] - 1) * (1 - each["ViewLayer.Combined"][..., 3:])
        for each in (ours, theirs)
    )
    assert truth[..., 1].max() > 1.5
    assert np.abs(caught - truth).mean() < 0.17 * np.abs(truth - 1).mean()
    assert np.abs(ours["ViewLayer.Combined"] - theirs["ViewLayer.Combined"]).mean() < 0.004


def test_the_pass_is_white_without_a_catcher(scene):
    stage.row_of([stage.diffuse()])
    scene.view_layers[0].cycles.use_pass_shadow_catcher = True
    rendering.use_penumbra("DRAFT")
    assert (rendering.passes()["ViewLayer.Shadow Catcher"] == 1).all()


def test_an_orbiting_viewport_shows_what_a_render_does(gpu_context):
    scene = shot()
    rendering.use_direct_only("DRAFT")
    depsgraph, renderer = bpy.context.evaluated_depsgraph_get(), Renderer(replays=True)
    synced, settings = SceneSync().update(depsgraph), read_settings(Settings, scene.penumbra)
    for scene.camera.location.x in (1, 1.1, 1.2, 1.3):
        depsgraph.update()
        picture = Picture((72, 48), 1)
        renderer.add_sample(picture, synced, render_camera(depsgraph, scene.camera), settings)
    assert rendering.relative_error(picture.image.read()[::-1], rendering.render()) < 0.002
