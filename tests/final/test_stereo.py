"""Stereoscopy: each view of each of Blender's rigs, against Cycles."""

import bpy
import numpy as np
import pytest

from penumbra.addon.compositor.companion import upkeep
from penumbra.tools import compositing
from support import rendering, stage, window


@pytest.fixture
def rig(scene):
    """Two glowing boxes at different depths, seen by eyes that are far apart."""
    stage.resize(64, 48)
    stage.box((-0.4, -2, 0), (0.6,) * 3, stage.emission((1, 0, 0)))
    stage.box((0.8, 3, 0.5), (1.5,) * 3, stage.emission((0, 1, 0)))
    camera = stage.camera((0, -7, 0), lens=35)
    stage.assign(camera.data.stereo, interocular_distance=1, convergence_distance=4)
    scene.render.use_multiview = True
    return camera


def views(folder):
    """By the suffix of their files."""
    output = bpy.context.scene.render
    stage.assign(output.image_settings, file_format="OPEN_EXR", color_depth="32", views_format="INDIVIDUAL")
    output.filepath = str(folder / "view")
    bpy.ops.render.render(write_still=True)
    return {path.stem.removeprefix("view"): rendering.read(path) for path in folder.iterdir()}


def centres(image):
    """Of the two boxes, in pixels."""
    rows, columns = np.indices(image.shape[:2])
    return np.array([np.average(axis, weights=image[..., color]) for color in (0, 1) for axis in (rows, columns)])


def assert_like_cycles(tmp_path, names):
    rendering.use_penumbra(sampling__render=8)
    ours = views(tmp_path / "ours")
    rendering.use_cycles(32)
    theirs = views(tmp_path / "cycles")
    assert ours.keys() == theirs.keys() == names
    for name in names:
        assert centres(ours[name]) == pytest.approx(centres(theirs[name]), abs=0.2)
        assert ours[name][..., :2].sum() == pytest.approx(theirs[name][..., :2].sum(), rel=0.05)
    assert np.abs(centres(ours["_L"]) - centres(ours["_R"])).max() > 2


@pytest.mark.parametrize("pivot", ["LEFT", "RIGHT", "CENTER"])
@pytest.mark.parametrize("mode", ["OFFAXIS", "PARALLEL", "TOE"])
def test_both_eyes_of_a_stereo_camera(rig, tmp_path, mode, pivot):
    stage.assign(rig.data.stereo, convergence_mode=mode, pivot=pivot)
    assert_like_cycles(tmp_path, {"_L", "_R"})


@pytest.mark.parametrize("fit", ["AUTO", "HORIZONTAL", "VERTICAL"])
@pytest.mark.parametrize(("size", "pixel_aspect"), [((48, 64), 1), ((64, 48), 1), ((64, 48), 2)])
def test_off_axis_eyes_in_any_frame(scene, rig, tmp_path, fit, size, pixel_aspect):
    stage.resize(*size)
    rig.data.sensor_fit, rig.data.shift_x, scene.render.pixel_aspect_y = fit, 0.05, pixel_aspect
    assert_like_cycles(tmp_path, {"_L", "_R"})


@pytest.mark.parametrize("kind", ["ORTHO", "PANO"])
def test_both_eyes_of_other_kinds_of_camera(rig, tmp_path, kind):
    stage.assign(rig.data, type=kind, panorama_type="FISHEYE_EQUIDISTANT", fisheye_fov=1.2)
    rig.data.stereo.convergence_mode = "TOE"
    assert_like_cycles(tmp_path, {"_L", "_R"})


@pytest.fixture
def three_cameras(scene, rig):
    """Each has its own lens. A fourth view is off."""
    scene.render.views_format, rig.name = "MULTIVIEW", "Rig_L"
    scene.render.views.new("above").camera_suffix = "_Top"
    stage.assign(scene.render.views.new("unused"), camera_suffix="_Off", use=False)
    stage.camera((2, -7, 0), lens=28).name = "Rig_R"
    stage.camera((0, -6, 5), lens=20).name = "Rig_Top"
    scene.camera = rig


def test_multi_view_has_a_camera_for_each_view(three_cameras, tmp_path):
    assert_like_cycles(tmp_path, {"_L", "_R", "_Top"})


def test_one_eye_alone(scene, rig, tmp_path):
    rendering.use_direct_only("DRAFT")
    both = views(tmp_path / "both")
    scene.render.views["left"].use = False
    (alone,) = views(tmp_path / "alone").values()
    assert np.array_equal(alone, both["_R"])


def test_each_eye_of_an_animation_has_its_own_blur_and_trails(scene, rig, tmp_path):
    for frame in (1, 3):
        rig.location.z = frame / 3
        rig.keyframe_insert("location", frame=frame)
    scene.frame_current, scene.render.use_motion_blur = 3, True
    rendering.use_direct_only("DRAFT", trails__enabled=True, trails__duration=0.1)
    both = views(tmp_path / "both")
    scene.render.views["left"].use = False
    (alone,) = views(tmp_path / "alone").values()
    assert np.array_equal(alone, both["_R"]) and not np.allclose(alone, both["_L"], atol=0.1)


@pytest.mark.parametrize("setup", ["rig", "three_cameras"])
def test_the_passes_node_gives_each_view(scene, request, tmp_path, setup):
    request.getfixturevalue(setup)
    rendering.use_cycles(32)
    theirs = views(tmp_path / "cycles")
    scene.penumbra.sampling.render, scene.penumbra.gi.method, scene.render.compositor_device = 8, "NONE", "CPU"
    tree = compositing.new_tree()
    tree.links.new(tree.nodes.new(upkeep.NODE_TYPE).outputs["Emission"], tree.nodes["Group Output"].inputs[0])
    ours = views(tmp_path / "ours")
    assert ours.keys() == theirs.keys()
    for name in theirs:
        assert centres(ours[name]) == pytest.approx(centres(theirs[name]), abs=0.2)


def test_spherical_stereo_is_named(rig, tmp_path):
    rig.data.stereo.use_spherical_stereo = True
    rendering.use_penumbra("DRAFT")
    views(tmp_path / "ours")
    assert any("Spherical Stereo" in each for each in rendering.warnings())


@pytest.mark.program
def test_a_stereo_viewport_comes_to_rest_and_shows_the_eyes_of_f12(tmp_path):
    result = window.run_in_window(window.TESTS / "in_window/stereo.py", tmp_path)
    assert result["viewport"] == pytest.approx(result["F12"], abs=0.005)
    assert abs(result["F12"][0] - result["F12"][1]) > 0.05
