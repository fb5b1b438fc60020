"""Cut-outs, blended layers and refraction."""

import math

import numpy as np
import pytest

from support import rendering, stage
from support.stage import node, principled


def glowing(color, alpha):
    return principled((0, 0, 0), Specular_IOR_Level=0, Emission_Color=color, Emission_Strength=1, Alpha=alpha)


def checkered(owner, scale, **colors):
    place = node(owner, "NewGeometry").outputs["Position"]
    lifted = node(owner, "VectorMath", {0: place, 1: (0, 0, 0.013)}).outputs[0]
    return node(owner, "TexChecker", {"Vector": lifted, "Scale": scale, **colors})


@pytest.mark.parametrize("is_transparent", [False, True])
def test_crossing_cards_of_one_mesh_blend_in_order(scene, is_transparent):
    scene.render.film_transparent = is_transparent
    stage.sky((0.1, 0.1, 0.1))
    for index, color in enumerate([(1, 0, 0), (0, 1, 0), (0, 0, 1)]):
        stage.plane(3, glowing(color, 0.6), (0.3 * index, 0, 0), rotation_euler=(0, 0.5 * (index - 1), 0.2 * index))
    stage.plane(1, stage.emission(), (1, 1, 0.1))
    stage.top_camera(5)
    assert np.abs(rendering.blocks(rendering.direct_only() - rendering.cycles(256), 4)).max() < 0.04


def test_surfaces_beyond_the_last_layer_still_count(scene):
    for index in range(10):
        stage.plane(9, glowing((1, 0.5, 0), 0.2), (0, 0, -0.1 * index))
    stage.plane(9, stage.emission((0, 0, 1)), (0, 0, -2))
    stage.top_camera(4)
    through = 0.8**10
    expected = (1 - through, 0.5 * (1 - through), through)
    assert rendering.direct_only("DRAFT", transparency__layers=2)[32, 48, :3] == pytest.approx(expected, abs=0.005)


def test_tinted_and_additive_surfaces_match_cycles(scene):
    def additive(new):
        shaders = node(new, "BsdfTransparent").outputs[0], node(new, "Emission", {"Color": (0, 0.3, 0)}).outputs[0]
        return node(new, "AddShader", dict(enumerate(shaders))).outputs[0]

    stage.plane(9, stage.emission((0.8, 0.6, 0.4)), (0, 0, -1))
    stage.plane(2, stage.shader("BsdfTransparent", {"Color": (0.2, 0.5, 1)}), (-0.5, 0, 0))
    stage.plane(2, stage.material(additive), (0.5, 0.3, -0.5))
    stage.top_camera(4)
    assert rendering.relative_error(rendering.direct_only(), rendering.cycles(64)) < 0.01


def test_a_blended_surface_is_lit_like_an_opaque_one(scene):
    ball = stage.ball(surface=principled((0.6, 0.3, 0.2), 0.4))
    ball.active_material.use_backface_culling = True
    stage.box((0.5, -1, 1.5), (0.5, 0.5, 0.5), visible_camera=False)
    stage.light("AREA", 200, (1, -3, 4))
    stage.sky((0.2, 0.2, 0.3))
    stage.camera((0, -5, 0))
    scene.render.film_transparent = True
    opaque = rendering.direct_only(ao__enabled=False)
    stage.connect(ball.active_material.node_tree.nodes["Principled BSDF"], {"Alpha": 0.5})
    assert rendering.relative_error(2 * rendering.render(), opaque) < 0.02


@pytest.mark.parametrize("pattern", ["cut-out", "half clear", "two sheets"])
def test_alpha_shapes_shadows(scene, pattern):
    stage.plane()
    sheet = principled(Alpha=0.5)
    if pattern == "cut-out":
        holes = node(sheet, "Math", {0: checkered(sheet, 1.3).outputs[1]}, operation="ROUND").outputs[0]
        stage.connect(sheet.node_tree.nodes["Principled BSDF"], {"Alpha": holes})
    for height in (1, 1.3) if pattern == "two sheets" else (1,):
        stage.plane(2.5, sheet, (-0.5, 0, height))
    stage.light("SUN", 3, (-4, 0, 4), angle=0.05)
    stage.camera((3, -4, 4), (0.3, 0, 0))
    ours, theirs = rendering.direct_only(), rendering.cycles(64)
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(theirs, 4)) < 0.025


def test_depth_fade_follows_the_depth_of_what_lies_behind(scene):
    water = stage.emission((0, 0, 1))
    water.penumbra.depth_fade = 1
    stage.plane(9, water)
    stage.plane(9, stage.emission((1, 0, 0)), rotation_euler=(0, math.atan(0.5), 0))
    stage.top_camera(6)
    depths = ((np.arange(96) + 0.5) / 16 - 3) * 0.5
    assert rendering.direct_only("DRAFT")[32, :, 2] == pytest.approx(np.clip(depths, 0, 1), abs=0.01)


def checkered_floor():
    floor = stage.material(lambda new: checkered(new, 1, Color1=(0.9, 0.8, 0.6), Color2=(0.1, 0.1, 0.3)).outputs[0])
    stage.plane(30, floor, (0, 0, -1.1))


GLASSES = {
    "water": (lambda: stage.plane(30, stage.shader("BsdfGlass", {"IOR": 1.33})), 0.08),
    "refraction": (lambda: stage.plane(2, stage.shader("BsdfRefraction", {"IOR": 1.5, "Color": (0.6, 1, 0.8)})), 0.03),
    "slab": (lambda: stage.box((0, 0, 0), (2.5, 2.5, 0.4), principled((0.6, 1, 0.8), 0, Transmission_Weight=1)), 0.08),
    "sheet": (lambda: stage.plane(2, principled((0.6, 1, 0.8), 0, Transmission_Weight=1, Thin_Wall=True)), 0.03),
    "ball": (lambda: stage.ball(surface=stage.shader("BsdfGlass", {"IOR": 1.3})), 0.08),
    "frosted ball": (lambda: stage.ball(surface=stage.shader("BsdfGlass", {"IOR": 1.45, "Roughness": 0.4})), 0.08),
}


@pytest.mark.parametrize("name", GLASSES)
def test_refraction_follows_cycles(scene, name):
    checkered_floor()
    stage.sky((0.4, 0.5, 0.6))
    GLASSES[name][0]()
    stage.camera((0.5, -3, 5), lens=35)
    ours, theirs = rendering.direct_only(), rendering.cycles(64, bounces=8)
    assert rendering.relative_error(rendering.blocks(ours, 2), rendering.blocks(theirs, 2)) < GLASSES[name][1]


def test_total_internal_reflection_closes_snells_window(scene):
    """From under water, the sky is seen only within 48.8 degrees of straight up; beyond, the dark depths mirror."""
    stage.resize(96, 96)
    stage.plane(200, stage.shader("BsdfGlass", {"IOR": 1.33}))
    height = node(scene.world, "SeparateXYZ", {0: node(scene.world, "TexCoord").outputs["Generated"]}).outputs["Z"]
    stage.sky(node(scene.world, "Math", {0: height, 1: 0}, operation="GREATER_THAN").outputs[0])
    stage.camera((0, 0, -1), (0, 0, 1), lens=12)
    row = rendering.direct_only()[48, 48:, 0]
    tangents = (np.arange(48) + 0.5) / 48 * 1.5
    critical = math.tan(math.asin(1 / 1.33))
    assert row[0] == pytest.approx(1 - (0.33 / 2.33) ** 2, abs=0.01)
    assert row[tangents < 0.9 * critical].min() > 0.7
    assert row[tangents > 1.05 * critical].max() < 0.02
