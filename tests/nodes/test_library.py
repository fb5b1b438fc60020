"""The library as a whole: its groups, their life in a file, bad pixels, the assets and the manual."""

import itertools
import subprocess
import sys

import bpy
import numpy as np
import pytest

from penumbra import nodes
from penumbra.addon.errors import PenumbraError
from penumbra.nodes import catalogue, store, wiring
from penumbra.nodes.builder import Float, layout
from penumbra.tools import build_assets, compositing, node_docs, node_gallery
from support import rendering, stage
from support.nodes import cycles_passes, grey, run

NAMES = list(catalogue.DEFINITIONS)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    stage.clear()
    folder = tmp_path_factory.mktemp("assets")
    build_assets.write_library(folder, dict.fromkeys(NAMES, grey(0.5)))
    return folder / build_assets.FILE_NAME


@pytest.fixture
def every_group(scene, library):
    with bpy.data.libraries.load(str(library), assets_only=True) as (found, wanted):
        wanted.node_groups = found.node_groups
    return wanted.node_groups


def test_the_asset_library_has_every_node_with_a_catalogue_and_a_preview(every_group, library):
    catalogues = dict(
        line.split(":")[:2] for line in (library.parent / "blender_assets.cats.txt").open() if ":" in line
    )
    assert sorted(each.name for each in every_group) == sorted(f"Penumbra {name}" for name in NAMES)
    for family, members in catalogue.FAMILIES.items():
        for tree in (nodes.group(each.name) for each in members):
            assert tree in every_group and not store.is_edited(tree)
            assert catalogues[tree.asset_data.catalog_id] == f"Penumbra/{family}"
            assert tree.preview.image_pixels_float[0] == pytest.approx(0.5, abs=0.01)


def test_groups_are_documented_valid_and_tidy(every_group):
    for tree in every_group:
        assert tree.description
        for item in tree.interface.items_tree:
            assert item.description, (tree.name, item.name)
            if getattr(item, "socket_type", "") in {"NodeSocketFloat", "NodeSocketInt"} and item.in_out == "INPUT":
                assert item.hide_value or -1e9 < item.min_value <= item.default_value <= item.max_value < 1e9, item.name
    for tree in bpy.data.node_groups:
        assert all(link.is_valid and link.from_node.location.x < link.to_node.location.x for link in tree.links), tree
        boxes = sorted((node.location.x, -node.location.y, layout.height(node)) for node in tree.nodes)
        for (x, top, height), (next_x, next_top, _) in itertools.pairwise(boxes):
            assert x != next_x or top + height <= next_top, tree.name


def small_scene():
    stage.resize(48, 32)
    stage.plane(8)
    stage.ball((0, 0, 1), surface=stage.principled((0.8, 0.2, 0.1), 0.3), segments=16)
    stage.light("SUN", 6, (2, -2, 4))
    stage.camera((0, -6, 2), (0, 0, 1)).data.dof.aperture_fstop = 0.1
    stage.sky((0.3, 0.4, 0.6))


RENDER_WITHOUT_THE_ADD_ON = """
import sys, bpy
bpy.ops.wm.open_mainfile(filepath=sys.argv[1], use_scripts=False)
assert not hasattr(bpy.context.scene, "penumbra")
bpy.ops.render.render(write_still=True)
"""


def test_a_file_with_every_group_renders_the_same_without_the_add_on(scene, every_group, tmp_path):
    small_scene()
    rendering.use_cycles(2)
    scene.render.compositor_device = "CPU"
    tree, summed = wiring.scene_tree(scene), (0, 0, 0)
    for name in NAMES:
        node = node_gallery.add_with_passes(tree, nodes.group(name), {}, {})
        assert wiring.link_passes(node, scene) == []
        summed = compositing.add_node(tree, "ShaderNodeVectorMath", {0: node.outputs[0], 1: summed}).outputs[0]
    tree.links.new(summed, tree.nodes["Group Output"].inputs[0])
    expected = rendering.render()
    scene.render.filepath = str(tmp_path / "without.exr")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "all.blend"))
    subprocess.run([sys.executable, "-c", RENDER_WITHOUT_THE_ADD_ON, tmp_path / "all.blend"], check=True)
    assert expected[..., :3].std() > 1
    assert np.allclose(rendering.read(tmp_path / "without.exr"), expected, atol=1e-4)


def test_a_bad_pixel_does_not_spread(scene, every_group):
    small_scene()
    passes = cycles_passes("Vector", "Diffuse Color")
    for pixels in passes.values():
        pixels[16, 24], pixels[26, 10] = np.nan, np.inf
    is_away = np.ones((32, 48), bool)
    is_away[15:18, 23:26] = is_away[25:28, 9:12] = False
    spreading = [name for name in NAMES if not np.isfinite(next(iter(run(name, passes).values()))[is_away]).all()]
    assert spreading == []


def test_a_node_that_lacks_its_passes_leaves_the_picture_alone(scene, every_group):
    picture = np.random.default_rng(0).uniform(0, 1, (16, 24, 4))
    needy = [each for each in NAMES if {"Depth", "Normal"} & {*nodes.group(each).interface.items_tree.keys()}]
    unaffected = set(needy) - {"Position from Depth", "Normal from Depth", "Light Shafts", "Cel Shade", "Post Pipeline"}
    assert [name for name in unaffected if not np.allclose(run(name, picture)["Image"], picture, atol=1e-3)] == []


def test_the_manual_shows_every_node():
    written = node_docs.PAGE.read_text(encoding="utf-8")
    for name in NAMES:
        assert f"### {name}\n" in written and f"### {name}\n" in node_docs.page()
        assert (node_docs.PAGE.parent / node_docs.PICTURES / f"{node_docs.slug(name)}.jpg").exists()


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(PenumbraError, match="did you mean 'Bloom'"):
        nodes.group("Blom")


def test_python_cannot_branch_on_a_nodes_value():
    with pytest.raises(TypeError, match="not known"):
        bool(Float.operate("ADD", 1, 2) > 1)


def test_a_group_is_reused_even_if_renamed_and_a_namesake_is_not(scene):
    namesake = bpy.data.node_groups.new("Penumbra Vignette", "CompositorNodeTree")
    ours = nodes.group("Vignette")
    ours.name = "Corners"
    assert namesake != ours == nodes.group("Vignette")


def test_a_group_that_serves_another_shows_only_once_it_is_asked_for(scene):
    inner = store.Builder().pristine(catalogue.find("Vignette"), is_hidden=True)
    assert inner.name == ".Penumbra Vignette"
    assert nodes.group("Vignette") == inner and inner.name == "Penumbra Vignette"


def edit(tree):
    next(each for each in tree.nodes if each.type == "MATH").operation = "SINE"


def test_an_edited_group_is_kept_and_never_built_into_another(scene):
    fog = nodes.group("Fog")
    fog.nodes[0].location.x += 100
    assert not store.is_edited(fog)
    inner = bpy.data.node_groups[".Penumbra Surface From Depth"]
    edit(inner)
    assert store.is_edited(fog) and nodes.group("Fog") == fog
    assert not nodes.group("Position from Depth").contains_tree(inner)


def test_upgrading_keeps_values_links_animation_and_edits(scene):
    bpy.ops.penumbra.add_node(name="Vignette")
    tree = scene.compositing_node_group
    node, old = tree.nodes["Vignette"], nodes.group("Vignette")
    old[store.VERSION_KEY] = store.VERSION - 1
    old.interface.move(old.interface.items_tree["Radius"], len(old.interface.items_tree))
    edit(old)
    node.inputs["Tint"].default_value = (1, 0, 0, 1)
    for frame, radius in ((1, 0.25), (3, 1.25)):
        node.inputs["Radius"].default_value = radius
        node.inputs["Radius"].keyframe_insert("default_value", frame=frame)
    tree.links.new(node.outputs["Vignette"], tree.nodes["Group Output"].inputs[0])
    bpy.ops.penumbra.add_node(name="Vignette")
    assert tree.nodes.active.node_tree == old

    bpy.ops.penumbra.upgrade_nodes()
    scene.frame_set(1)
    assert node.node_tree == tree.nodes.active.node_tree == nodes.group("Vignette") != old
    assert (node.node_tree.name, old.name) == ("Penumbra Vignette", "Penumbra Vignette (edited)") and old.use_fake_user
    assert tuple(node.inputs["Tint"].default_value) == (1, 0, 0, 1)
    assert (node.inputs["Radius"].default_value, node.inputs["Strength"].default_value) == pytest.approx((0.25, 0.7))
    assert node.inputs["Image"].is_linked and node.outputs["Vignette"].is_linked and not node.outputs["Image"].is_linked
