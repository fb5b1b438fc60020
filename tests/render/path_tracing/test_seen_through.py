"""Light through glass and cut-outs, and surfaces that are seen in a mirror, through glass or as a layer."""

import numpy as np
import pytest

from support import rendering, rooms, stage
from support.rooms import seen_at

UPRIGHT = (np.pi / 2, 0, 0)


def final(**settings):
    return rendering.penumbra(**settings)[..., :3]


def glass(color=(1, 1, 1)):
    return stage.shader("BsdfGlass", {"Color": color, "Roughness": 0, "IOR": 1.5})


def sunlit_floor():
    """It shows 1 where nothing is in the way. The camera stays under what casts the shadow."""
    stage.plane(8, stage.diffuse((1, 1, 1)))
    stage.light("SUN", np.pi, (0, 0, 5), angle=0)
    stage.top_camera(3, height=0.5)


def shadow_of(obj):
    obj.visible_diffuse = False
    return final(gi__denoise=False)


def test_a_tinted_pane_passes_its_colour_less_two_reflections(scene):
    sunlit_floor()
    tint = np.array([0.9, 0.6, 0.3])
    image = shadow_of(stage.box((0, 0, 2), (1, 1, 0.01), glass(tint)))
    assert seen_at(image, (0, 0, 0)) == pytest.approx((0.96 * tint) ** 2, rel=0.02)


def test_a_coloured_transparent_sheet_tints_its_shadow_and_the_bounce(scene):
    sunlit_floor()
    sheet = stage.plane(8, stage.shader("BsdfTransparent", {"Color": (0.8, 0.4, 0.1)}), (0, 0, 2))
    assert seen_at(final(), (0, 0, 0)) == pytest.approx((0.8, 0.4, 0.1), rel=0.02)
    stage.plane(8, stage.diffuse((1, 1, 1)), (0, 1, 0), rotation_euler=UPRIGHT, scale=(1, sheet.location.z / 4, 1))
    stage.camera((0, 0.5, 0.3), (0, 1, 0.3))
    red, green, blue = final().mean(axis=(0, 1))
    assert (green / red, blue / red) == pytest.approx((0.5, 0.125), rel=0.03)


def test_a_globe_lets_its_bulb_out_and_solid_glass_casts_a_shadow(scene):
    stage.plane(8, stage.diffuse((1, 1, 1)))
    stage.light("POINT", 100, (0, 0, 2), shadow_soft_size=0.02)
    stage.top_camera(3, height=0.5)
    bare = final(gi__denoise=False)
    globe = stage.ball((0, 0, 2), 0.2, glass(), segments=24)
    globe.modifiers.new("Shell", "SOLIDIFY").thickness = 0.004
    assert shadow_of(globe).mean() == pytest.approx(0.96**2 * bare.mean(), rel=0.01)
    globe.modifiers.clear()
    globe.location.z = 1.2
    assert seen_at(shadow_of(globe) / bare, (0.3, 0, 0))[0] < 0.01  # hidden from paths, it throws no caustic


@pytest.mark.parametrize("roughness", [0, 0.3, 0.7])
def test_a_glass_ball_vanishes_in_a_white_furnace(scene, roughness):
    stage.resize(32, 32)
    stage.sky((1, 1, 1))
    stage.ball(surface=stage.principled((1, 1, 1), roughness, **{"Transmission Weight": 1}))
    stage.top_camera(2.2)
    assert rendering.blocks(final(gi__denoise=False), 8) == pytest.approx(1, abs=0.05)


def test_a_glass_ball_gathers_the_sun_into_a_caustic(scene):
    stage.resize(32, 32)
    stage.plane(20, stage.diffuse())
    stage.light("SUN", 3, (-1, 0, 2))
    stage.ball((-0.5, 0, 1), 1, glass(), visible_camera=False)
    stage.top_camera(3)
    ours, truth = final(), rendering.cycles(512, 8)[..., :3]
    assert ours.max() > 2 * ours[0, 0, 0] > 10 * ours.min()
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(truth, 4)) < 0.15


def test_a_cut_out_shapes_its_shadow(scene):
    sunlit_floor()
    surface = stage.principled()
    squares = stage.node(surface, "TexChecker", {"Vector": stage.node(surface, "TexCoord").outputs["UV"], "Scale": 8})
    stage.connect(surface.node_tree.nodes["Principled BSDF"], {"Alpha": squares.outputs[1]})
    ours = shadow_of(stage.plane(2, surface, (0, 0, 2)))
    assert rendering.relative_error(ours, rendering.cycles(16)) < 0.025


def test_a_material_that_is_clear_to_shadow_rays_casts_none(scene):
    def build(material):
        ways = [stage.node(material, kind).outputs[0] for kind in ("BsdfDiffuse", "BsdfTransparent")]
        is_shadow = stage.node(material, "LightPath").outputs["Is Shadow Ray"]
        return stage.node(material, "MixShader", dict(enumerate([is_shadow, *ways]))).outputs[0]

    sunlit_floor()
    assert shadow_of(stage.plane(2, stage.material(build), (0, 0, 2))) == pytest.approx(1, rel=0.01)


def test_displaced_hills_shadow_each_other_as_in_cycles(scene):
    surface = stage.assign(stage.diffuse(), displacement_method="DISPLACEMENT")
    waves = stage.node(surface, "TexWave", {"Scale": 1.2}).outputs[1]
    height = stage.node(surface, "Displacement", {"Height": waves, "Scale": 0.4}).outputs[0]
    stage.connect(surface.node_tree.nodes["Material Output"], {"Displacement": height})
    stage.plane(4, surface, cuts=64).data.shade_smooth()
    stage.light("SUN", 3, (3, 0, 1), angle=0.01)
    stage.top_camera(3.5)
    ours, truth = final(gi__bounces=1), rendering.cycles(32, 1)
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(truth, 4)) < 0.06


@pytest.mark.parametrize("way", ["in a mirror", "through glass", "as a layer", "through Shader to RGB"])
def test_a_surface_has_the_same_bounced_light_however_it_is_seen(scene, way):
    stage.resize(32, 32)
    rooms.coloured_room()
    card = stage.plane(
        1, stage.principled(rooms.WHITE, 1), (-1.3, -1, 1), rotation_euler=UPRIGHT
    )  # its back to the bulb
    card.visible_diffuse = False  # it would light the wall that lights it
    stage.camera((-1.3, -1.9, 1), card.location, lens=100)
    direct = final(sampling__render=64).mean(axis=(0, 1))
    if way == "in a mirror":
        mirror = stage.shader("BsdfAnisotropic", {"Color": (1, 1, 1), "Roughness": 0})
        stage.plane(0.2, mirror, (-1.3, -1.9, 1), rotation_euler=UPRIGHT).visible_diffuse = False
        stage.camera((-1.3, -1.6, 1), (-1.3, -1.9, 1), lens=150)
    elif way == "through glass":
        stage.box(
            (-1.3, -1.7, 1), (0.2, 0.01, 0.2), stage.shader("BsdfRefraction", {"Roughness": 0})
        ).visible_diffuse = False
    elif way == "through Shader to RGB":
        surface = card.active_material
        color = stage.node(surface, "ShaderToRGB", {0: surface.node_tree.nodes["Principled BSDF"].outputs[0]})
        stage.connect(surface.node_tree.nodes["Material Output"], {"Surface": color.outputs[0]})
    else:
        stage.connect(card.active_material.node_tree.nodes["Principled BSDF"], {"Alpha": 0.99})
    assert direct[0] > 1.2 * direct[1]
    assert final().mean(axis=(0, 1)) == pytest.approx(direct, rel=0.05)


@pytest.mark.parametrize(("kind", "size"), [("AREA", {"size": 1}), ("POINT", {"shadow_soft_size": 0.5})])
def test_a_lamp_shows_through_glass(scene, kind, size):
    stage.box((0, 0, 0), (4, 0.05, 4), glass())
    stage.light(kind, 20, (0, 3, 0), **size)
    stage.camera((0, -3, 0), lens=80)
    ours, truth = final(), rendering.cycles(32, 8)[..., :3]
    assert truth.max() > 1
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(truth, 4)) < 0.06
