"""Render passes against Cycles'."""

import bpy
import numpy as np
import pytest

from support import rendering, stage

SWITCHES = "z mist position normal uv object_index material_index emit environment diffuse_color diffuse_direct"
SWITCHES += " glossy_color glossy_direct"

# The mean difference that each may have, as a share of the pass's mean size.
TOLERANCES = {
    "Mist": 0.01,
    "Normal": 0.01,
    "UV": 0.01,
    "Emission": 0.03,
    "Environment": 0.01,
    "Diffuse Color": 0.01,
    "Diffuse Direct": 0.03,
    "Glossy Color": 0.05,
    "Glossy Direct": 0.08,
    "Tint": 0.02,
    "Amount": 0.02,
}


@pytest.fixture(scope="module")
def both():
    scene = stage.clear()
    floor = stage.principled((0.3, 0.5, 0.2), 0.5)
    shiny = stage.principled((0.8, 0.3, 0.2), 0.4, Metallic=0.4, Emission_Color=(0, 0.2, 0.5), Emission_Strength=1)
    floor.pass_index, shiny.pass_index = 3, 7
    stage.node(shiny, "OutputAOV", {"Color": stage.node(shiny, "NewGeometry").outputs["Normal"]}, aov_name="Tint")
    stage.node(floor, "OutputAOV", {"Value": 0.7}, aov_name="Amount")
    stage.plane(8, floor, pass_index=11)
    stage.ball((0, 0, 1), 1, shiny, pass_index=5, visible_diffuse=False, visible_glossy=False)
    stage.light("SUN", 5, (2, 3, 5), angle=0.3)
    stage.sky((0.02, 0.03, 0.05))
    stage.camera((1, -7, 3), (0, 0, 0.8))
    stage.assign(scene.world.mist_settings, start=3, depth=8)
    layer = scene.view_layers[0]
    stage.assign(layer, use_pass_shadow=True, **{f"use_pass_{name}": True for name in SWITCHES.split()})
    for name, kind in (("Tint", "COLOR"), ("Amount", "VALUE")):
        stage.assign(layer.aovs.add(), name=name, type=kind)
    rendering.use_direct_only()
    ours = rendering.passes()
    rendering.use_cycles(256)
    return [{name.removeprefix("ViewLayer."): it for name, it in each.items()} for each in (ours, rendering.passes())]


@pytest.mark.parametrize("name", TOLERANCES)
def test_averaged_passes_match_cycles(both, name):
    # A light pass is divided by its colour, so it means little where only a sample or two met a surface.
    color = name.replace("Direct", "Color") if "Direct" in name else None
    ours, theirs = (rendering.blocks(each[name] * each.get(color, 1), 2) for each in both)
    assert ours.shape == theirs.shape
    assert np.abs(ours - theirs).mean() < TOLERANCES[name] * np.abs(theirs).mean()


@pytest.mark.parametrize("name", ["Depth", "Position", "Object Index", "Material Index"])
def test_unfiltered_passes_match_cycles(both, name):
    ours, theirs = (each[name] for each in both)
    assert np.isclose(ours, theirs, rtol=1e-3, atol=2e-3).all(axis=2).mean() > 0.995


def test_the_light_passes_add_up_to_the_image(both):
    it = both[0]
    total = it["Diffuse Color"] * it["Diffuse Direct"] + it["Glossy Color"] * it["Glossy Direct"]
    assert rendering.relative_error(total + it["Emission"] + it["Environment"], it["Combined"]) < 0.003


def test_the_shadow_pass_is_the_share_of_light_that_arrives(scene):
    stage.plane()
    stage.box((0, 0, 1), visible_camera=False)
    stage.light("SUN", 3, (2, 0, 4), angle=0.2)
    stage.top_camera(5)
    share = rendering.cycles(128)[..., :1] / rendering.direct_only(shadows__enabled=False)[..., :1]
    scene.view_layers[0].use_pass_shadow = True
    rendering.use_direct_only(shadows__enabled=True)
    assert np.abs(rendering.passes()["ViewLayer.Shadow"] - share).mean() < 0.01


def test_depth_takes_glass_and_surfaces_over_the_alpha_threshold(scene):
    stage.plane()
    for x, surface in (
        (-2, stage.principled(Alpha=0.3)),
        (0, stage.principled(Alpha=0.7)),
        (2, stage.shader("BsdfGlass")),
    ):
        stage.plane(1.5, surface, (x, 0, 4))
    stage.top_camera(6)
    scene.view_layers[0].use_pass_z = True
    rendering.use_direct_only("DRAFT", transparency__layers=1)
    assert rendering.passes()["ViewLayer.Depth"][32, 16::32, 0] == pytest.approx([10, 6, 6])


def test_passes_reach_the_compositor(scene):
    stage.plane(surface=stage.principled(roughness=0.6))
    stage.top_camera(6)
    rendering.use_penumbra("DRAFT")
    scene.view_layers[0].penumbra.roughness = True
    tree = scene.compositing_node_group = bpy.data.node_groups.new("Compositor", "CompositorNodeTree")
    tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    tree.links.new(
        tree.nodes.new("CompositorNodeRLayers").outputs["Roughness"], tree.nodes.new("NodeGroupOutput").inputs[0]
    )
    scene.render.compositor_device = "CPU"
    assert rendering.render()[32, 48, 0] == pytest.approx(0.6, abs=0.005)
