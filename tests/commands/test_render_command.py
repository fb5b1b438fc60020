"""`penumbra render`, as a user runs it."""

import json
import shutil
import tomllib

import bpy
import numpy as np
import pytest

from penumbra.addon import cli
from penumbra.tools import compositing
from support import command, rendering, stage, window

QUICK = ("--size", "64x48", "--set", "quality=DRAFT")
TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"


@pytest.fixture
def shot(scene, tmp_path):
    """A .blend with a square that moves 16 pixels a frame."""
    square = stage.plane(1, stage.emission())
    for frame in (1, 2, 3):
        square.location.x = frame - 2
        square.keyframe_insert("location", frame=frame)
    stage.top_camera(4)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    return tmp_path / "shot.blend"


def test_a_model_gets_a_camera_and_a_light_and_is_told(tmp_path):
    (tmp_path / "model.OBJ").write_text(TETRAHEDRON)
    done = command.penumbra("render", tmp_path / "model.OBJ", "-o", tmp_path / "new folder/out.png", *QUICK)
    assert done.returncode == 0, done.stderr
    assert "no camera" in done.stderr
    assert "no light" in done.stderr
    image = rendering.read(tmp_path / "new folder/out.png")[..., :3]
    is_model = abs(image - image[0, 0]).max(axis=2) > 0.03
    assert 0.05 < is_model.mean() < 0.6
    assert not (is_model[[0, -1]].any() or is_model[:, [0, -1]].any())


def test_frame_ranges_and_skipping(shot, tmp_path):
    (tmp_path / "02.exr").write_text("finished earlier")
    done = command.penumbra("render", shot, "-o", tmp_path / "##.exr", "--frames", "1-3", "--skip-existing", *QUICK)
    assert done.returncode == 0, done.stderr
    assert "no camera" not in done.stderr
    assert "no light" not in done.stderr
    assert (tmp_path / "02.exr").read_text() == "finished earlier"
    assert [rendering.read(tmp_path / name)[24, [16, 48], 0].tolist() for name in ("01.exr", "03.exr")] == [
        [1, 0],
        [0, 1],
    ]


@pytest.mark.parametrize(
    ("name", "contents", "arguments", "cause"),
    [
        ("missing.glb", None, (), "no such file"),
        ("notes.txt", "", (), "only .blend"),
        ("broken.blend", "not a blend", (), "cannot be read"),
        ("broken.gltf", "{ not json", (), "cannot be read"),
        ("empty.obj", "# nothing", (), "no faces"),
        ("model.obj", TETRAHEDRON, ("--set", "shadow.filter=PCF"), "did you mean 'shadows.filter'"),
        ("model.obj", TETRAHEDRON, ("--set", "shadows.filter=SOFT"), "one of HARD, PCF, PCSS"),
        ("model.obj", TETRAHEDRON, ("--set", "ao.strength=nan"), "a number from 0 to 4"),
        ("model.obj", TETRAHEDRON, ("--frames", "1-4"), "####"),
    ],
)
def test_bad_input_gets_one_clear_line(tmp_path, name, contents, arguments, cause):
    if contents is not None:
        (tmp_path / name).write_text(contents)
    done = command.penumbra("render", tmp_path / name, "-o", tmp_path / "out.png", *arguments)
    assert done.returncode == 1
    assert len((done.stdout + done.stderr).splitlines()) == 1
    assert cause in done.stderr
    assert not (tmp_path / "out.png").exists()


@pytest.mark.parametrize("output", ["folder.png", "shot.blend/out.png"])
def test_an_output_that_cannot_be_written_is_named_and_leaves_no_file(shot, tmp_path, output):
    (tmp_path / "folder.png").mkdir()
    before = set(tmp_path.rglob("*"))
    done = command.penumbra("render", shot, "-o", tmp_path / output, *QUICK, "--set", "gi.method=NONE")
    assert done.returncode == 1
    assert f"Cannot write {tmp_path / output}" in done.stderr
    assert set(tmp_path.rglob("*")) == before


def test_a_missing_gpu_is_reported(shot, tmp_path):
    no_drivers = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "none"), "VK_ICD_FILENAMES": str(tmp_path / "none")}
    done = command.penumbra("render", shot, "-o", tmp_path / "out.png", DISPLAY="", WAYLAND_DISPLAY="", **no_drivers)
    assert done.returncode == 1
    assert "GPU" in done.stderr
    assert not (tmp_path / "out.png").exists()


@pytest.mark.parametrize(
    ("file", "cause"), [("lighting/combine.frag", "did not compile"), ("material/principled", '"Odd"')]
)
def test_a_shader_that_fails_is_reported(scene, tmp_path, file, cause):
    stage.ball(surface=stage.assign(stage.principled(), name="Odd"))
    stage.light("SUN", 1, (0, 0, 1))
    stage.top_camera(4)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    copy = tmp_path / "penumbra"
    shutil.copytree(command.ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "dist", "docs", "tests"))
    (copy / f"glsl/{file}.glsl").write_text("this is not GLSL")
    done = command.penumbra("render", tmp_path / "shot.blend", "-o", tmp_path / "out.png", *QUICK, root=copy)
    assert done.returncode == 1
    assert cause in done.stderr
    assert not (tmp_path / "out.png").exists()


@pytest.fixture
def here(tmp_path, capfd):
    """Runs `penumbra render` in this process, which is quicker. It gives the exit status and what was said."""

    def run(file, *arguments, output="out.exr"):
        capfd.readouterr()
        quick = (*QUICK, "--set", "gi.method=NONE", "--set", "reflections.enabled=false")
        status = cli.main(["render", *map(str, (file, "-o", tmp_path / output, *quick, *arguments))])
        return status, capfd.readouterr().err

    return run


def saved(tmp_path):
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    return tmp_path / "shot.blend"


def test_the_version_is_the_manifests():
    stated = tomllib.loads((command.ROOT / "blender_manifest.toml").read_text())["version"]
    assert command.penumbra("--version").stdout == f"penumbra {stated}\n"


EXPORTERS = {
    "fbx": lambda path: bpy.ops.export_scene.fbx(filepath=path),
    "usda": lambda path: bpy.ops.wm.usd_export(filepath=path, convert_world_material=False),
    "usdz": lambda path: bpy.ops.wm.usd_export(filepath=path, convert_world_material=False),
    "abc": lambda path: bpy.ops.wm.alembic_export(filepath=path, end=1),
    "stl": lambda path: bpy.ops.wm.stl_export(filepath=path),
    "ply": lambda path: bpy.ops.wm.ply_export(filepath=path),
}


@pytest.mark.parametrize("kind", EXPORTERS)
def test_a_model_has_the_same_shape_in_every_format(scene, here, tmp_path, kind):
    stage.box((0, 0, 0), (3, 1, 0.5))
    stage.box((1, 0, 1), (0.5, 0.5, 2))
    EXPORTERS[kind](str(tmp_path / f"model.{kind}"))
    bpy.ops.wm.obj_export(filepath=str(tmp_path / "model.obj"))
    shapes = []
    for each in (kind, "obj"):
        assert here(tmp_path / f"model.{each}", output=f"{each}.exr")[0] == 0
        image = rendering.read(tmp_path / f"{each}.exr")[..., :3]
        shapes.append(abs(image - image[0, 0]).max(axis=2) > 0.01)
    assert 0.1 < shapes[0].mean() < 0.6
    assert (shapes[0] != shapes[1]).mean() < 0.02


@pytest.mark.parametrize("kind", EXPORTERS)
def test_a_broken_model_gets_one_line(here, tmp_path, kind):
    (tmp_path / f"model.{kind}").write_text("not a model")
    status, said = here(tmp_path / f"model.{kind}")
    assert status == 1 and len(said.splitlines()) == 1
    assert "cannot be read" in said or "no faces" in said


def test_a_scan_shows_the_colours_of_its_vertices(scene, here, tmp_path):
    colors = stage.box((0, 0, 0)).data.color_attributes
    colors.active_color = colors.new("Paint", "FLOAT_COLOR", "POINT")
    colors["Paint"].data.foreach_set("color", [0, 0.8, 0, 1] * 8)
    EXPORTERS["ply"](str(tmp_path / "scan.ply"))
    here(tmp_path / "scan.ply")
    red, green, _ = rendering.read(tmp_path / "out.exr")[24, 32, :3]
    assert green > 4 * red


def test_an_alembic_file_moves(shot, here, tmp_path):
    stage.camera((0, 0, 6))
    bpy.data.objects.remove(bpy.data.objects["Camera"])
    bpy.ops.wm.alembic_export(filepath=str(tmp_path / "shot.abc"), start=1, end=3)
    assert here(tmp_path / "shot.abc", "--frames", "1-3", output="#.exr")[0] == 0
    images = [rendering.read(tmp_path / f"{frame}.exr")[24, :, :3] for frame in (1, 2, 3)]
    centres = [np.flatnonzero(abs(each - each[0]).max(axis=1) > 0.01).mean() for each in images]
    assert np.diff(centres) == pytest.approx([64 / 36 * 50 / 6] * 2, abs=1)


def test_a_scene_and_a_camera_are_chosen_by_name(scene, here, tmp_path):
    stage.plane(1, stage.emission((1, 0, 0)))
    stage.top_camera(1)
    bpy.context.window.scene = other = bpy.data.scenes.new("Other")
    for name, x, color in (("Green", 0, (0, 1, 0)), ("Blue", 5, (0, 0, 1))):
        stage.plane(1, stage.emission(color), (x, 0, 0))
        stage.top_camera(1, centre=(x, 0)).name = name
    other.timeline_markers.new("cut", frame=1).camera = other.camera
    bpy.context.window.scene = scene
    shot = saved(tmp_path)
    for arguments, channel in (((), 0), (("--scene", "Other"), 2), (("--scene", "Other", "--camera", "Green"), 1)):
        assert here(shot, *arguments, output=f"{channel}.exr")[0] == 0
        assert rendering.read(tmp_path / f"{channel}.exr")[24, 32, :3].tolist() == np.eye(3)[channel].tolist()
    assert here(shot, "--scene", "Third") == (
        1,
        "penumbra: shot.blend has no scene 'Third'. Its scenes are: Other, Scene\n",
    )
    assert here(shot, "--camera", "Green") == (1, "penumbra: 'Scene' has no camera 'Green'. Its cameras are: Camera\n")


def test_a_preset_is_a_name_or_a_file_and_comes_before_set(shot, here, tmp_path):
    look = {"format": 1, "view": ["Standard", "None"], "settings": {"grade.enabled": True, "grade.saturation": 0}}
    (tmp_path / "look.json").write_text(json.dumps(look), encoding="utf-16")
    stage.plane(9, stage.emission((1, 0, 0)), (0, 0, 1))
    saved(tmp_path)
    here(shot, "--preset", tmp_path / "look.json", output="grey.exr")
    here(shot, "--set", "grade.saturation=1", "--preset", tmp_path / "look.json", output="red.exr")
    red, green, blue = rendering.read(tmp_path / "grey.exr")[24, 32, :3]
    assert red == pytest.approx(green) == blue and red > 0
    assert rendering.read(tmp_path / "red.exr")[24, 32, :3] == pytest.approx([1, 0, 0], abs=0.01)
    assert here(shot, "--preset", "ink sketch")[0] == 0
    assert bpy.context.scene.penumbra.toon.use_paper
    status, said = here(shot, "--preset", "Manga")
    assert status == 1 and "no preset 'Manga'" in said and "Anime, Comic" in said


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        (["toon.bands=2"], "toon.bands does nothing without --set toon.enabled=true"),
        (["toon.rim.size=0.5"], "without --set toon.enabled=true and --set toon.rim.enabled=true"),
        (["exposure.enabled=on", "exposure.mode=MANUAL", "exposure.adaptation_time=0"], "without --set exposure.mode="),
        (["motion_blur.steps=2"], "unless the file turns on Motion Blur"),
        (["dof.enabled=true"], "unless the file turns on Depth of Field"),
        (["ao.strength=2"], "the file animates or drives"),
        (["dof.enabled=false", "shadows.filter=HARD"], None),
    ],
)
def test_a_setting_that_does_nothing_is_named_and_the_picture_stays(shot, here, tmp_path, settings, warning):
    bpy.context.scene.keyframe_insert("penumbra.ao.strength")
    status, said = here(saved(tmp_path), *(f"--set={each}" for each in settings))
    assert status == 0 and said.count("Warning") == bool(warning) and (warning or "") in said
    assert rendering.read(tmp_path / "out.exr")[24, [16, 48], 0] == pytest.approx([1, 0], abs=1e-3)


def test_each_stereo_view_gets_its_file_and_half_a_pair_is_not_skipped(shot, here, tmp_path):
    bpy.context.scene.render.use_multiview = True
    stage.camera((0, 0, 6)).data.stereo.interocular_distance = 0.5
    saved(tmp_path)
    assert here(shot, output="take {1}/#.exr")[0] == 0
    assert sorted(each.name for each in (tmp_path / "take {1}").iterdir()) == ["1_L.exr", "1_R.exr"]
    left, right = (rendering.read(tmp_path / f"take {{1}}/1_{eye}.exr")[..., 0] for eye in "LR")
    assert left.max() == right.max() == 1 and not np.array_equal(left, right)
    assert "Skipping 1 of 1" in here(shot, "--skip-existing", output="take {1}/#.exr")[1]
    (tmp_path / "take {1}/1_R.exr").unlink()
    assert "Skipping 0 of 1" in here(shot, "--skip-existing", output="take {1}/#.exr")[1]


def test_a_passes_node_that_fails_stops_the_command(shot, here, tmp_path):
    tree = compositing.new_tree()
    node = stage.assign(tree.nodes.new("CompositorNodePenumbraPasses"), layer="Gone")
    tree.links.new(node.outputs["Depth"], tree.nodes["Group Output"].inputs[0])
    status, said = here(saved(tmp_path))
    assert status == 1 and 'needs a view layer "Gone"' in said
    assert not (tmp_path / "out.exr").exists()


@pytest.mark.program
def test_blender_itself_runs_the_command(shot, tmp_path):
    done = window.blender("--command", "penumbra", "render", shot, "-o", tmp_path / "out.exr", *QUICK)
    assert "Wrote" in done.stderr
    assert rendering.read(tmp_path / "out.exr")[24, [16, 48], 0].tolist() == [1, 0]
    failed = window.blender("--command", "penumbra", "render", shot, "-o", "out.exr", "--scene", "No", check=False)
    assert failed.returncode == 1 and "no scene 'No'" in failed.stderr


def test_a_file_from_windows_finds_its_lut(shot, here, tmp_path):
    (tmp_path / "luts").mkdir()
    (tmp_path / "luts/red.cube").write_text("LUT_3D_SIZE 2\n" + "1 0 0\n" * 8)
    stage.assign(bpy.context.scene.penumbra.grade, enabled=True, lut_file="//luts\\red.cube")
    assert here(saved(tmp_path))[0] == 0
    assert rendering.read(tmp_path / "out.exr")[24, 16, :3] == pytest.approx([1, 0, 0], abs=0.01)
