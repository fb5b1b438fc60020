"""`penumbra render`, as a user runs it."""

import shutil

import bpy
import pytest

from support import command, rendering, stage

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
