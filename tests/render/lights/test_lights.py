"""Direct light against Cycles with bounces off, and against closed forms."""

import math

import bpy
import numpy as np
import pytest

from support import rendering, stage

LIGHTS = {
    "sun": ("SUN", 3, {"angle": 0.1}),
    "point": ("POINT", 300, {"shadow_soft_size": 0}),
    "soft point": ("POINT", 300, {"shadow_soft_size": 0.8}),
    "sphere": ("POINT", 300, {"shadow_soft_size": 0.8, "use_soft_falloff": False}),
    "spot": ("SPOT", 300, {"spot_size": 1.0, "spot_blend": 0.4, "shadow_soft_size": 0.1}),
    "square": ("AREA", 100, {"shape": "SQUARE", "size": 2}),
    "rectangle": ("AREA", 100, {"shape": "RECTANGLE", "size": 3, "size_y": 0.5}),
    "disk": ("AREA", 100, {"shape": "DISK", "size": 2}),
    "ellipse": ("AREA", 100, {"shape": "ELLIPSE", "size": 1, "size_y": 3}),
    "tiny area": ("AREA", 100, {"size": 0.02}),
    "spread": ("AREA", 30, {"size": 1, "spread": 1.2}),
    "unnormalised": (
        "AREA",
        10,
        {"size": 2, "normalize": False, "exposure": 1, "use_temperature": True, "temperature": 3000},
    ),
}


def strips():
    """A flat floor casts no shadow: plastic, polished and rough metal, and matte, side by side."""
    surfaces = [
        stage.principled((0.6, 0.3, 0.2), 0.4),
        stage.principled((0.9, 0.7, 0.4), 0.25, Metallic=1),
        stage.principled((0.9, 0.9, 0.9), 0.7, Metallic=1),
        stage.principled((0.2, 0.5, 0.7), 1.0),
    ]
    for index, surface in enumerate(surfaces):
        stage.plane(1, surface, (index * 1.5 - 2.25, 0, 0), scale=(1.5, 12, 1))
    stage.camera((0, -5, 4), lens=40)


@pytest.mark.parametrize("name", LIGHTS)
def test_each_light_is_within_3_percent_of_cycles(scene, name):
    kind, energy, values = LIGHTS[name]
    strips()
    stage.light(kind, energy, (-0.7, 3, 3), **values)
    ours, theirs = rendering.direct_only(shadows__enabled=False), rendering.cycles(96)
    assert rendering.relative_error(rendering.blocks(ours, 2), rendering.blocks(theirs, 2)) < 0.03


def test_an_area_light_that_the_horizon_cuts(scene):
    strips()
    stage.light("AREA", 100, (0, 2, 0.3), (0, -5, 0.3), size=2)
    ours, theirs = rendering.direct_only(shadows__enabled=False), rendering.cycles(256)
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(theirs, 4)) < 0.05


@pytest.mark.parametrize("name", ["rectangle", "ellipse", "sphere"])
def test_a_mirror_shows_the_lights_shape(scene, name):
    kind, energy, values = LIGHTS[name]
    stage.plane(20, stage.principled((1, 1, 1), 0.03, Metallic=1))
    stage.camera((0, -5, 4), lens=70)
    stage.light(kind, energy, (0, 4, 3.2), **values)
    ours, theirs = (image[..., 0] for image in (rendering.direct_only(shadows__enabled=False), rendering.cycles(32)))
    our_shape, their_shape = ours > theirs.max() / 2, theirs > theirs.max() / 2
    assert (our_shape & their_shape).sum() / (our_shape | their_shape).sum() > 0.9
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.05)


@pytest.mark.parametrize("is_plain_sky", [True, False])
def test_white_furnace(scene, is_plain_sky):
    """White surfaces under a white sky vanish. An image as the sky takes the prefiltered path."""
    stage.resize(192, 24)
    stage.sky((1, 1, 1)) if is_plain_sky else stage.environment(stage.image(np.ones((8, 16, 3))))
    metals = [stage.principled((1, 1, 1), roughness, Metallic=1) for roughness in (0, 0.1, 0.25, 0.5, 0.75, 1)]
    surfaces = [stage.diffuse((1, 1, 1)), stage.principled((1, 1, 1), 0.5), *metals]
    for index, surface in enumerate(surfaces):
        stage.ball((index - 3.5, 0, 0), 0.45, surface)
    stage.top_camera(8)
    assert np.abs(rendering.direct_only(ao__distance=0.05)[..., :3] - 1).max() < 0.02


@pytest.mark.parametrize("model", ["PHONG", "BLINN_PHONG", "LAMBERT"])
def test_classic_models_follow_their_formulas(scene, model):
    stage.resize(64, 64)
    roughness, color, place = 0.4, 0.5, np.array([0.5, 0, 2])
    surface = stage.shader("BsdfAnisotropic", {"Color": (color,) * 3, "Roughness": roughness}, distribution="GGX")
    if model == "LAMBERT":
        surface = stage.principled((color,) * 3, roughness)
    surface.penumbra.shading_model = model
    stage.plane(20, surface)
    stage.top_camera(4)
    stage.light("POINT", 100, place, shadow_soft_size=0)
    image = rendering.direct_only("DRAFT", sampling__smooth_draft=False, shadows__enabled=False)[::-1, :, 0]

    x, y = np.meshgrid(*[(np.arange(64) + 0.5) / 16 - 2] * 2)
    offset = place - np.dstack([x, y, 0 * x])
    distance = np.linalg.norm(offset, axis=2)
    cosine = offset[..., 2] / distance  # also that between the mirror direction and the eye
    blinn = 2 / roughness**4 - 2
    brdf = {
        "PHONG": (blinn / 4 + 2) / (2 * math.pi) * cosine ** (blinn / 4),
        "BLINN_PHONG": (blinn + 8) / (8 * math.pi) * np.sqrt((1 + cosine) / 2) ** blinn,
        "LAMBERT": 1 / math.pi,
    }[model]
    expected = color * brdf * 100 / (4 * math.pi) * cosine / distance**2
    assert np.abs(image - expected).max() < 0.01 * expected.max()


def light_grid(across, **values):
    places = np.array([(x, y, 0.4) for x in np.linspace(-15, 15, across) for y in np.linspace(-15, 15, across)])
    data = stage.assign(bpy.data.lights.new("Lamp", "POINT"), energy=2, shadow_soft_size=0, **values)
    for place in places:
        stage.add(data, place)
    return places


def test_1024_lights_add_up(scene):
    stage.resize(64, 64)
    stage.plane(40, stage.diffuse((1, 1, 1)))
    stage.top_camera(32)
    places = light_grid(32, use_shadow=False)
    image = rendering.direct_only("DRAFT", sampling__smooth_draft=False, lights__threshold=1e-4)[::-1, :, 0]
    x, y = np.meshgrid(*[(np.arange(64) + 0.5) / 2 - 16] * 2)
    distances = np.linalg.norm(places - np.dstack([x, y, 0 * x])[:, :, None], axis=3)
    expected = (2 / (4 * math.pi) * 0.4 / distances**3).sum(axis=2) / math.pi
    assert np.abs(image / expected - 1).max() < 0.03


def test_128_lights_cast_shadows_and_the_rest_are_named(scene):
    stage.resize(48, 48)
    stage.plane(40)
    stage.top_camera(32)
    light_grid(11)
    for index in range(8):
        stage.light("POINT", 0.2 - 0.01 * index, (index, 0, 0.4)).name = f"Dim {index}"
    lid = stage.plane(60, at=(0, 0, 0.2), visible_camera=False)
    covered = rendering.direct_only("DRAFT", shadows__resolution=0.125)[..., 0]
    assert [each for each in rendering.warnings() if each.endswith('do not: "Dim 7"')]
    lid.visible_shadow = False
    uncovered = rendering.direct_only("DRAFT", shadows__resolution=0.125)[..., 0]
    assert covered[:, :16].mean() < 0.03 * uncovered[:, :16].mean()
    assert covered[24, 34] > 10 * covered[:, :16].mean()


def test_light_linking_matches_cycles(scene):
    floor, lit, unlit = stage.plane(), stage.ball((-1.2, 0, 1), 0.7), stage.ball((1.2, 0, 1), 0.7)
    stage.camera((0, -7, 4), (0, 0, 0.5))
    sun = stage.light("SUN", 3, (2, -2, 5), angle=0.02)
    receivers, blockers = (bpy.data.collections.new(name) for name in ("Receivers", "Blockers"))
    for collection, members in ((receivers, (floor, lit)), (blockers, (lit,))):
        for obj in members:
            collection.objects.link(obj)
    blockers.collection_objects[0].light_linking.link_state = "EXCLUDE"
    sun.light_linking.receiver_collection, sun.light_linking.blocker_collection = receivers, blockers
    assert unlit.name not in receivers.objects
    assert rendering.relative_error(rendering.direct_only(), rendering.cycles(32)) < 0.03


def projected_checker(light):
    place = stage.node(light, "TexCoord").outputs["Normal"]
    colors = {"Color1": (1, 0.1, 0.1), "Color2": (0.1, 0.3, 1)}
    return {"Color": stage.node(light, "TexChecker", {"Vector": place, "Scale": 4.1, **colors}).outputs[0]}


def two_halves(light):
    across = stage.node(light, "SeparateXYZ", {0: stage.node(light, "NewGeometry").outputs["Position"]}).outputs[0]
    return {"Strength": stage.node(light, "Math", {0: across, 1: 0}, operation="GREATER_THAN").outputs[0]}


def linear_falloff(light):
    return {"Strength": stage.node(light, "LightFalloff", {"Strength": 0.5}).outputs["Linear"]}


@pytest.mark.parametrize(
    ("kind", "values", "tree"),
    [
        ("SPOT", {"spot_size": 1.4, "shadow_soft_size": 0}, projected_checker),
        ("AREA", {"size": 3}, two_halves),
        ("SUN", {}, lambda light: {"Color": stage.node(light, "Blackbody", {0: 2500}).outputs[0]}),
        ("POINT", {"shadow_soft_size": 0}, linear_falloff),
    ],
)
def test_a_lights_node_tree_matches_cycles(scene, kind, values, tree):
    stage.plane()
    stage.top_camera(6)
    data = stage.light(kind, 100, (0, 0, 2), **values).data
    stage.connect(data.node_tree.nodes["Emission"], tree(data))
    ours, theirs = rendering.direct_only(shadows__enabled=False), rendering.cycles(64)
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(theirs, 4)) < 0.04
