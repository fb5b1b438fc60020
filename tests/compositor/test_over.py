"""The nodes that lay the engine's passes over another engine's picture, as the menu adds them."""

import bpy
import numpy as np
import pytest

from penumbra.addon.compositor.companion.upkeep import NODE_TYPE
from penumbra.tools import compositing
from support import rendering, stage

SKY = np.s_[:3]


@pytest.fixture
def sun(scene):
    stage.resize(64, 48)
    stage.plane(8, stage.diffuse((0.8, 0.2, 0.2)))
    stage.ball((0, 0, 1), segments=32, surface=stage.diffuse((0.8, 0.8, 0.8)))
    stage.sky((0.2, 0.2, 0.2))
    stage.camera((0, -7, 2), (0, 0, 0.8))
    rendering.use_cycles(32, 0)
    scene.render.compositor_device, scene.penumbra.gi.method, scene.penumbra.sampling.render = "CPU", "NONE", 4
    return stage.light("SUN", 3, (4, 0, 4), angle=0)


def laid(name, **values):
    tree = compositing.new_tree()
    bpy.ops.penumbra.add_node(name=name)
    node = tree.nodes.active
    for key, value in values.items():
        node.inputs[key].default_value = value
    tree.links.new(node.outputs[0], tree.nodes["Group Output"].inputs[0])
    return rendering.render()[..., :3]


def test_shadow_over_a_picture_without_shadows_gives_that_with_them(scene, sun):
    truth = rendering.render()[..., :3]
    sun.data.use_shadow = False
    flat = compositing.render_passes()["Image"]
    sun.data.use_shadow = True
    tree = compositing.new_tree()
    bpy.ops.penumbra.add_node(name="Shadow Over")
    node = tree.nodes.active
    node.inputs["Strength"].default_value = 1
    tree.links.new(compositing.image_socket(tree, flat), node.inputs["Image"])
    tree.links.new(node.outputs[0], tree.nodes["Group Output"].inputs[0])
    found = rendering.render()[..., :3]
    assert np.abs(found - truth).mean() < 0.3 * np.abs(flat[..., :3] - truth).mean()
    assert np.allclose(found[SKY], 0.2, atol=1e-3)
    assert np.allclose(found[20:24, 23:26], flat[20:24, 23:26, :3], rtol=0.05)  # the ball's shaded side


def test_occlusion_darkens_the_contact_and_neither_the_sky_nor_the_horizon(scene, sun):
    scene.penumbra.ao.distance = 1
    share = rendering.render()[..., 0]
    share = laid("Occlusion Over")[..., 0] / share
    assert share[:, :6].min() > 0.93 and share.max() < 1.001 and share[30:38, 28:36].min() < 0.75


def test_bounce_and_ink_share_one_passes_node(scene, sun):
    scene.penumbra.gi.method, scene.penumbra.quality, scene.penumbra.lines.scale = "LPV", "DRAFT", 10
    plain = rendering.render()[..., :3]
    added = laid("Bounce Over") - plain
    red, green, _ = added[26:30, 28:36].mean((0, 1))
    assert red > 2 * green > 0 and np.abs(added[SKY]).max() < 1e-3
    inked = laid("Ink Over")
    assert 0.01 < (inked < 0.5 * plain).all(axis=-1).mean() < 0.3 and np.allclose(inked[SKY], 0.2, atol=1e-3)
    bpy.ops.penumbra.add_node(name="Shadow Over")
    assert [it.bl_idname for it in scene.compositing_node_group.nodes].count(NODE_TYPE) == 1


def test_a_scene_without_lamps_gets_no_shadow(scene, sun):
    bpy.data.objects.remove(sun)
    plain = rendering.render()[..., :3]
    assert np.allclose(laid("Shadow Over"), plain, atol=1e-3)
