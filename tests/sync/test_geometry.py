"""Every kind of geometry, and what hides it, against Cycles."""

import bpy
import numpy as np
import pytest

from penumbra.addon.device import counters
from penumbra.addon.render.geometry import batches
from penumbra.addon.scene.clusters import Clusters, cluster
from support import rendering, stage

ops = bpy.ops


def geometry_nodes(obj, build):
    """`build(add)` returns the output socket; add("MeshGrid", inputs) gives a GeometryNode's first output."""
    tree = bpy.data.node_groups.new("Nodes", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")

    def add(kind, inputs):
        return stage.connect(tree.nodes.new(f"GeometryNode{kind}"), inputs).outputs[0]

    tree.links.new(build(add), tree.nodes.new("NodeGroupOutput").inputs[0])
    obj.modifiers.new("Nodes", "NODES").node_group = tree
    return obj


def empty_mesh():
    return stage.add(bpy.data.meshes.new("Empty"))


def grid(add):
    return add("MeshGrid", {"Size X": 3, "Size Y": 2, "Vertices X": 4, "Vertices Y": 3})


def bevelled_curve():
    ops.curve.primitive_bezier_circle_add()
    bpy.context.object.data.bevel_depth = 0.2


def text():
    ops.object.text_add(location=(-2, -0.5, 0))
    bpy.context.object.data.size = 2


def nurbs():
    ops.surface.primitive_nurbs_surface_torus_add()


def metaballs():
    for x in (-0.7, 0.7):
        ops.object.metaball_add(radius=1, location=(x, 0, 0))


def hair():
    curves = bpy.data.hair_curves.new("Hair")
    curves.add_curves([4] * 5)
    points = [(x - 2 + 0.3 * (y % 2), y - 1.5, 0.2 * y) for x in range(5) for y in range(4)]
    curves.attributes["position"].data.foreach_set("vector", np.ravel(points))
    curves.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", [0.15, 0.12, 0.08, 0.03] * 5)
    stage.add(curves)


def points():
    geometry_nodes(empty_mesh(), lambda add: add("MeshToPoints", {"Mesh": grid(add), "Radius": 0.3}))


def instances_on_an_empty_mesh():
    geometry_nodes(
        empty_mesh(),
        lambda add: add("InstanceOnPoints", {"Points": grid(add), "Instance": add("MeshCube", {"Size": (0.5,) * 3})}),
    )


def scatter_of_a_hidden_source():
    source = stage.ball((0, 0, 0), 0.3, segments=12, hide_render=True)

    def build(add):
        geometry = add("ObjectInfo", {"Object": source, "As Instance": True}).node.outputs["Geometry"]
        return add("InstanceOnPoints", {"Points": grid(add), "Instance": geometry})

    geometry_nodes(empty_mesh(), build)


def collection_instances():
    collection = bpy.data.collections.new("Unlinked")
    part = stage.box((0.3, 0, 0), (1, 0.5, 0.5))
    bpy.context.scene.collection.objects.unlink(part)
    collection.objects.link(part)
    for x in (-1.5, 1):
        stage.add(None, (x, 0, 0), instance_type="COLLECTION", instance_collection=collection, rotation_euler=(0, 0, x))


def emitter(**values):
    obj = stage.plane(3, show_instancer_for_render=False)
    obj.modifiers.new("Particles", "PARTICLE_SYSTEM")
    stage.assign(obj.particle_systems[0].settings, count=12, **values)


def particle_instances():
    emitter(
        frame_start=0,
        frame_end=0,
        physics_type="NO",
        render_type="OBJECT",
        particle_size=0.4,
        instance_object=stage.box((9, 0, 0)),
    )


def particle_hair():
    emitter(
        type="HAIR",
        hair_length=1.5,
        radius_scale=0.1,
        tip_radius=0.4,
        use_close_tip=False,
        use_advanced_hair=True,
        object_align_factor=(0.4, 0.1, -0.35),
    )


def armature():
    obj = stage.box((0, 0, 0), (2, 0.5, 0.5))
    ops.object.armature_add()
    rig = bpy.context.object
    rig.pose.bones[0].location, rig.pose.bones[0].scale = (0.3, 0.5, 0), (1.5, 1, 2)
    obj.vertex_groups.new(name="Bone").add(range(4), 1, "REPLACE")
    obj.modifiers.new("Rig", "ARMATURE").object = rig


def shape_key():
    obj = stage.box((0, 0, 0))
    obj.shape_key_add()
    key = obj.shape_key_add()
    key.data[0].co.x -= 2
    key.value = 0.8


def hidden_things():
    stage.box((-2, 0, 0), hide_render=True)
    stage.box((0, 0, 0), visible_camera=False)
    stage.box((2, 0, 0), hide_viewport=True)


KINDS = [bevelled_curve, text, nurbs, metaballs, hair, points, instances_on_an_empty_mesh, scatter_of_a_hidden_source]
KINDS += [collection_instances, particle_instances, particle_hair, armature, shape_key, hidden_things]


@pytest.mark.parametrize("build", KINDS)
def test_coverage_matches_cycles(scene, build):
    build()
    scene.render.film_transparent = True
    stage.camera((0, -4, 7))
    ours, theirs = (rendering.blocks(each, 2)[..., 3] for each in (rendering.penumbra(), rendering.cycles(64)))
    assert theirs.mean() > 0.02
    assert np.abs(ours - theirs).sum() < 0.06 * theirs.sum()


def test_normals_of_custom_mirrored_and_stretched_meshes_match_cycles(scene):
    stage.ball((-2, 0, 0), 0.8, scale=(0.5, 1, 1.6))
    stage.ball((-0.5, 0, 0), 0.7, scale=(-1, 0.6, 1), rotation_euler=(0.4, 0.3, 0))
    stage.box((0.9, 0, 0), (-0.8, -1, -0.6), rotation_euler=(0.4, 0.3, 0))
    custom = stage.plane(1.2, at=(2.2, 0, 0)).data
    custom.shade_smooth()
    custom.normals_split_custom_set_from_vertices([(*(vertex.co.xy * 0.8), 0.73) for vertex in custom.vertices])
    stage.light("SUN", 3, (1, -2, 4), use_shadow=False)
    stage.top_camera(6)
    assert rendering.relative_error(rendering.penumbra(), rendering.cycles(32, bounces=4)) < 0.03


def test_each_face_takes_its_slots_material(scene):
    mesh = stage.plane(4, stage.emission((1, 0, 0)), cuts=2).data
    mesh.materials.append(None)
    mesh.materials.append(stage.emission((0, 0, 1)))
    mesh.polygons.foreach_set("material_index", [0, 1, 2, 7])
    twin = stage.add(mesh, (4, 0, 0))
    twin.material_slots[0].link = "OBJECT"
    twin.material_slots[0].material = stage.emission((0, 1, 0))
    stage.sky((0.5, 0.5, 0.5))
    stage.top_camera(9, centre=(2, 0))
    assert rendering.relative_error(rendering.penumbra(), rendering.cycles(32)) < 0.02


def test_back_faces_are_culled_on_request_even_when_mirrored(scene):
    culled = stage.emission()
    culled.use_backface_culling = True
    for x, turn, scale in ((-3, 0, 1), (-1, np.pi, 1), (1, 0, -1), (3, np.pi, -1)):
        stage.plane(1.5, culled, (x, 0, 0), rotation_euler=(turn, 0, 0), scale=(scale, 1, 1))
    stage.top_camera(8)
    assert rendering.penumbra("DRAFT")[32, 12::24, 0].tolist() == [1, 0, 1, 0]


def test_shadow_visibility_and_view_layers_match_cycles(scene):
    stage.plane()
    stage.ball((-2, 0, 1), 0.7, visible_shadow=False)
    extra = bpy.data.collections.new("Extra")
    scene.collection.children.link(extra)
    box = stage.box((1, 0, 0.5))
    scene.collection.objects.unlink(box)
    extra.objects.link(box)
    for mode in ("exclude", "holdout", "indirect_only"):
        setattr(scene.view_layers.new(mode).layer_collection.children["Extra"], mode, True)
    scene.view_layers.new("override").material_override = stage.diffuse((0.1, 0.6, 0.1))
    stage.light("SUN", 3, (-2, 1, 3))
    stage.camera((0, -7, 5))
    rendering.use_penumbra()
    ours = rendering.passes()
    rendering.use_cycles(64, bounces=4)
    theirs = rendering.passes()
    for layer in scene.view_layers:
        difference = ours[f"{layer.name}.Combined"] - theirs[f"{layer.name}.Combined"]
        assert np.abs(rendering.blocks(difference, 2)).mean() < 0.006, layer.name  # Cycles' noise alone is that much


def work_for_a_grid_of_cubes(side):
    def build(add):
        points = add("MeshGrid", {"Size X": 3, "Size Y": 3, "Vertices X": side, "Vertices Y": side})
        return add("InstanceOnPoints", {"Points": points, "Instance": add("MeshCube", {"Size": (0.03,) * 3})})

    stage.clear()
    geometry_nodes(empty_mesh(), build)
    stage.top_camera(4)
    rendering.penumbra("DRAFT")
    before = counters.copy()
    rendering.render()
    return counters - before


def test_instances_share_one_upload_and_one_draw():
    few, many = work_for_a_grid_of_cubes(10), work_for_a_grid_of_cubes(50)
    assert many["vertex uploads"] == 2
    assert many["draw calls"] == few["draw calls"]


def test_broken_geometry_spoils_nothing_else(scene):
    stage.plane(2, stage.emission())
    stage.box((0, 0, 1), (0, 0, 0))
    stage.add(bpy.data.meshes.new("No faces")).data.from_pydata([(0, 0, 0), (1, 0, 0)], [(0, 1)], [])
    stage.box((2, 0, 1)).data.vertices[0].co.x = np.nan
    stage.light("SUN", 1, (0, 0, 5))
    stage.top_camera(6)
    scene.world = None
    image = rendering.penumbra()
    assert np.isfinite(image).all()
    assert image[32, 48, 0] == 1
    assert image[32, 80, 0] > 0.1


def test_grease_pencil_is_drawn_by_blender_over_our_image(scene):
    ops.object.grease_pencil_add(type="MONKEY")
    stage.sky((0, 0, 1))
    stage.camera((0, -5, 0))
    assert 0.05 < (rendering.penumbra("DRAFT")[..., 2] < 0.9).mean() < 0.6


def test_many_small_meshes_are_drawn_merged_and_look_the_same(scene, monkeypatch):
    surface = stage.diffuse()
    stage.connect(
        surface.node_tree.nodes["Diffuse BSDF"], {"Color": stage.node(surface, "ObjectInfo").outputs["Color"]}
    )
    stage.plane()
    for index in range(80):
        ball = stage.ball((index % 10 - 4.5, index // 10 - 3.5, 0.4), 0.25 + index / 500, surface, segments=8)
        ball.data.shade_flat()
        stage.assign(ball, color=(index / 80, 0.5, 0.2, 1), visible_camera=index % 7 > 0, visible_shadow=index % 5 > 0)
    stage.light("SUN", 3, (3, 1, 4))
    stage.top_camera(9)
    before = counters["draw calls"]
    merged = rendering.penumbra("DRAFT")
    draws = counters["draw calls"] - before
    monkeypatch.setattr(batches, "MIN_MERGED", 1000)
    assert np.array_equal(rendering.render(), merged)
    assert counters["draw calls"] - before - draws > draws + 3 * 60  # for the camera, the shadows and the voxels
    assert (
        rendering.relative_error(*(rendering.blocks(each, 2) for each in (rendering.direct_only(), rendering.cycles())))
        < 0.02
    )


@pytest.mark.parametrize("seed", range(3))
def test_culling_by_clusters_loses_no_instance(seed):
    chance = np.random.default_rng(seed)
    centres, halves = chance.normal(size=(9000, 3)) * (30, 20, seed), chance.lognormal(-2, 1.5, (9000, 3))
    planes = chance.normal(size=(3, 4))
    clusters = cluster(centres, halves)
    exact = Clusters(centres, halves, np.arange(9000)).facing(planes)
    kept = clusters.facing(planes)[clusters.of_instance]
    assert len(clusters.centres) < 4500
    assert (kept >= exact).all()
    assert exact.any() <= (kept.mean() < 1)
