"""Cryptomatte against Cycles', read as another program would read it: by the manifest of a multilayer EXR."""

import bpy
import numpy as np
import pytest

from support import rendering, stage
from support.mattes import read_mattes

KINDS = ("Object", "Material", "Asset")


def switch_on(*kinds):
    stage.assign(bpy.context.view_layer, **{f"use_pass_cryptomatte_{kind.lower()}": True for kind in kinds})


def named(material, name):
    return stage.assign(material, name=name)


def errors(ours, theirs):
    """For each name, the difference in coverage as a share of the coverage."""
    return {name: float(np.abs(ours[name] - it).sum() / it.sum()) for name, it in theirs.items() if it.any()}


@pytest.fixture(scope="module")
def still(tmp_path_factory):
    stage.clear()
    red = named(stage.diffuse((0.8, 0.1, 0.1)), "Red")
    stage.plane(9, named(stage.diffuse(), "Ground"), name="Floor")
    cart = stage.add(None, name="Cart")
    body = stage.box((-1.8, 0, 0.8), (1.4, 1, 1), red, name="Body", parent=cart)
    stage.ball((0, -0.6, -0.2), 0.45, red, name="Wheel é", parent=body)
    stage.ball((1.9, 0, 0.8), 0.8, named(stage.shader("BsdfGlass"), "Glass"), name="Marble")
    for index, alpha in enumerate((0.3, 0.6)):
        veil = named(stage.principled(Alpha=alpha), f"Gauze {index}")
        stage.plane(2, veil, (index * 0.7 - 0.6, index * 0.5 - 2, 1), name=f"Veil {index}", rotation_euler=(1.5, 0, 0))
    stage.box((0, 1, 2), name="Bare").data.materials.clear()
    stage.box((2, -2.5, 0.3), (0.8,) * 3, name="Mask", is_holdout=True)
    parts = bpy.data.collections.new("Parts")
    parts.objects.link(bpy.data.objects.new("Part", body.data))
    stage.add(None, (-2.5, 2, 2.2), name="Copy", instance_type="COLLECTION", instance_collection=parts)
    stage.light("SUN", 3, (2, -3, 5))
    stage.camera((0.5, -9, 3.5), (0, 0, 0.8))
    bpy.context.scene.render.film_transparent = True
    switch_on(*KINDS)
    folder = tmp_path_factory.mktemp("mattes")
    rendering.use_cycles(256)
    theirs = read_mattes(folder / "cycles.exr")
    rendering.use_direct_only()
    return read_mattes(folder / "ours.exr"), theirs


@pytest.mark.parametrize("kind", KINDS)
def test_every_name_has_the_matte_that_cycles_gives_it(still, kind):
    ours, theirs = (each[kind] for each in still)
    assert len(errors(ours, theirs)) >= 6
    assert max(errors(ours, theirs).values()) < 0.03
    assert not any(it.any() for name, it in ours.items() if not theirs[name].any())


def test_the_mattes_add_up_to_the_alpha(still):
    assert sum(still[0]["Object"].values()) == pytest.approx(still[0]["Alpha"], abs=2e-3)


def keyed(owner, path, *values):
    for frame, value in zip((0, 2), values, strict=True):
        setattr(owner, path, value)
        owner.keyframe_insert(path, frame=frame)


@pytest.mark.parametrize("quality", [pytest.param("DRAFT", marks=pytest.mark.sweep), "FINAL"])
@pytest.mark.parametrize("blur", [pytest.param("lens", marks=pytest.mark.sweep), "shutter"])
def test_mattes_are_blurred_as_in_cycles(scene, tmp_path, blur, quality):
    stage.resize(64, 40)
    stage.box((0, 2, 0), (3, 0.1, 6), name="Wall")
    ball, block = stage.ball((-1, -2, 0), 0.5, segments=24, name="Ball"), stage.box((1.2, 0, 0), name="Block")
    camera = stage.camera((0, -8, 0))
    if blur == "lens":
        stage.assign(camera.data.dof, use_dof=True, focus_distance=10, aperture_fstop=0.05)
    else:
        bpy.context.preferences.edit.keyframe_new_interpolation_type = "LINEAR"
        keyed(ball, "location", (-2, -2, 0), (0, -2, 0))
        block.shape_key_add()
        raised = block.shape_key_add()
        raised.data.foreach_set("co", [each for it in raised.data for each in (it.co.x, it.co.y, it.co.z + 2)])
        keyed(raised, "value", 0, 1)
        block.location.z = -1
        stage.assign(scene.render, use_motion_blur=True, motion_blur_shutter=0.7)
    switch_on("Object")
    rendering.use_cycles(512)
    theirs = read_mattes(tmp_path / "cycles.exr")["Object"]
    rendering.use_direct_only(quality, sampling__render=8)
    found = errors(read_mattes(tmp_path / "ours.exr")["Object"], theirs)
    assert len(found) == 3
    assert max(found.values()) < 0.05


def test_levels_keep_the_ids_that_cover_most(scene, tmp_path):
    stage.resize(8, 8)
    for index in range(11):
        stage.plane(9, stage.principled(Alpha=0.3), (0, 0, -index), name=f"Sheet {index}")
    stage.top_camera(2)
    switch_on("Object")
    rendering.use_direct_only(sampling__render=2)
    for levels in (2, 10):
        scene.view_layers[0].pass_cryptomatte_depth = levels
        mattes = read_mattes(tmp_path / "ours.exr")["Object"]
        expected = [0.3 * 0.7**index * (index < levels) for index in range(11)]
        assert [mattes[f"Sheet {index}"][4, 4] for index in range(11)] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("source", ["RENDER", "IMAGE"])
def test_blenders_node_picks_by_name(scene, tmp_path, source):
    squares = stage.row_of([stage.diffuse(), stage.diffuse(), stage.diffuse()])
    squares[1].name = "Chosen"
    switch_on("Object")
    rendering.use_penumbra("DRAFT")
    read_mattes(tmp_path / "ours.exr")
    tree = scene.compositing_node_group = bpy.data.node_groups.new("Compositor", "CompositorNodeTree")
    tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    node = stage.assign(tree.nodes.new("CompositorNodeCryptomatteV2"), source=source)
    if source == "IMAGE":
        node.image = bpy.data.images.load(str(tmp_path / "ours.exr"))
        _ = node.image.size[0]  # reads the file's layers
    else:
        node.scene = scene
    stage.assign(node, layer_name="ViewLayer.CryptoObject", matte_id="Chosen")
    tree.links.new(node.outputs["Matte"], tree.nodes.new("NodeGroupOutput").inputs[0])
    scene.render.compositor_device = "CPU"
    assert rendering.render()[4, 4::8, 0] == pytest.approx([0, 1, 0], abs=1e-5)
