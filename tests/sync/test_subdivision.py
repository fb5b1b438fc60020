"""Adaptive subdivision: against Cycles, and what must hold of any tessellation."""

import bpy
import numpy as np
import pytest

from penumbra.addon.sync.scene import SceneSync
from support import rendering, stage
from support.stage import node


def hills(scale=0.8, **settings):
    material = stage.diffuse()
    place = node(material, "NewGeometry").outputs["Position"]
    noise = node(material, "TexNoise", {"Vector": place, "Scale": 1.1, "Detail": 0}).outputs[0]
    height = node(material, "Displacement", {"Height": noise, "Scale": scale}, space="WORLD").outputs[0]
    stage.connect(material.node_tree.get_output_node("ALL"), {"Displacement": height})
    material.displacement_method = "DISPLACEMENT"
    stage.assign(material.penumbra, **settings)
    return material


def adaptive(obj, **values):
    return stage.assign(obj.modifiers.new("Subdivision", "SUBSURF"), use_adaptive_subdivision=True, **values)


def synced(sync=None):
    bpy.context.scene.cycles.preview_dicing_rate = 1
    return (sync or SceneSync()).update(bpy.context.evaluated_depsgraph_get())


def corners(scene):
    mesh = scene.geometry.models[0].mesh
    return mesh.positions[np.concatenate(list(mesh.triangles.values()))]


def test_a_single_quad_is_displaced_as_in_cycles(scene):
    material = hills(1.5)
    ground = stage.plane(6, material)
    modifier = adaptive(ground, subdivision_type="SIMPLE")
    stage.light("SUN", 3, (4, 1, 2))
    stage.camera((0, -7, 3), lens=40)
    scene.render.film_transparent = True
    theirs, by_modifier = rendering.cycles(16), rendering.direct_only()
    assert rendering.relative_error(by_modifier, theirs) < 0.05
    assert np.abs(by_modifier - theirs)[..., 3].mean() < 0.004
    ground.modifiers.remove(modifier)
    assert rendering.relative_error(rendering.direct_only(), theirs) > 0.15
    stage.assign(material.penumbra, subdivide=True, subdivision_size=1)
    assert rendering.relative_error(rendering.direct_only(), theirs) < 0.05


def test_catmull_clark_gets_rounder_than_its_levels(scene, gpu_context):
    cube = stage.box((0, 0, 0))
    modifier = adaptive(cube, levels=2)
    stage.camera((0, -2, 0))
    split = corners(synced())
    modifier.use_adaptive_subdivision = False
    coarse, modifier.levels = corners(synced()), 6
    volumes = [np.linalg.det(each.astype(float)).sum() / 6 for each in (coarse, split, corners(synced()))]
    assert abs(volumes[1] - volumes[2]) < 0.2 * abs(volumes[0] - volumes[2])


@pytest.mark.parametrize("is_curved", [False, True])
@pytest.mark.parametrize("budget", [1000, 100_000])
def test_a_closed_mesh_stays_closed_and_within_the_budget(scene, gpu_context, is_curved, budget):
    """It is flat-shaded and partly in view, so it has seams everywhere, and faces of many sizes."""
    cube = stage.box((0.8, 0, 0), (1, 6, 2), hills(subdivide=True, subdivision_size=1), rotation_euler=(0.1, 0.2, 0.3))
    if is_curved:
        adaptive(cube, levels=2)
    stage.camera((0, -4, 0))
    scene.penumbra.sampling.max_triangles = budget
    result = synced()
    triangles = np.unique(corners(result).reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3)
    assert 500 < len(triangles) <= budget + 192
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    assert np.array_equal(np.sort(starts << 32 | ends), np.sort(ends << 32 | starts))
    assert any("Max Triangles" in each for each in result.warnings) == (budget == 1000)


def test_edges_have_their_size_on_screen_and_follow_the_camera(scene, gpu_context):
    stage.plane(2, hills(subdivide=True, subdivision_size=3))
    eye, sync = stage.camera((0, 0, 4), lens=36), SceneSync()
    for eye.location.z in (4, 9):
        first = synced(sync)
        lengths = np.linalg.norm(corners(first) - np.roll(corners(first), 1, axis=1), axis=2) * 96 / eye.location.z
        assert lengths.max() < 6.4 and lengths.mean() > 2.5
        assert synced(sync) is first
