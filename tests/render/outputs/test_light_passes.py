"""The passes that Combined is made of, light groups and Denoising Data, against Cycles' and against their sum."""

import numpy as np
import pytest

from support import rendering, stage

LOBES = ("Diffuse", "Glossy", "Transmission")
GROUPS = ("Key", "Neon", "Sky")


def still_life():
    """With glass, a blended card, and a source of each kind."""
    scene = stage.clear((72, 48))
    stage.plane(9, stage.principled((0.6, 0.5, 0.4), 0.5))
    stage.ball((-1.3, 0, 0.8), 0.8, stage.shader("BsdfGlass", {"Color": (0.8, 1, 0.9), "Roughness": 0}), segments=32)
    stage.box((1.2, 0.8, 0.6), (1.2,) * 3, stage.principled((0.8, 0.15, 0.1), 0.5))
    stage.plane(1.8, stage.principled((0.1, 0.3, 0.8), 0.5, Alpha=0.5), (0.7, -1, 0.9), rotation_euler=(1.3, 0, 0))
    glowing = stage.emission((1, 0.5, 0.1), 4)
    stage.box((0, 2, 0.4), (0.8,) * 3, glowing, lightgroup="Neon")
    twin = stage.box((2.6, -0.5, 0.2), (0.4,) * 3, glowing, lightgroup="Key")
    twin.data = scene.objects[-2].data
    stage.light("AREA", 150, (2, -3, 4), size=1.5).lightgroup = "Key"
    stage.sky((0.1, 0.15, 0.25))
    scene.world.lightgroup = "Sky"
    stage.camera((0.3, -7.5, 3), (0, 0, 0.6))
    layer = scene.view_layers[0]
    switches = [f"{lobe.lower()}_{part}" for lobe in LOBES for part in ("direct", "indirect", "color")]
    stage.assign(layer, **{f"use_pass_{name}": True for name in (*switches, "emit", "environment")})
    return scene, layer


def passes():
    return {name.removeprefix("ViewLayer."): it for name, it in rendering.passes().items()}


def light(found, lobe, kinds=("Direct", "Indirect")):
    return found[f"{lobe} Color"] * sum(found[f"{lobe} {kind}"] for kind in kinds)


def total(found):
    others = found["Emission"] + found["Environment"] + found.get("Volume Direct", 0)
    return others + sum(light(found, lobe) for lobe in LOBES)


def error(ours, theirs, size=4):
    ours, theirs = (rendering.blocks(each, size) for each in (ours, theirs))
    return np.abs(ours - theirs).mean() / np.abs(theirs).mean()


@pytest.fixture(scope="module")
def both():
    _, layer = still_life()
    layer.cycles.denoising_store_passes = True
    for name in GROUPS:
        layer.lightgroups.add(name=name)
    rendering.use_penumbra(sampling__render=8)
    ours = passes()
    rendering.use_cycles(256, bounces=8)
    theirs = passes()
    return ours, theirs


@pytest.mark.sweep
def test_denoised_passes_add_up_to_the_image(both):
    assert error(total(both[0]), both[0]["Combined"][..., :3], 1) < 0.003


@pytest.mark.parametrize(
    ("lobe", "kinds", "tolerance"),
    [
        ("Diffuse", ["Direct"], 0.06),
        ("Diffuse", ["Indirect"], 0.3),
        ("Glossy", ["Direct", "Indirect"], 0.2),
        ("Transmission", ["Direct", "Indirect"], 0.1),
    ],
)
@pytest.mark.sweep
def test_light_is_in_the_pass_where_cycles_has_it(both, lobe, kinds, tolerance):
    assert error(*(light(each, lobe, kinds) for each in both)) < tolerance


@pytest.mark.parametrize("name", [*(f"{lobe} Color" for lobe in LOBES), "Emission", "Environment"])
@pytest.mark.sweep
def test_colors_are_blended_as_in_cycles(both, name):
    assert error(*(each[name] for each in both)) < 0.05


@pytest.mark.parametrize("name", GROUPS)
@pytest.mark.sweep
def test_a_light_group_holds_its_lamps_emitters_and_world(both, name):
    assert error(*(each[f"Combined_{name}"] for each in both)) < 0.08


@pytest.mark.sweep
def test_the_light_groups_add_up_to_the_image(both):
    assert error(sum(both[0][f"Combined_{name}"] for name in GROUPS), both[0]["Combined"][..., :3]) < 0.03


@pytest.mark.sweep
def test_denoising_data_is_that_of_cycles(both):
    ours, theirs = both
    assert error(ours["Denoising Albedo"], theirs["Denoising Albedo"]) < 0.1
    is_floor = np.s_[-8:]
    assert error(ours["Denoising Normal"][is_floor], theirs["Denoising Normal"][is_floor]) < 0.01
    assert error(ours["Denoising Depth"][is_floor], theirs["Denoising Depth"][is_floor]) < 0.01
    assert 0 < error(ours["Noisy Image"], ours["Combined"]) < 0.05


@pytest.mark.parametrize("quality", [pytest.param("DRAFT", marks=pytest.mark.sweep), "FINAL"])
def test_passes_add_up_through_fog_and_a_lens(quality):
    scene, layer = still_life()
    stage.connect(
        scene.world.node_tree.nodes["World Output"],
        {"Volume": stage.node(scene.world, "VolumeScatter", {"Density": 0.03}).outputs[0]},
    )
    stage.assign(scene.camera.data.dof, use_dof=True, focus_distance=6, aperture_fstop=0.3)
    layer.cycles.use_pass_volume_direct = True
    rendering.use_direct_only(quality, sampling__render=2, sampling__smooth_draft=False, transparency__layers=1)
    found = passes()
    assert found["Volume Direct"].mean() > 0.05 * found["Combined"][..., :3].mean()
    assert error(total(found), found["Combined"][..., :3], 1) < 0.003
