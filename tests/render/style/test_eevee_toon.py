"""What Shader to RGB and the Ambient Occlusion node get in a toon file from EEVEE, on scenes with known answers."""

import math

import bpy
import numpy as np
import pytest

from support import rendering, stage


def lit_by_shader_to_rgb(is_ramped=True):
    """Its ramp is a straight line."""

    def build(new):
        white = stage.node(new, "BsdfDiffuse", {"Color": (1, 1, 1)}).outputs[0]
        light = stage.node(new, "Math", {0: stage.node(new, "ShaderToRGB", {0: white}).outputs[0], 1: 0}).outputs[0]
        return stage.node(new, "ValToRGB", {0: light}).outputs[0] if is_ramped else light

    return stage.material(build)


def test_shader_to_rgb_sees_the_open_sky_and_no_bounced_light(scene):
    floor = stage.plane(4, lit_by_shader_to_rgb())
    stage.box((1.2, 0, 1), (0.4, 4, 2), stage.emission(strength=5))
    stage.sky((0.25, 0.25, 0.25)), stage.top_camera(1.8)
    assert np.abs(rendering.penumbra("DRAFT")[..., :3] - 0.25).max() < 0.01
    assert rendering.penumbra("DRAFT", eevee_toon__enabled=False)[..., :3].mean() > 0.5
    floor.active_material = lit_by_shader_to_rgb(is_ramped=False)
    assert rendering.penumbra("DRAFT", eevee_toon__enabled=True)[..., :3].mean() > 0.5


def test_a_soft_shadow_through_shader_to_rgb_has_no_noise_along_its_edge(scene):
    stage.plane(8, lit_by_shader_to_rgb())
    stage.box((-4, 0, 2), (8, 16, 0.01), visible_camera=False)
    stage.light("SUN", math.pi, (0, 0, 1), angle=0.3), stage.top_camera(2)
    image = rendering.direct_only("DRAFT")[..., 0]
    edges = (image < 0.5).sum(axis=1)
    assert edges.mean() == pytest.approx(48, abs=3)
    assert np.ptp(edges) <= 1
    assert (np.diff(image < 0.5, axis=1).sum(axis=1) == 1).all()


def test_the_occlusion_node_takes_eevees_thickness(scene):
    """From above, only its assumed thickness tells a floating sheet from a block."""
    floor = stage.material(lambda new: stage.node(new, "AmbientOcclusion", {"Distance": 10}).outputs["AO"])
    stage.plane(20, floor), stage.box((0, 0, 2), (3, 3, 0.02), lit_by_shader_to_rgb()), stage.top_camera(9)
    found = []
    for scene.eevee.fast_gi_thickness_near in (0.02, 2):
        found.append(1 - rendering.direct_only("DRAFT")[24:40, 66:72, 0].mean())
    assert found[1] > 1.5 * found[0] > 0


def test_grease_pencil_is_named_as_left_out(scene):
    stage.add(bpy.data.grease_pencils.new("Line Art")), stage.top_camera(2)
    rendering.direct_only("DRAFT")
    assert rendering.warnings() == ('Object "Line Art" is left out: Grease Pencil is not supported',)
