"""Traced rays against mathutils' tree, geometry and Cycles."""

import bpy
import numpy as np
import pytest
from mathutils.bvhtree import BVHTree

from penumbra.addon import device
from penumbra.addon.device import Source, Texture, counters
from penumbra.addon.render.bvh import triangles
from penumbra.addon.render.bvh.tables import bvh_tables
from penumbra.addon.render.core.bindings import Bindings
from penumbra.addon.render.core.sampling import Sample
from penumbra.addon.render.core.view import View
from penumbra.addon.settings import Settings
from penumbra.addon.sync.camera import render_camera
from support import rendering, stage
from support.stage import node, principled

TRACE = """#include "bvh/traverse.glsl"
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 position = texelFetch(origins, pixel, 0).xyz - view.origin;
  Hit hit = trace_ray(position, texelFetch(directions, pixel, 0).xyz, 0.0, 1e20, 4, false);
  result = vec4(hit.triangle < 0 ? -1.0 : hit.distance);
}"""


def tables_of(live):
    depsgraph = bpy.context.evaluated_depsgraph_get()
    camera = render_camera(depsgraph, bpy.context.scene.camera)
    view = View(camera, (8, 8), sample=Sample(0, 2))
    frame = live.renderer.frame(live.sync.update(depsgraph), camera, Settings(), view)
    return bvh_tables(frame) | Bindings({"view": view.block})


@pytest.mark.parametrize(("seed", "flattened"), [(0, 100_000), (1, 300), (2, 0), (3, 300)])
def test_hits_equal_those_of_blenders_own_tree(scene, live, monkeypatch, seed, flattened):
    monkeypatch.setattr(triangles, "MAX_FLATTENED", flattened)  # the rest are entered through transforms
    chance = np.random.default_rng(seed)
    meshes = [stage.ball(segments=10).data, stage.box((0, 0, 0)).data, stage.plane(2).data, bpy.data.meshes.new("Soup")]
    count = chance.integers(1, 300)
    soup = (chance.uniform(-1, 1, (count, 1, 3)) + chance.normal(0, 0.2, (count, 3, 3))).reshape(-1, 3)
    meshes[-1].from_pydata(soup.tolist(), [], np.arange(3 * count).reshape(-1, 3).tolist())
    for _ in range(chance.integers(1, 40)):
        scale = chance.uniform(0.3, 1.5, 3) * chance.choice([-1, 1], 3)
        stage.add(
            meshes[chance.integers(4)], chance.uniform(-4, 4, 3), scale=scale, rotation_euler=chance.uniform(0, 6, 3)
        )
    stage.camera((3, -9, 2))
    origins, directions = chance.uniform(-5, 5, (32, 64, 4)), chance.normal(size=(32, 64, 4))
    directions[0, :, 1:] = 0  # along an axis
    directions /= np.linalg.norm(directions[..., :3], axis=2, keepdims=True)
    ours = Texture((64, 32), "R32F")
    tables = tables_of(live)
    inputs = tables.inputs | {"origins": Texture.from_array(origins), "directions": Texture.from_array(directions)}
    device.fullscreen(Source("test", generated=(("test", TRACE),)), inputs, {"result": ours}, tables.defines)

    corners = [
        obj.matrix_world @ obj.data.vertices[index].co
        for obj in scene.objects
        if obj.type == "MESH"
        for triangle in obj.data.loop_triangles
        for index in triangle.vertices
    ]
    tree = BVHTree.FromPolygons(corners, np.arange(len(corners)).reshape(-1, 3).tolist())
    theirs = [
        tree.ray_cast(start[:3], way[:3])[3] or -1
        for start, way in zip(origins.reshape(-1, 4), directions.reshape(-1, 4), strict=True)
    ]
    assert 0.01 < np.mean(np.array(theirs) > 0) < 0.9
    assert ours.read().ravel() == pytest.approx(theirs, abs=1e-3)


def test_moving_an_object_builds_no_mesh_tree_again(scene, live):
    ball = stage.ball()
    stage.box((3, 0, 0))
    stage.camera((3, -9, 2))
    before, built = tables_of(live), counters["mesh trees"]
    ball.location.x += 1
    after = tables_of(live)
    assert counters["mesh trees"] == built
    assert after.inputs["triangle_normals"] is before.inputs["triangle_normals"]
    assert after.inputs["bvh_records"] is not before.inputs["bvh_records"]


def mirror(at, turn, size=3):
    return stage.plane(size, principled((0.9, 0.9, 0.9), 0, Metallic=1), at, rotation_euler=(np.pi / 2, 0, turn))


def chequered(color):
    new = principled(roughness=1)
    squares = {"Vector": node(new, "TexCoord").outputs["UV"], "Color1": color, "Scale": 4}
    stage.connect(new.node_tree.nodes["Principled BSDF"], {"Base Color": node(new, "TexChecker", squares).outputs[0]})
    return new


def test_a_lit_textured_object_behind_the_camera_shows_in_a_mirror(scene):
    mirror((0, 2, 0), 0)
    stage.ball((0.5, -8, 0), 2, chequered((0.8, 0.1, 0.1)))
    stage.light("SUN", 3, (3, 1, 4))
    stage.sky((0.1, 0.1, 0.2))
    stage.camera((0, -3, 0), (0, 2, 0))
    theirs = rendering.cycles(64, bounces=1)
    assert rendering.relative_error(rendering.direct_only(reflections__enabled=True), theirs) < 0.04
    assert rendering.relative_error(rendering.direct_only(reflections__enabled=True, rays__enabled=False), theirs) > 0.1


def test_a_mirror_shows_the_far_side_of_a_thing_and_not_the_floor_beyond_it(scene):
    """The camera sees that floor, so the screen has an answer, and it is the wrong one."""
    stage.plane(20, stage.emission((0, 0, 1)))
    stage.plane(3, stage.shader("BsdfAnisotropic", {"Roughness": 0}), (0, 2, 1.5), rotation_euler=(np.pi / 2, 0, 0))
    stage.ball((0, 0.8, 0.6), 0.5, stage.emission((1, 0, 0)), segments=32)
    stage.camera((1.5, -6, 4), (0, 1, 0.8), lens=70)
    ours, theirs = rendering.direct_only(reflections__enabled=True), rendering.cycles(16, bounces=1)
    assert ours[..., 0].sum() == pytest.approx(theirs[..., 0].sum(), rel=0.03)


def test_a_mirror_shows_in_a_mirror_to_the_set_depth(scene):
    """A periscope: only two reflections lead to the marker."""
    mirror((0, 3, 0), np.pi / 4)
    mirror((9, 3, 0), np.pi / 4, size=6)
    stage.ball((9, 12, 0), 1, stage.emission((0, 1, 0)))
    stage.camera((0, 0, 0), (0, 3, 0), lens=80)
    for depth, expected in ((2, 0.9 * 0.9), (1, 0)):
        assert rendering.direct_only(reflections__enabled=True, rays__depth=depth)[32, 48, 1] == pytest.approx(
            expected, abs=0.02
        )


def test_a_glass_ball_inverts_what_is_behind_it(scene):
    stage.ball(surface=stage.shader("BsdfGlass", {"IOR": 1.5, "Color": (1, 0.9, 1)}))
    for z, color in ((10, (1, 0, 0)), (-10, (0, 1, 0))):
        stage.plane(20, stage.emission(color), (0, 8, z), rotation_euler=(np.pi / 2, 0, 0))
    stage.camera((0, -6, 0))
    ours, theirs = rendering.direct_only(), rendering.cycles(64, bounces=8)
    assert ours[2, 48, :3].tolist() == [1, 0, 0]
    assert ours[24, 48, :3] == pytest.approx((0, 0.96**2 * 0.9**2, 0), abs=0.02)
    assert rendering.relative_error(ours, theirs) < 0.03


def test_a_prism_reflects_totally(scene):
    prism = bpy.data.meshes.new("Prism")
    corners = [(x, y, z) for z in (-1, 1) for x, y in ((-1, 0), (1, 0), (1, 2))]
    prism.from_pydata(corners, [], [(0, 2, 1), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)])
    prism.materials.append(stage.shader("BsdfGlass", {"IOR": 1.5}))
    stage.add(prism).data.shade_flat()
    stage.ball((9, 1, 0), 2, stage.emission((0, 0, 1)))
    stage.camera((0, -6, 0), lens=200)
    assert rendering.direct_only()[32, 48, 2] == pytest.approx(0.96**2, abs=0.01)


def props():
    stage.plane()
    stage.ball((1, 0, 1), 0.8)
    stage.box((-1.2, 0, 0.6), (1.2, 1.2, 1.2))
    stage.camera((1, -6, 5), (0, 0, 0.3))


@pytest.mark.parametrize(("kind", "energy", "values"), [("SUN", 3, {"angle": 0.3}), ("AREA", 300, {"size": 1.5})])
def test_exact_shadows_match_cycles_and_pcss_matches_them(scene, kind, energy, values):
    props()
    stage.light(kind, energy, (-3, 2, 5), **values)
    soft, exact = (rendering.blocks(rendering.direct_only(rays__shadows=each), 2) for each in (False, True))
    assert rendering.relative_error(exact, rendering.blocks(rendering.cycles(128), 2)) < 0.01
    assert 0 < rendering.relative_error(soft, exact) < 0.025


def test_exact_occlusion_matches_cycles_and_ssao_follows_it(scene):
    props()
    scene.world.light_settings.distance = 1
    scene.view_layers[0].use_pass_ambient_occlusion = True
    found = []
    for choose in (
        rendering.use_direct_only,
        lambda: rendering.use_direct_only(rays__occlusion=True),
        rendering.use_cycles,
    ):
        choose()
        found.append(rendering.blocks(rendering.passes()["ViewLayer.Ambient Occlusion"], 2)[..., 0].ravel())
    screen, exact, theirs = found
    assert np.abs(exact - theirs).mean() < 0.01
    assert 0.85 < np.corrcoef(screen, exact)[0, 1] < np.corrcoef(theirs, exact)[0, 1]
