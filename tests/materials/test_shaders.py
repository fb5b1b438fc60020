"""Each shader node on a lit ball, against Cycles; Shader to RGB against EEVEE."""

from types import SimpleNamespace

import bpy
import numpy as np
import pytest

from support import rendering, stage
from support.stage import node, principled, shader

RED, GOLD, GREY = (0.7, 0.15, 0.1), (0.95, 0.7, 0.3), (0.5, 0.5, 0.5)


def two(kind, first, second, *factor):
    def build(new):
        shaders = [node(new, *each).outputs[0] for each in (first, second)]
        return node(new, kind, dict(enumerate([*factor, *shaders]))).outputs[0]

    return stage.material(build)


DIFFUSE, SHARP, ROUGH = (
    ("BsdfDiffuse", {"Color": RED}),
    ("BsdfAnisotropic", {"Roughness": 0.2}),
    ("BsdfAnisotropic", {"Roughness": 0.6}),
)

# By what shares an image: a material, and the mean error that it may have.
GROUPS = {
    "basic": {
        "diffuse": (lambda: shader(*DIFFUSE), 0.03),
        "emission": (lambda: stage.emission(RED, 2), 0.01),
        "plastic": (lambda: principled(RED, 0.35), 0.03),
        "tinted, high index": (
            lambda: principled(RED, 0.4, IOR=2, Specular_Tint=(0.2, 0.5, 1), Specular_IOR_Level=0.8),
            0.03,
        ),
        "no specular": (lambda: principled(RED, 0.3, Specular_IOR_Level=0), 0.03),
        "half metal": (lambda: principled(GOLD, 0.45, Metallic=0.5), 0.04),
        "rough metal": (lambda: principled(GOLD, 0.8, Metallic=1), 0.04),
        "glossy": (lambda: shader("BsdfAnisotropic", {"Color": GOLD, "Roughness": 0.4}), 0.05),
        "single-scatter glossy": (lambda: shader("BsdfAnisotropic", {"Roughness": 0.8}, distribution="GGX"), 0.04),
        "metallic": (lambda: shader("BsdfMetallic", {"Base Color": GOLD, "Edge Tint": (1, 0.5, 0.5)}), 0.05),
        "conductor": (lambda: shader("BsdfMetallic", fresnel_type="PHYSICAL_CONDUCTOR"), 0.05),
        "diffuse + glossy": (lambda: two("AddShader", DIFFUSE, ROUGH), 0.04),
    },
    "layered": {
        "coat": (lambda: principled(RED, 0.6, Coat_Weight=1, Coat_Roughness=0.2), 0.04),
        "tinted coat": (lambda: principled(GREY, 0.6, Coat_Weight=0.7, Coat_Roughness=0.3, Coat_Tint=GOLD), 0.04),
        "two glosses": (lambda: two("MixShader", SHARP, ROUGH, 0.7), 0.05),
        "anisotropic": (lambda: principled(GOLD, 0.4, Metallic=1, Anisotropic=0.9), 0.08),
        "turned": (lambda: principled(GOLD, 0.4, Metallic=1, Anisotropic=0.7, Anisotropic_Rotation=0.15), 0.07),
        "anisotropic glossy": (lambda: shader("BsdfAnisotropic", {"Roughness": 0.4, "Anisotropy": 0.5}), 0.07),
        "rough diffuse": (lambda: shader("BsdfDiffuse", {"Color": RED, "Roughness": 1}), 0.04),
        "with sheen": (lambda: principled((0.05, 0.05, 0.3), 0.8, Sheen_Weight=1), 0.06),
        "sheen": (lambda: shader("BsdfSheen", {"Roughness": 0.6}), 0.12),
        "with subsurface": (lambda: principled(RED, 0.5, Subsurface_Weight=1, Subsurface_Scale=0.02), 0.1),
        "subsurface": (lambda: shader("SubsurfaceScattering", {"Color": RED, "Scale": 0.1}, falloff="BURLEY"), 0.06),
    },
    "toon": {
        "diffuse toon": (lambda: shader("BsdfToon", {"Color": RED, "Size": 0.6, "Smooth": 0.1}), 0.08),
        "glossy toon": (lambda: shader("BsdfToon", {"Size": 0.3, "Smooth": 0.2}, component="GLOSSY"), 0.15),
    },
}


def lit_balls(materials):
    """Side by side and unseen by each other, 32 pixels each."""
    stage.resize(32 * len(materials), 32)
    for index, material in enumerate(materials):
        stage.ball((index - len(materials) / 2 + 0.5, 0, 0), 0.48, material)
    stage.camera((0, -10, 0), type="ORTHO", ortho_scale=len(materials))
    stage.light("SUN", 3, (0, -3, 4), angle=0.2)
    stage.light("SUN", 1, (0, 1, -4), angle=0.2, color=(0.5, 0.7, 1))


def one_by_one(render, scene):
    balls = [obj for obj in scene.objects if obj.type == "MESH"]
    tiles = []
    for index, shown in enumerate(balls):
        for obj in balls:
            obj.hide_render = obj != shown
        stage.assign(
            scene.render, use_border=True, border_min_x=index / len(balls), border_max_x=(index + 1) / len(balls)
        )
        tiles.append(np.hsplit(render(), len(balls))[index])
    return tiles


@pytest.mark.parametrize("group", GROUPS)
def test_shaders_match_cycles_on_a_lit_ball(scene, group):
    lit_balls([make() for make, _ in GROUPS[group].values()])
    stage.sky((0.15, 0.2, 0.25))
    scene.render.film_transparent = True
    ours = np.hsplit(rendering.direct_only(ao__enabled=False), len(GROUPS[group]))
    theirs = one_by_one(lambda: rendering.cycles(128, bounces=1), scene)
    errors = {
        name: rendering.relative_error(rendering.blocks(mine, 2), rendering.blocks(true, 2))
        for name, mine, true in zip(GROUPS[group], ours, theirs, strict=True)
    }
    assert not {name: round(error, 3) for name, error in errors.items() if error > GROUPS[group][name][1]}


def test_reflections_of_an_environment_match_cycles(scene):
    lit_balls([principled(GOLD, roughness, Metallic=1) for roughness in (0, 0.15, 0.3, 0.6, 1)] + [shader(*DIFFUSE)])
    for light in [obj for obj in scene.objects if obj.type == "LIGHT"]:
        light.hide_render = True
    stage.hdri("courtyard")
    ours = np.hsplit(rendering.direct_only(ao__enabled=False, shadows__enabled=False), 6)
    for mine, true in zip(ours, one_by_one(lambda: rendering.cycles(256), scene), strict=True):
        assert rendering.relative_error(rendering.blocks(mine, 4), rendering.blocks(true, 4)) < 0.08
        assert mine[..., :3].sum() == pytest.approx(true[..., :3].sum(), rel=0.05)


def test_a_translucent_sheet_glows_from_behind(scene):
    stage.plane(4, two("MixShader", DIFFUSE, ("BsdfTranslucent", {"Color": (0.3, 0.8, 0.2)}), 0.5))
    stage.plane(1, at=(0.5, 0, -0.5))
    stage.light("POINT", 100, (0, 0, -2), shadow_soft_size=0.05)
    stage.light("SUN", 0.5, (1, 0, 3))
    stage.top_camera(4)
    assert (
        rendering.relative_error(rendering.blocks(rendering.direct_only(), 2), rendering.blocks(rendering.cycles(), 2))
        < 0.03
    )


@pytest.mark.parametrize("method", ["BURLEY", "RANDOM_WALK", "RANDOM_WALK_SKIN", "RANDOM_WALK_LEGACY"])
def test_subsurface_light_bleeds_into_a_shadow_as_in_cycles(scene, method):
    stage.resize(64, 16)
    inputs = {"Color": (0.7, 0.7, 0.7), "Scale": 0.03 if method == "RANDOM_WALK" else 0.25, "Radius": (1, 0.5, 0.25)}
    stage.box((0, 0, -2), (8, 8, 4), shader("SubsurfaceScattering", inputs, falloff=method))
    stage.plane(8, at=(-4, 0, 0.1), visible_camera=False, visible_diffuse=False)
    stage.light("SUN", 3, (0, 0, 5), angle=0)
    stage.top_camera(0.6)
    ours, theirs = (image[..., 0].mean(axis=0) for image in (rendering.direct_only(), rendering.cycles(64, bounces=1)))
    assert ours[:31].sum() / ours.sum() == pytest.approx(theirs[:31].sum() / theirs.sum(), rel=0.25)


@pytest.mark.parametrize("is_transparent", [True, False])
def test_holdout_matches_cycles(scene, is_transparent):
    scene.render.film_transparent = is_transparent
    stage.plane(6, stage.emission(RED), at=(0, 0, -1))
    stage.plane(1.5, shader("Holdout"), at=(-2, 0, 0))
    stage.plane(1.5, two("MixShader", ("Holdout",), ("Emission",), 0.3))
    stage.plane(1.5, stage.emission(), at=(2, 0, 0), is_holdout=True)
    stage.top_camera(8)
    assert np.abs(rendering.direct_only() - rendering.cycles(32)).mean() < 0.005


def test_shader_to_rgb_matches_eevee(scene):
    def banded(new):
        lit = node(new, "ShaderToRGB", {0: node(new, "BsdfDiffuse").outputs[0]}).outputs[0]
        ramp = node(new, "ValToRGB", {0: lit})
        ramp.color_ramp.interpolation = "CONSTANT"
        ramp.color_ramp.elements[0].color, ramp.color_ramp.elements[1].position = (*RED, 1), 0.35
        return ramp.outputs[0]

    lit_balls(
        [
            stage.material(banded),
            stage.material(lambda new: node(new, "ShaderToRGB", {0: node(new, *ROUGH).outputs[0]}).outputs[0]),
        ]
    )
    stage.sky((0.1, 0.1, 0.1))
    ours = rendering.direct_only(shadows__enabled=False)
    stage.assign(scene.eevee, use_shadows=False, taa_render_samples=8)
    scene.render.engine = "BLENDER_EEVEE"
    of_bands, of_gloss = map(rendering.relative_error, np.hsplit(ours, 2), np.hsplit(rendering.render(), 2))
    assert of_bands < 0.02
    assert of_gloss < 0.12  # our rough highlight follows Cycles', which has a longer tail than EEVEE's


def test_the_ambient_occlusion_node_follows_cycles_without_rays(scene):
    surface = stage.material(lambda new: node(new, "AmbientOcclusion", {"Distance": 1}, samples=8).outputs["AO"])
    stage.plane(20, surface)
    stage.ball((1, 0, 0.8), 0.8, surface)
    stage.box((-1.2, 0, 0.6), (1.2, 1.2, 1.2), surface)
    stage.camera((1, -6, 5), (0, 0, 0.3))
    ours, theirs = rendering.direct_only(rays__enabled=False)[..., 0], rendering.cycles(16)[..., 0]
    assert np.corrcoef(ours.ravel(), theirs.ravel())[0, 1] > 0.85
    assert np.abs(ours - theirs).mean() < 0.03


def test_an_output_for_one_engine_is_found_through_groups(scene):
    """Blender's own inlining misses such outputs. Cycles is given the same tree."""
    group = bpy.data.node_groups.new("Tint", "ShaderNodeTree")
    for name, kind, side in (("Grey", "Float", "INPUT"), ("Tint", "Color", "INPUT"), ("Result", "Color", "OUTPUT")):
        group.interface.new_socket(name, in_out=side, socket_type=f"NodeSocket{kind}")
    inner, given = SimpleNamespace(node_tree=group), group.nodes.new("NodeGroupInput").outputs
    product = node(inner, "VectorMath", {0: given[0], 1: given[1]}, operation="MULTIPLY").outputs[0]
    muted = node(inner, "Invert", {"Color": product}, mute=True).outputs[0]
    stage.connect(group.nodes.new("NodeGroupOutput"), {0: muted})

    def tinted(new):
        reroute = stage.connect(new.node_tree.nodes.new("NodeReroute"), {0: node(new, "TexMagic").outputs[0]})
        first = node(new, "Group", {0: reroute.outputs[0], 1: GOLD}, node_tree=group).outputs[0]
        return node(new, "Emission", {0: node(new, "Group", {0: 0.7, 1: first}, node_tree=group).outputs[0]}).outputs[0]

    surface = stage.material(tinted)
    surface.node_tree.nodes["Material Output"].target = "CYCLES"
    stage.plane(4, surface)
    stage.top_camera(3)
    assert rendering.relative_error(rendering.direct_only(), rendering.cycles(32)) < 0.01
    node(surface, "OutputMaterial", {"Surface": node(surface, "Emission", {0: RED}).outputs[0]}, target="EEVEE")
    assert rendering.direct_only("DRAFT")[32, 48, :3] == pytest.approx(RED, abs=1e-3)


def test_a_bare_principled_for_eevee_gives_way_to_the_output_for_cycles(scene):
    surface = stage.principled()
    surface.node_tree.nodes["Material Output"].target = "EEVEE"
    node(surface, "OutputMaterial", {"Surface": node(surface, "Emission", {0: RED}).outputs[0]}, target="CYCLES")
    stage.plane(4, surface)
    stage.top_camera(3)
    assert rendering.direct_only("DRAFT")[32, 48, :3] == pytest.approx(RED, abs=1e-3)
