"""The Ambient Occlusion, Bevel and Raycast nodes, shown as emission, against Cycles."""

import numpy as np
import pytest

from penumbra.addon.render.bvh import triangles
from support import rendering, stage
from support.stage import node


def occlusion(new):
    """Plain, Only Local and Inside, one in each channel."""
    modes = [{}, {"only_local": True}, {"inside": True}]
    shares = [node(new, "AmbientOcclusion", {"Distance": 0.6}, samples=8, **each).outputs["AO"] for each in modes]
    return node(new, "CombineXYZ", dict(enumerate(shares))).outputs[0]


def as_color(new, normal):
    return node(new, "VectorMath", {0: normal, 1: (0.5,) * 3, 2: (0.5,) * 3}, operation="MULTIPLY_ADD").outputs[0]


def bevel(new):
    return as_color(new, node(new, "Bevel", {"Radius": 0.3}).outputs[0])


def raycast(new):
    """Along the normal: what any object and what this one gives, then the normal at the hit."""
    hit, local = (node(new, "Raycast", {"Length": 1.2}, only_local=each).outputs for each in (False, True))
    numbers = node(new, "CombineXYZ", {0: hit["Hit Distance"], 1: hit["Self Hit"], 2: local["Is Hit"]}).outputs[0]
    vectors = node(new, "VectorMath", {0: hit["Hit Position"], 1: (0.1,) * 3, 2: numbers}, operation="MULTIPLY_ADD")
    return node(new, "VectorMath", {0: vectors.outputs[0], 1: as_color(new, hit["Hit Normal"])}).outputs[0]


def steps_and_ball(surface):
    """The steps are one object, with edges of both kinds, and mirrored."""
    stage.plane(8, surface, at=(0, 0, -0.001))
    stage.ball((1.2, -0.3, 0.6), 0.6, surface, segments=24)
    steps = stage.box((-0.8, 0, 0), (-1, 1, 1), surface)
    outline = [(-0.8, 0), (0.8, 0), (0.8, 1.4), (0, 1.4), (0, 0.7), (-0.8, 0.7)]
    sides = [(index, (index + 1) % 6, (index + 1) % 6 + 6, index + 6)[::-1] for index in range(6)]
    steps.data.clear_geometry()
    steps.data.from_pydata(
        [(x, y, z) for y in (-0.7, 0.7) for x, z in outline], [], [range(6), range(11, 5, -1), *sides]
    )
    stage.camera((2, -5, 3.5), (0, 0, 0.5))


def error_of(ours, theirs):
    return float(np.abs(rendering.blocks(ours, 2) - rendering.blocks(theirs, 2))[..., :3].mean())


@pytest.mark.parametrize("build", [occlusion, bevel, raycast])
def test_final_matches_cycles(scene, build):
    steps_and_ball(stage.material(build))
    ours = rendering.direct_only()
    assert rendering.warnings() == ()
    theirs = rendering.cycles(32)
    assert error_of(ours, theirs) < 0.004


@pytest.mark.sweep
def test_a_mirror_shows_them_on_instances(scene, monkeypatch):
    monkeypatch.setattr(triangles, "MAX_FLATTENED", 0)
    steps_and_ball(stage.material(occlusion))
    mirror = stage.shader("BsdfAnisotropic", {"Color": (1, 1, 1), "Roughness": 0})
    stage.plane(20, mirror, at=(0, -3, 0), rotation_euler=(np.pi / 2, 0, 0))
    stage.camera((2, -1, 3.5), (0, -6, 0.5))
    ours, theirs = rendering.penumbra(), rendering.cycles(32, bounces=1)
    assert error_of(ours, theirs) < 0.01


def test_a_draft_casts_rays_through_the_screen(scene):
    """A floor's rays run along X, into a wall that faces the camera's side."""
    cast = {"Direction": (-1, 0, 0.2), "Length": 2}

    def distance(new):
        way = node(new, "CombineXYZ", dict(enumerate(cast["Direction"]))).outputs[0]
        return node(new, "Raycast", cast | {"Direction": way}).outputs["Hit Distance"]

    stage.plane(8, stage.material(distance))
    stage.box((-1.5, 0, 1), (1, 8, 2), stage.diffuse((0, 0, 0)))
    stage.camera((4, 0, 3), (-0.3, 0, 0))
    ours, theirs = rendering.direct_only("DRAFT"), rendering.cycles(4)
    assert error_of(ours, theirs) < 0.02


def test_a_bevel_without_traced_rays_is_named(scene):
    steps_and_ball(stage.material(bevel))
    rendering.direct_only(rays__enabled=False, sampling__render=2)
    (warning,) = rendering.warnings()
    assert warning.startswith('Material "Material": its Bevel node') and "Traced Rays is off" in warning
