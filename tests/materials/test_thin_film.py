"""Thin film on a lit ball, against Cycles."""

import numpy as np
import pytest

from support import rendering, stage
from support.stage import principled, shader

STEEL, GOLD, DARK = (0.55, 0.55, 0.55), (0.95, 0.7, 0.3), (0.02, 0.02, 0.02)


def film(thickness, ior):
    return {"Thin Film Thickness": thickness, "Thin Film IOR": ior}


GROUPS = {
    "opaque": {
        "oil": lambda: principled(DARK, 0.05, **film(300, 2.0)),
        "tinted paint": lambda: principled((0.1, 0.1, 0.1), 0.3, Specular_Tint=GOLD, **film(450, 2.2)),
        "tempered steel": lambda: principled(STEEL, 0.2, Metallic=1, **film(170, 2.4)),
        "rough steel": lambda: principled(STEEL, 0.5, Metallic=1, **film(250, 2.0)),
        "metallic": lambda: shader("BsdfMetallic", {"Base Color": GOLD, "Roughness": 0.2, **film(330, 1.8)}),
        "conductor": lambda: shader(
            "BsdfMetallic", {"Roughness": 0.2, **film(200, 2.2)}, fresnel_type="PHYSICAL_CONDUCTOR"
        ),
    },
    "clear": {
        "bubble": lambda: principled((1, 1, 1), 0, Transmission_Weight=1, IOR=1, **film(400, 1.5)),
        "sheet": lambda: principled((1, 1, 1), 0, Transmission_Weight=1, Thin_Wall=True, **film(250, 2.2)),
        "glass": lambda: shader("BsdfGlass", film(250, 2.2)),
    },
}


@pytest.mark.parametrize(("group", "quality"), [("opaque", "DRAFT"), ("clear", "FINAL")])
def test_a_film_has_the_colours_of_cycles(scene, group, quality):
    """Far apart, under a sky that is bright only behind the camera, so that glass shows what it reflects."""
    count = len(GROUPS[group])
    stage.resize(32 * count, 32)
    for index, make in enumerate(GROUPS[group].values()):
        stage.ball((index - count / 2 + 0.5, 20 * index, 0), 0.48, make())
    stage.camera((0, -10, 0), type="ORTHO", ortho_scale=count)
    direction = stage.node(scene.world, "SeparateXYZ", {0: stage.node(scene.world, "TexCoord").outputs["Generated"]})
    stage.sky(stage.node(scene.world, "MapRange", {0: direction.outputs["Y"], 1: 1, 2: -1, 3: 0.05}).outputs[0])
    ours = rendering.penumbra(quality) if quality == "FINAL" else rendering.direct_only(quality, ao__enabled=False)
    assert rendering.warnings() == ()
    theirs = rendering.cycles(128, bounces=8)
    ours, theirs = (np.hsplit(rendering.blocks(each, 4), count) for each in (ours, theirs))
    errors = dict(zip(GROUPS[group], map(rendering.relative_error, ours, theirs), strict=True))
    # A rough highlight takes one colour for each view, where Cycles has one for each direction of the light.
    assert errors.pop("rough steel", 0) < 0.08
    assert max(errors.values()) < 0.05, errors
