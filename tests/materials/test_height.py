"""Displacement, parallax and relief."""

import numpy as np
import pytest

from support import rendering, stage
from support.stage import node


def hills(method, mapping="BUMP", through_bump=False):
    """A height map, with a colour that shows where each point of it lands."""
    x, y = np.meshgrid(*[np.arange(64) / 64 * 6 * np.pi] * 2)
    picture = stage.image(np.dstack([0.5 + 0.5 * np.sin(x) * np.sin(y)] * 3), colorspace="Non-Color")
    new = stage.principled(roughness=1)
    height = node(new, "TexImage", image=picture).outputs[0]
    stripes = node(new, "TexChecker", {"Vector": node(new, "TexCoord").outputs["UV"], "Scale": 9}).outputs[0]
    surface = stage.connect(new.node_tree.nodes["Principled BSDF"], {"Base Color": stripes})
    if through_bump:
        stage.connect(surface, {"Normal": node(new, "Bump", {"Height": height, "Distance": 0.3}).outputs[0]})
    else:
        displacement = node(new, "Displacement", {"Height": height, "Midlevel": 1, "Scale": 0.3}).outputs[0]
        stage.connect(new.node_tree.nodes["Material Output"], {"Displacement": displacement})
    new.displacement_method, new.penumbra.height_mapping = method, mapping
    return new


@pytest.mark.parametrize("method", ["DISPLACEMENT", "BOTH", "BUMP"])
def test_displacement_and_its_shadow_match_cycles(scene, method):
    stage.plane(4, hills(method), cuts=96).data.shade_smooth()
    stage.plane(20, at=(0, 0, -0.6))
    stage.light("SUN", 4, (4, 1, 2.2), angle=0.02)
    stage.camera((0, -5, 4))
    ours, theirs = rendering.direct_only(), rendering.cycles(32)
    assert rendering.relative_error(rendering.blocks(ours, 2), rendering.blocks(theirs, 2)) < 0.04


def test_vector_displacement_matches_cycles(scene):
    new = stage.diffuse()
    offset = node(
        new, "VectorMath", {0: node(new, "TexCoord").outputs["Generated"], 1: (9, 0, 5)}, operation="MULTIPLY"
    )
    wave = node(new, "VectorMath", {0: offset.outputs[0]}, operation="SINE").outputs[0]
    displacement = node(new, "VectorDisplacement", {"Vector": wave, "Scale": 0.15}, space="OBJECT").outputs[0]
    stage.connect(new.node_tree.nodes["Material Output"], {"Displacement": displacement})
    new.displacement_method = "DISPLACEMENT"
    stage.ball(surface=new, scale=(1.4, 1, 1))
    stage.light("SUN", 4, (1, -3, 2))
    stage.camera((0, -6, 0))
    assert rendering.relative_error(rendering.direct_only(), rendering.cycles(32)) < 0.04


@pytest.mark.parametrize("through_bump", [False, True])
def test_relief_is_nearer_to_displacement_than_parallax_and_that_than_bump(scene, through_bump):
    floor = stage.plane(4, hills("DISPLACEMENT"), cuts=96)
    floor.data.shade_smooth()
    stage.light("SUN", 4, (1, -1, 3), use_shadow=False)
    stage.camera((0, -3, 3), lens=70)
    truth = rendering.cycles(32)
    errors = []
    for mapping in ("RELIEF", "PARALLAX", "BUMP"):
        floor.active_material = hills("BUMP", mapping, through_bump)
        errors.append(rendering.relative_error(rendering.direct_only(), truth))
    assert errors[0] < 0.05
    assert errors[0] < errors[1] < errors[2]
