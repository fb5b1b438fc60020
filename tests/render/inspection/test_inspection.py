"""What the viewport overlay renders, without a window."""

import colorsys

import bpy
import numpy as np
import pytest

from penumbra.addon.render.inspection import effects_output, inspection_output
from penumbra.addon.render.outputs import COMBINED
from penumbra.addon.render.renderer import Picture, Renderer
from penumbra.addon.settings import Settings
from penumbra.addon.sync.camera import render_camera
from penumbra.addon.sync.scene import SceneSync
from penumbra.addon.sync.settings import read_settings
from support import rendering, stage
from support.post import encode


@pytest.fixture
def renderer(scene, gpu_context):
    """For a view from above of 96 x 64 pixels, at 8 pixels a metre."""
    stage.top_camera(12)
    rendering.use_penumbra("DRAFT")
    return Renderer()


def draw(renderer, output):
    scene, depsgraph = bpy.context.scene, bpy.context.evaluated_depsgraph_get()
    picture, settings = Picture((96, 64), 1, [output]), read_settings(Settings, scene.penumbra)
    renderer.add_sample(picture, SceneSync().update(depsgraph), render_camera(depsgraph, scene.camera), settings)
    return picture.read(output)


def on_screen(renderer, view):
    return encode(draw(renderer, inspection_output(view))[..., :3])


def test_channels_show_their_values_as_they_are(renderer):
    inputs = {"Metallic": 1, "Emission_Color": (0, 0.2, 1), "Emission_Strength": 1}
    stage.plane(4, stage.principled((0.5, 0.2, 0.1), 0.05, **inputs), (-3, 0, 2))
    stage.plane(4, stage.diffuse((0.1, 0.6, 0.3)), (3, 0, 0), rotation_euler=(0, np.arcsin(0.6), 0))
    expected = {
        "NORMAL": (72, (0.8, 0.5, 0.9)),
        "TRUE_NORMAL": (72, (0.8, 0.5, 0.9)),
        "DIFFUSE": (72, encode(np.array([0.1, 0.6, 0.3]))),
        "SPECULAR": (24, encode(np.array([0.5, 0.2, 0.1]))),
        "ROUGHNESS": (24, (0.05,) * 3),
        "EMISSION": (24, encode(np.array([0, 0.2, 1]))),
        "DEPTH": (24, (1, 1, 1)),
    }
    for view, (x, color) in expected.items():
        assert on_screen(renderer, view)[32, [x, 48]] == pytest.approx(np.array([color, (0, 0, 0)]), abs=0.01), view
    for view in ("INSTANCE", "MATERIAL"):
        assert np.abs(np.diff(on_screen(renderer, view)[32, [24, 72]], axis=0)).max() > 0.3


def test_tiles_show_how_many_lights_reach_them(renderer):
    stage.plane(20)
    for _ in range(11):
        stage.light("POINT", 10, (-5, 3, 0.1), use_custom_distance=True, cutoff_distance=0.5, use_shadow=False)
    digits = on_screen(renderer, "LIGHT_COUNT").min(axis=-1) > 0.99
    one = [[1, 1, 1], [0, 1, 0], [0, 1, 0], [1, 1, 0], [0, 1, 0]]  # from its foot up
    assert digits[54:59, 6:9].tolist() == digits[54:59, 10:13].tolist() == one
    assert digits.sum() == 2 * np.sum(one)


def test_cascades_run_from_red_toward_blue_with_distance(renderer):
    stage.plane(400)
    stage.camera((0, -20, 1.5))
    assert on_screen(renderer, "CASCADES").max() <= 0.4
    assert "No sun casts a shadow" in next(iter(renderer.problems.warnings))
    stage.light("SUN", 1, (1, 1, 3))
    image = on_screen(renderer, "CASCADES")
    hues = [colorsys.rgb_to_hsv(*pixel)[0] for pixel in image[:, 48] if pixel.any()]
    assert np.diff(hues).min() > -0.01
    assert len(set(np.round(hues, 1))) >= 3


def test_the_effects_layer_darkens_only_shadows(renderer):
    stage.plane(8)
    stage.plane(2, at=(0, 0, 2))
    stage.light("SUN", 1, (1, 0, 1))
    layer = draw(renderer, effects_output(False, 0, 0.6))
    assert layer[32, [32, 48, 70, 90]] == pytest.approx(np.outer([0.6, 0, 0, 0], [0, 0, 0, 1]), abs=0.01)


def test_toon_and_lines_add_no_pass_while_off(renderer, scene):
    stage.ball()
    stage.light("SUN", 1, (1, 0, 1))
    passes = []
    for is_on in (False, True):
        scene.penumbra.toon.enabled = scene.penumbra.lines.enabled = is_on
        renderer.timings = {}
        draw(renderer, COMBINED)
        passes.append({"toon", "lines", "direct light"} & renderer.timings.keys())
    assert passes == [{"direct light"}, {"toon", "lines"}]
