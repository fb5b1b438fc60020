"""Adding nodes, setting up the pipeline and loading LUTs, as the interface does."""

import bpy
import numpy as np
import OpenImageIO as oiio
import pytest

from penumbra.addon.formats.lut import neutral_cube
from penumbra.addon.formats.lut_files import write_cube
from penumbra.nodes import wiring
from penumbra.tools import compositing
from support import rendering, stage
from support.nodes import group, levels_apart
from support.post import decode, known_grade


def added(name):
    group(name)
    assert bpy.ops.penumbra.add_node(name=name) == {"FINISHED"}
    return bpy.context.scene.compositing_node_group.nodes.active


def feeds(node):
    return {each.name: each.links[0].from_socket.name for each in node.inputs if each.is_linked}


def test_adding_a_node_turns_its_passes_on_and_links_them(scene):
    rendering.use_cycles()
    first, second = added("Outline"), added("Outline")
    names = ("Image", "Depth", "Normal", "Object Index", "Material Index")
    assert feeds(first) == feeds(second) == dict(zip(names, names, strict=True))
    assert first.node_tree == second.node_tree
    assert sum(each.type == "R_LAYERS" for each in first.id_data.nodes) == 1


def test_passes_that_an_engine_lacks_get_stand_ins(scene):
    assert feeds(added("Outline"))["Object Index"] == "Red"  # of EEVEE's Cryptomatte
    assert not scene.view_layers[0].use_pass_object_index
    scene.render.engine = "BLENDER_WORKBENCH"
    node = added("Curvature")
    assert wiring.library_name(node.inputs["Normal"].links[0].from_node) == "Normal from Depth"


def test_passes_come_from_the_exr_file_that_feeds_the_node(scene, tmp_path):
    spec = oiio.ImageSpec(8, 8, 5, oiio.FLOAT)
    spec.channelnames = [*(f"Layer.Combined.{each}" for each in "RGBA"), "Layer.Depth.Z"]
    file = oiio.ImageBuf(spec)
    file.set_pixels(oiio.ROI(), np.full((8, 8, 5), (1, 1, 1, 1, 10), np.float32))
    file.write(str(tmp_path / "shot.exr"))
    tree = wiring.scene_tree(scene)
    tree.nodes.new("CompositorNodeImage").image = bpy.data.images.load(str(tmp_path / "shot.exr"))
    node = added("Fog")
    node.inputs["Density"].default_value = 0.04
    assert feeds(node) == {"Image": "Combined", "Depth": "Depth"}
    node.inputs["Falloff"].default_value, scene.render.compositor_device = 0, "CPU"
    assert compositing.render_sockets(node.outputs)["Fog"][4, 4] == pytest.approx(1 - np.exp(-0.4), rel=0.01)
    assert wiring.link_passes(wiring.add_node(tree, "Motion Blur"), scene) == ["Vector"]


def test_setting_up_the_pipeline_keeps_what_is_there(scene):
    group("Post Pipeline")
    tree = compositing.new_tree()
    layers = tree.nodes.new("CompositorNodeRLayers")
    blur = compositing.add_node(tree, "CompositorNodeBlur", {"Image": layers.outputs[0]})
    viewer = compositing.add_node(tree, "CompositorNodeViewer", {"Image": blur.outputs[0]})
    tree.links.new(blur.outputs[0], tree.nodes["Group Output"].inputs[0])
    for _ in range(2):
        bpy.ops.penumbra.set_up_pipeline()
    for end in (tree.nodes["Group Output"], viewer):
        assert [each.name for each in wiring.upstream(end)] == ["Post Pipeline", blur.name, layers.name]
    assert len(tree.nodes) == 5 and set(feeds(tree.nodes["Post Pipeline"])) == {"Image", "Depth", "Normal", "Vector"}


def test_the_pipeline_renders_at_once_in_a_file_without_a_tree(scene):
    group("Post Pipeline")
    stage.sky((0.5, 0.5, 0.5))
    stage.camera((0, -5, 0))
    scene.render.compositor_device = "CPU"
    rendering.use_cycles(1)
    bpy.ops.penumbra.set_up_pipeline()
    picture = rendering.render()[..., 1]
    assert (picture[28:36, 44:52].mean(), picture[0, 0]) == pytest.approx((0.5, 0.2), abs=0.03)


def test_a_loaded_lut_lives_in_the_blend_and_a_bad_one_changes_nothing(scene, tmp_path):
    stage.sky(tuple(decode(np.array((0.2, 0.5, 0.8)))))
    stage.camera((0, -5, 0))
    scene.render.compositor_device = "CPU"
    rendering.use_cycles(1)
    node = added("Apply LUT")
    node.id_data.links.new(node.outputs[0], node.id_data.nodes["Group Output"].inputs[0])
    path = tmp_path / "look.cube"
    for cube in (neutral_cube(2), known_grade(neutral_cube(33))):
        write_cube(path, cube, "Look")
        bpy.ops.penumbra.load_node_lut(filepath=str(path))
    path.write_text("LUT_3D_SIZE 33\n0 0 0\n")
    with pytest.raises(RuntimeError, match=r"look\.cube"):
        bpy.ops.penumbra.load_node_lut(filepath=str(path))
    assert sum(each.type == "IMAGE" for each in node.id_data.nodes) == 1
    path.unlink()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "shot.blend"))
    assert levels_apart(rendering.render(), decode(known_grade(np.array((0.2, 0.5, 0.8))))) < 0.5


def test_a_group_cannot_be_added_inside_itself(scene):
    scene.compositing_node_group = group("Vignette")
    with pytest.raises(RuntimeError, match="inside itself"):
        bpy.ops.penumbra.add_node(name="Vignette")
