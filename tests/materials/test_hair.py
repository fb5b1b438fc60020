"""Hair against Cycles."""

import numpy as np
import pytest

from support import characters, rendering, stage
from support.stage import node, shader


def principled(inputs, parametrization="MELANIN", **values):
    return lambda: shader("BsdfHairPrincipled", inputs, parametrization=parametrization, **values)


def two_lobes():
    def build(new):
        shine = node(new, "BsdfHair", {"Color": (0.5, 0.4, 0.3), "Offset": 0.1})
        inputs = {"Color": (0.8, 0.4, 0.2), "RoughnessU": 0.2, "RoughnessV": 0.4}
        glow = node(new, "BsdfHair", inputs, component="Transmission")
        return node(new, "MixShader", {1: shine.outputs[0], 2: glow.outputs[0]}).outputs[0]

    return stage.material(build)


def with_diffuse():
    def build(new):
        hair, matte = node(new, "BsdfHairPrincipled"), node(new, "BsdfDiffuse", {"Color": (0.1, 0.3, 0.1)})
        return node(new, "MixShader", {0: 0.3, 1: hair.outputs[0], 2: matte.outputs[0]}).outputs[0]

    return stage.material(build)


BLOND = principled({"Melanin": 0.2})
KINDS = {
    "melanin": principled({"Melanin": 0.3, "Melanin Redness": 0.3, "Tint": (1, 0.6, 0.8), "Offset": 0.15}),
    "color": principled({"Color": (0.1, 0.3, 0.7), "Roughness": 0.5, "Radial Roughness": 0.6}, "COLOR"),
    "absorption": principled({"Absorption Coefficient": (0.2, 0.5, 1), "Coat": 0.5, "IOR": 1.8}, "ABSORPTION"),
    "two lobes": two_lobes,
    "with diffuse": with_diffuse,
}


def color_ratio(image, reference):
    return image[..., :3].mean(axis=(0, 1)) / reference[..., :3].mean(axis=(0, 1))


def head(scene, **values):
    stage.resize(32, 32)
    scene.render.film_transparent = True
    characters.wig(BLOND(), **values)
    stage.camera((0, -4, 0.6), lens=80)
    stage.light("SUN", 4, (2, -3, 3), angle=0.1)
    stage.sky((0.3, 0.3, 0.3))
    return stage.ball(radius=0.5, surface=stage.diffuse((0.5, 0.35, 0.3)), segments=12)


def cycles(scene):
    scene.cycles.glossy_bounces = 9
    return rendering.cycles(64, bounces=9)


@pytest.mark.parametrize("sun", [(1, -0.7, 2), (0.6, 0.5, -2)], ids=["front", "back"])
def test_a_single_strand_has_the_highlights_of_cycles(scene, sun):
    """Each is an arch, so its length shows the lobes at all angles."""
    stage.resize(8 * len(KINDS), 48)
    scene.render.film_transparent = True
    angles = np.linspace(-1, 1, 17)
    arch = np.column_stack([0 * angles, 3 * np.sin(angles), 3 * np.cos(angles)])[None]
    for index, make in enumerate(KINDS.values()):
        characters.strands(arch, 0.0625, make(), at=(index - len(KINDS) / 2 + 0.5, 0, 0), visible_shadow=False)
    stage.top_camera(6)
    stage.light("SUN", 3, sun, angle=0.05)
    images = (rendering.penumbra(sampling__render=64, gi__denoise=False, gi__bounces=1), rendering.cycles(512))
    means = (rendering.blocks(image, 8) for image in images)
    ours, theirs = (np.hsplit(each / each[..., 3:], len(KINDS)) for each in means)  # a tube is wider than a ribbon
    errors = {name: rendering.relative_error(*pair) for name, *pair in zip(KINDS, ours, theirs, strict=True)}
    assert max(errors.values()) < 0.1, errors


def test_blond_hair_has_the_colour_of_cycles(scene):
    head(scene)
    ours, theirs = rendering.penumbra(), cycles(scene)
    assert color_ratio(ours, theirs) == pytest.approx(1, abs=0.06)
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(theirs, 4)) < 0.1


@pytest.mark.sweep
def test_a_draft_of_blond_hair_is_near_to_cycles(scene):
    head(scene)
    ratio = color_ratio(rendering.penumbra("DRAFT"), cycles(scene))
    assert ratio == pytest.approx(1, abs=0.25)


@pytest.mark.sweep
def test_scaled_and_turned_hair_in_a_mirror_matches_cycles(scene):
    ball = head(scene, scale=(0.1, 0.1, 0.1), rotation_euler=(0, 1, 0))
    ball.scale = (0.1, 0.1, 0.1)
    scene.render.film_transparent = False
    stage.sky((0.02, 0.02, 0.02))
    stage.box((0, -0.2, 0), (1, 0.01, 1), stage.principled((1, 1, 1), 0, Metallic=1), visible_shadow=False)
    stage.camera((0, -0.1, 0), (0, -1, 0), lens=60, clip_start=0.01)
    scene.cycles.caustics_reflective = False
    ratio = color_ratio(rendering.penumbra(), cycles(scene))
    assert ratio == pytest.approx(1, abs=0.1)
