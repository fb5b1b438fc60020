"""The Penumbra Passes node and its companion scene."""

import bpy
import numpy as np
import pytest

from penumbra.addon.compositor import companion
from penumbra.addon.compositor.companion import messages, upkeep
from penumbra.addon.render.outputs import OUTPUTS
from penumbra.tools import compositing
from support import rendering, stage, window


def shot(output):
    """A Cycles scene whose composite is one output of a Passes node."""
    scene = bpy.context.scene
    stage.resize(48, 32)
    stage.plane(10)
    stage.ball((0, 0, 1), segments=16)
    stage.light("SUN", 3, (2, -1, 4))
    stage.camera((0, -7, 4), (0, 0, 0.5))
    rendering.use_cycles(1)
    scene.penumbra.quality, scene.render.compositor_device = "DRAFT", "CPU"
    tree = compositing.new_tree()
    tree.nodes.new("CompositorNodeRLayers")
    node = tree.nodes.new(upkeep.NODE_TYPE)
    tree.links.new(node.outputs[output], tree.nodes["Group Output"].inputs[0])
    return node


def from_the_engine(name):
    scene = bpy.context.scene
    scene.render.engine = "PENUMBRA"
    return compositing.render_passes(name)[name]


def test_the_node_has_every_pass_and_renders_only_those_that_are_linked(scene):
    node = shot("Shadow")
    assert {each.name for each in node.outputs} == {"Image", *OUTPUTS} - {"Combined"}
    scene.penumbra.shadows.filter = "HARD"
    found = rendering.render()[..., 0]
    layer = upkeep.companion_of(scene).view_layers[0]
    assert [name for name, each in OUTPUTS.items() if each.switch and layer.path_resolve(each.switch)] == ["Shadow"]
    assert scene.render.engine == "CYCLES" and found.min() == 0 and found.max() == 1
    assert np.allclose(found, from_the_engine("Shadow")[..., 0], atol=1e-3)


def test_ink_and_bounce_light_reach_a_cycles_frame(scene):
    node = shot("Indirect Light")
    bpy.data.objects["Mesh"].data.materials[0] = stage.diffuse((0.8, 0.1, 0.1))
    scene.penumbra.gi.method, scene.penumbra.lines.scale = "LPV", 10
    node.page = "gi"
    found = compositing.render_sockets([node.outputs["Indirect Light"], node.outputs["Lines"]])
    red, green, _ = found["Indirect Light"][12:17, 21:27, :3].mean((0, 1))  # on the grey ball, from the red floor
    assert red > 3 * green > 0
    assert 0.02 < found["Lines"][..., 3].mean() < 0.3
    scene.penumbra.gi.method = "NONE"
    assert rendering.render()[..., :3].max() == 0


def test_an_animation_follows_markers_objects_lenses_and_settings(scene, tmp_path):
    node = shot("Depth")
    tree, ball = node.id_data, bpy.data.objects["Mesh.001"]
    own = tree.nodes["Render Layers"]
    scene.view_layers[0].use_pass_z, scene.cycles.filter_width = True, 0.01
    both = compositing.add_node(tree, "ShaderNodeCombineXYZ", {0: node.outputs["Depth"], 1: own.outputs["Depth"]})
    tree.links.new(node.outputs["Shadow"], both.inputs[2])
    tree.links.new(both.outputs[0], tree.nodes["Group Output"].inputs[0])
    scene.timeline_markers.new("first", frame=1).camera = scene.camera
    scene.timeline_markers.new("second", frame=2).camera = stage.camera((5, 2, 3), lens=30, sensor_fit="VERTICAL")
    for frame in (1, 3):
        ball.location.x, scene.penumbra.shadows.enabled = frame / 2, frame == 1
        ball.keyframe_insert("location", frame=frame)
        scene.keyframe_insert("penumbra.shadows.enabled", frame=frame)
    stage.assign(scene.render.image_settings, file_format="OPEN_EXR", color_depth="32")
    stage.assign(scene.render, resolution_x=96, resolution_y=64, resolution_percentage=50, pixel_aspect_x=1.5)
    scene.frame_end, scene.render.filepath = 3, str(tmp_path / "#")
    bpy.ops.render.render(animation=True)
    frames = [rendering.read(tmp_path / f"{frame}.exr") for frame in (1, 2, 3)]
    for frame in frames:
        assert np.isclose(frame[..., 0], frame[..., 1], rtol=2e-3).mean() > 0.99
    assert np.isclose(frames[0][..., 0], frames[1][..., 0]).mean() < 0.5
    is_floor = frames[2][..., 0] < 1e9
    assert (frames[2][..., 2] > 0.5)[is_floor].mean() > (frames[1][..., 2] > 0.5)[frames[1][..., 0] < 1e9].mean() + 0.02


@pytest.mark.parametrize("crop", [False, True])
def test_passes_line_up_inside_a_border(scene, crop):
    node = shot("Depth")
    scene.view_layers[0].use_pass_z, scene.cycles.filter_width = True, 0.01
    stage.assign(scene.render, use_border=True, use_crop_to_border=crop, border_min_x=0.25, border_max_y=0.75)
    ours = rendering.render()[..., 0]
    node.id_data.links.new(node.id_data.nodes["Render Layers"].outputs["Depth"], node.id_data.nodes[0].inputs[0])
    assert np.isclose(ours, rendering.render()[..., 0], rtol=2e-3).mean() > 0.99


def test_the_node_works_inside_a_group_and_after_reopening(scene, tmp_path):
    inner = shot("Depth").id_data
    outer = compositing.new_tree()
    outer.links.new(compositing.add_node(outer, inner, {}).outputs[0], outer.nodes["Group Output"].inputs[0])
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "shot.blend"))
    assert np.allclose(rendering.render()[..., 0], from_the_engine("Depth"))


def test_a_copy_of_the_scene_gets_its_own_companion(scene):
    shot("Depth")
    companion.refresh()
    copy = scene.copy()
    copy.compositing_node_group = tree = scene.compositing_node_group.copy()
    companion.refresh()
    assert {each.background_set for each in upkeep.companions()} == {scene, copy}
    assert upkeep.companion_of(copy) in [each.scene for each in tree.nodes if each.type == "R_LAYERS"]
    bpy.data.scenes.remove(copy)
    companion.refresh()
    assert [each.background_set for each in upkeep.companions()] == [scene]


def test_the_companion_rests_with_a_muted_node_and_goes_with_the_last_one(scene):
    node = shot("Depth")
    tree, node.mute = node.id_data, True
    companion.refresh()
    assert [each.mute for each in tree.nodes if each.type == "R_LAYERS"] == [False, True]
    tree.nodes.remove(node)
    companion.refresh()
    assert list(bpy.data.scenes) == [scene] and list(bpy.data.node_groups) == [tree]
    assert sorted(each.type for each in tree.nodes) == ["GROUP_OUTPUT", "R_LAYERS"]


def ball_depth():
    """At the centre of the frame, where the ball of `shot` is, as the composite shows it."""
    return rendering.render()[16, 24, 0]


@pytest.mark.parametrize("kind", ["FULL_COPY", "LINK_COPY"])
@pytest.mark.parametrize("is_in_group", [False, True])
def test_a_new_copy_of_the_scene_renders_its_own_passes(scene, kind, is_in_group):
    inner = shot("Depth").id_data
    if is_in_group:  # which the two scenes then share
        outer = compositing.new_tree()
        outer.links.new(compositing.add_node(outer, inner, {}).outputs[0], outer.nodes["Group Output"].inputs[0])
    before = ball_depth()
    bpy.ops.scene.new(type=kind)
    copy = bpy.context.scene
    stage.camera((0, 0, 5), (0, 0, 0))
    assert copy != scene and ball_depth() == pytest.approx(3, abs=0.03)
    bpy.context.window.scene = scene
    assert ball_depth() == before


def test_deleting_a_scene_never_leaves_the_artist_in_a_companion(scene):
    shot("Depth")
    companion.refresh()
    bpy.data.scenes.new("Z")
    bpy.ops.scene.delete()
    companion.refresh()
    assert bpy.data.scenes.keys() == [bpy.context.scene.name] == ["Z"]


def test_a_script_that_deletes_the_only_scene_is_left_with_an_ordinary_one(scene):
    shot("Depth")
    companion.refresh()
    bpy.data.scenes.remove(scene)
    companion.refresh()
    assert bpy.data.scenes.keys() == [bpy.context.scene.name] == ["Scene"]


def into_collection(name, obj, parent=None):
    collection = bpy.data.collections.new(name)
    (parent or bpy.context.scene.collection).children.link(collection)
    bpy.context.scene.collection.objects.unlink(obj)
    collection.objects.link(obj)
    return collection


@pytest.fixture
def two_layers(scene):
    """The floor is in the first view layer, the ball and its instance in the second, and a box in both."""
    node = shot("Depth")
    into_collection("Background", bpy.data.objects["Mesh"])
    characters = into_collection("Characters", bpy.data.objects["Mesh.001"])
    double = stage.add(None, (2.2, 0, 0), instance_type="COLLECTION", instance_collection=characters)
    into_collection("Crowd", double)
    stage.box((-2, 0, 0.5))
    first, second = scene.view_layers[0], scene.view_layers.new("Cast")
    for name in ("Characters", "Crowd"):
        first.layer_collection.children[name].exclude = True
    second.layer_collection.children["Background"].exclude = True
    first.use_pass_z, second.use_pass_z, scene.cycles.filter_width = True, True, 0.01
    return node


def agreement(node, layer, name="Depth"):
    """The share of pixels in which the node's pass is that of Cycles for this layer."""
    own, tree = node.id_data.nodes["Render Layers"], node.id_data
    own.layer = layer
    both = compositing.add_node(tree, "ShaderNodeCombineXYZ", {0: node.outputs[name], 1: own.outputs[name]})
    found = compositing.render_sockets([both.outputs[0]])["Vector"]
    return np.isclose(found[..., 0], found[..., 1], rtol=5e-3).mean()


def test_each_node_shows_its_own_view_layer(scene, two_layers):
    other = two_layers.id_data.nodes.new(upkeep.NODE_TYPE)
    other.layer = "Cast"
    assert agreement(two_layers, "ViewLayer") > 0.98
    assert agreement(other, "Cast") > 0.98
    assert agreement(other, "ViewLayer") < 0.5
    two_layers.layer = "Cast"
    assert agreement(two_layers, "Cast") > 0.98
    assert len(upkeep.companions()) == 1
    assert sum(each.type == "R_LAYERS" for each in other.id_data.nodes) == 2


@pytest.mark.parametrize("layer", ["ViewLayer", "Cast"])
def test_a_holdout_collection_cuts_a_hole(scene, two_layers, layer):
    two_layers.layer, scene.render.film_transparent = layer, True
    two_layers.id_data.links.new(two_layers.outputs["Image"], two_layers.id_data.nodes["Group Output"].inputs[0])
    collections = scene.view_layers[layer].layer_collection.children
    collections["Characters"].exclude = collections["Background"].exclude = False
    assert rendering.render()[[16, 30], 24, 3].tolist() == [1, 1]
    collections["Characters"].holdout = True
    assert rendering.render()[[16, 30], 24, 3].tolist() == [0, 1]


def test_a_node_follows_a_renamed_layer_and_names_a_removed_one(scene, two_layers, capfd):
    two_layers.layer = "Cast"
    scene.view_layers["Cast"].name = "Actors"
    assert ball_depth() < 7.5
    assert two_layers.layer == "Actors"
    scene.view_layers.remove(scene.view_layers["Actors"])
    rendering.render()
    assert 'needs a view layer "Actors"' in messages.failure_of(scene)
    assert 'needs a view layer "Actors"' in "".join(capfd.readouterr())
    two_layers.layer = ""
    rendering.render()
    assert not messages.failure_of(scene)


@pytest.mark.program
def test_copying_and_deleting_scenes_in_a_window(tmp_path):
    result = window.run_in_window(window.TESTS / "in_window/scenes.py", tmp_path)
    assert result.pop("contrast") > 0.1
    assert result == {
        "change in the copy": 0,
        "after deleting the copy": ["Scene", [".Penumbra Passes", "Scene"]],
        "after deleting the only scene": ["Scene", [".Penumbra Passes", "Scene"]],
        "change at the end": 0,
        "the layer matters": True,
    }


def test_a_camera_may_come_after_the_node(scene):
    shot("Depth")
    camera, scene.camera = scene.camera, None
    companion.refresh()
    scene.camera = camera
    assert ball_depth() < 7.5


def test_a_copy_renders_once_its_original_is_deleted(scene):
    shot("Depth")
    companion.refresh()
    bpy.ops.scene.new(type="FULL_COPY")
    bpy.data.batch_remove([*scene.objects, scene])
    assert ball_depth() < 7.5


def test_another_layer_has_its_own_lamps_and_the_scenes_physics(scene, two_layers):
    ball, tree = bpy.data.objects["Mesh.001"], two_layers.id_data
    with bpy.context.temp_override(object=ball):
        bpy.ops.rigidbody.world_add()
        scene.rigidbody_world.collection = bpy.data.collections.new("Bodies")
        scene.rigidbody_world.collection.objects.link(ball)
    bpy.context.window.view_layer = scene.view_layers["Cast"]
    for frame in range(1, 14):
        scene.frame_set(frame)
    assert ball.matrix_world.translation.z < 0.2
    two_layers.layer = "Cast"
    assert agreement(two_layers, "Cast") > 0.98

    tree.links.new(two_layers.outputs["Diffuse Direct"], tree.nodes["Group Output"].inputs[0])
    assert rendering.render()[..., 0].max() > 0.5
    into_collection("Sun", bpy.data.objects["Sun"], bpy.data.collections["Background"])
    assert rendering.render()[..., 0].max() == 0
