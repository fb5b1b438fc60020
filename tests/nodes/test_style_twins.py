"""The Style nodes, given realistic passes, against the engine's own toon and lines."""

import math

import bpy
import numpy as np
import pytest

from penumbra.addon.compositor.companion import upkeep
from penumbra.tools import compositing
from support import nodes, rendering, stage

SIDE = 108  # a tenth of 1080
INSIDE = np.hypot(*(np.mgrid[:SIDE, :SIDE] + 0.5 - SIDE / 2)) < 44


@pytest.fixture
def toon(scene):
    stage.resize(SIDE, SIDE)
    stage.top_camera(SIDE / 48)
    stage.light("SUN", math.pi, (0.6, 0.2, 0.8), angle=0)
    rendering.use_direct_only("DRAFT", sampling__smooth_draft=False)
    scene.render.compositor_device = "CPU"
    return stage.assign(scene.penumbra.toon, full_light=1)


def engine(**settings):
    bpy.context.scene.compositing_node_group = None
    return rendering.direct_only("DRAFT", **settings)


def test_cel_shade(toon):
    stage.ball(surface=stage.diffuse((0.7, 0.4, 0.2)), segments=128)
    bpy.data.lights["Sun"].color = (1, 0.8, 0.6)
    passes = compositing.render_passes("Diffuse Color", "Diffuse Direct")
    # The node also smooths the edges of its bands; the engine leaves that to its samples.
    soft = nodes.run(
        "Cel Shade", passes, Bands=2, Threshold=0.5, Softness=0.8, Smoothing=0, Full_Light=1, Denoise=False
    )["Image"]
    image = engine(toon__enabled=True, toon__bands=2, toon__threshold=0.5, toon__softness=0.8)
    assert nodes.levels_apart(soft[INSIDE], image[INSIDE]) < 2
    crisp = nodes.run(
        "Cel Shade", passes, Bands=4, Threshold=0.5, Softness=0.02, Smoothing=0, Full_Light=1, Denoise=False
    )["Image"]
    assert rendering.flip(crisp, engine(toon__softness=0.02, toon__bands=4)) < 0.02


def test_cel_light_pass_is_what_multiplies_the_color(toon):
    stage.ball(surface=stage.diffuse((0.7, 0.4, 0.2)))
    bpy.context.view_layer.penumbra.cel_light = bpy.context.view_layer.use_pass_diffuse_color = True
    layers = compositing.new_tree().nodes.new("CompositorNodeRLayers")
    passes = compositing.render_sockets(layers.outputs[name] for name in ("Cel Light", "Diffuse Color"))
    assert nodes.levels_apart(passes["Cel Light"] * passes["Diffuse Color"], engine(toon__enabled=True)) < 1


def test_rim_light(toon):
    stage.ball(segments=128)
    toon.enabled = True
    passes = compositing.render_passes("Depth", "Normal")
    found = nodes.run("Rim Light", passes, Size=0.7, Softness=0.3, Match_Picture=False)["Image"]
    image = engine(toon__rim__enabled=True, toon__rim__size=0.7, toon__rim__softness=0.3)
    assert (image - passes["Image"]).max() > 0.9
    assert rendering.flip(found, image) < 0.02


@pytest.mark.parametrize("name", ["Hatching", "Stipple", "Halftone"])
def test_patterns(toon, name):
    stage.ball(surface=stage.diffuse((1, 1, 1)), segments=128)
    found = nodes.run(
        name, compositing.render_passes(), Spacing=70, Paper_Color=(1, 1, 1), White_Level=0.6, Smoothing=0
    )["Image"]
    stage.assign(toon, enabled=True, shadow_color=(1, 1, 1))
    stage.assign(toon.pattern, enabled=True, kind=name.upper(), spacing=70, density=1)
    image = engine()
    assert np.ptp(image[INSIDE][:, 0]) > 0.9
    assert np.percentile(np.abs(found - image)[INSIDE], 99) < 2 / 255


def test_outline(toon):
    stage.sky((1, 1, 1))
    stage.plane(1000, stage.emission())
    stage.ball((-1, 0, 1.2), 0.9, stage.emission())
    stage.box((1, 0, 1), (1.2, 1.2, 1.2), stage.emission(), rotation_euler=(0, 0, 0.6))
    stage.camera((0, -7, 4), (0, 0, 1))
    found = nodes.run("Outline", compositing.render_passes("Depth", "Normal"), Width=40, Crease_Width=25)["Image"]
    image = engine(lines__enabled=True, lines__strokes__enabled=False, lines__scale=10)
    assert (1 - found[..., 0]).sum() == pytest.approx((1 - image[..., 0]).sum(), rel=0.08)
    assert rendering.flip(found, image) < 0.05


def test_the_passes_node_brings_ink_to_a_cycles_render(toon, scene):
    stage.sky((1, 1, 1))
    stage.ball(surface=stage.emission()).penumbra.lines.scale = 2
    expected = 1 - engine(lines__enabled=True, lines__scale=5)[..., 0]
    rendering.use_cycles(1)
    tree = compositing.new_tree()
    tree.nodes.new("CompositorNodeRLayers")
    tree.links.new(tree.nodes.new(upkeep.NODE_TYPE).outputs["Lines"], tree.nodes["Group Output"].inputs[0])
    assert expected.sum() == pytest.approx(math.tau * 48 * 4, rel=0.02)
    assert np.abs(rendering.render()[..., 3] - expected).max() < 0.01
