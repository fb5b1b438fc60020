"""Penumbra as a studio runs it: several processes on one shot, farm managers, runs that die, its own colour config."""

import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import bpy
import numpy as np
import PyOpenColorIO as ocio
import pytest

from support import command, rendering, slurm, stage, window

FRAMES = range(1, 9)


@pytest.fixture
def shot(scene, tmp_path):
    """Exposure and trails look back on earlier frames, which another process may have rendered. Caches outlive them."""
    stage.resize(48, 32)
    stage.plane(20)
    lamp = stage.box((0, 0, 1), (0.5,) * 3, stage.emission(strength=8))
    sun = stage.light("SUN", 3, (3, 1, 5)).data
    for frame in (FRAMES[0], FRAMES[-1]):
        lamp.location.x, sun.energy = frame / 2 - 2, frame
        lamp.keyframe_insert("location", frame=frame)
        sun.keyframe_insert("energy", frame=frame)
    camera = stage.camera((0, -7, 3), (0, 0, 1))
    for frame in (FRAMES[0], FRAMES[-1]):
        camera.location.x = frame / 4
        camera.keyframe_insert("location", frame=frame)
    memory = {"exposure__enabled": True, "exposure__adaptation_time": 0.05, "trails__enabled": True}
    rendering.use_penumbra("DRAFT", **memory, trails__duration=0.1, grain__enabled=True, gi__resolution=16)
    scene.frame_end, scene.render.image_settings.file_format = FRAMES[-1], "OPEN_EXR"
    scene.render.use_overwrite, scene.render.use_placeholder = False, True
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    return tmp_path / "shot.blend"


def frames_in(folder):
    return np.array([rendering.read(folder / f"{frame}.exr") for frame in FRAMES])


@pytest.mark.program
def test_shared_and_resumed_runs_give_the_frames_of_one_run(shot, tmp_path):
    def arguments(name, *more):
        return "-b", shot, "-o", tmp_path / name / "#", *more, "-a"

    window.blender(*arguments("whole"))
    whole = frames_in(tmp_path / "whole")
    assert np.abs(np.diff(whole, axis=0)).max(axis=(1, 2, 3)).min() > 0.05

    chunks = [arguments("chunks", "-s", "1", "-e", "4"), arguments("chunks", "-s", "5", "-e", "8")]
    for runs in (chunks, [arguments("placeholders")] * 2):
        with ThreadPoolExecutor() as pool:
            list(pool.map(lambda each: window.blender(*each), runs))
    assert np.array_equal(frames_in(tmp_path / "chunks"), whole)
    assert np.array_equal(frames_in(tmp_path / "placeholders"), whole)

    stall = "import bpy, time; bpy.app.handlers.render_post.append(lambda it: time.sleep(600 * (it.frame_current > 3)))"
    with window.start(*arguments("resumed", "--python-expr", stall), stdout=subprocess.DEVNULL) as doomed:
        while doomed.poll() is None and not (tmp_path / "resumed/4.exr").exists():
            time.sleep(0.05)
        doomed.kill()
    assert not (tmp_path / "resumed/5.exr").exists()
    for path in (tmp_path / "resumed").iterdir():
        if not path.stat().st_size:  # Blender takes a dead run's placeholder for another machine's work
            path.unlink()
    window.blender(*arguments("resumed"))
    assert np.array_equal(frames_in(tmp_path / "resumed"), whole)


# A start-up script for the workers: the first to render frame 6 says who it is, and hangs before it saves the frame.
STALL = """
import os, time, pathlib, bpy

@bpy.app.handlers.persistent
def stall(scene, *_):
    mark = pathlib.Path(os.environ["PENUMBRA_STALL"])
    if scene.frame_current == 6 and not mark.exists():
        mark.with_suffix(".new").write_text(str(os.getpid()))
        mark.with_suffix(".new").rename(mark)
        time.sleep(900)

def register():
    bpy.app.handlers.render_post.append(stall)
"""


@pytest.fixture
def workers(tmp_path):
    """Their environment."""
    shutil.copytree(window.installed_profile(), tmp_path / "profile")
    (tmp_path / "profile/scripts/startup").mkdir(parents=True, exist_ok=True)
    (tmp_path / "profile/scripts/startup/stall.py").write_text(STALL)
    return window.variables(tmp_path / "profile") | {"PENUMBRA_STALL": str(tmp_path / "stalled")}


def written(folder):
    """When each file was."""
    return {each.name: each.stat().st_mtime_ns for each in folder.iterdir()}


def assert_resumed(shot, folder, before):
    """The reference is `blender -b`, which shares nothing with the farm's command but the engine."""
    assert written(folder).keys() == {f"{frame}.exr" for frame in FRAMES}
    assert before.items() <= written(folder).items()
    window.blender("-b", shot, "-o", shot.parent / "whole/#", "-a")
    whole = frames_in(shot.parent / "whole")
    assert np.abs(np.diff(whole, axis=0)).max(axis=(1, 2, 3)).min() > 0.05
    assert np.array_equal(frames_in(folder), whole)


@pytest.mark.farm
def test_a_slurm_array_job_resumes_after_a_killed_task(shot, workers, tmp_path):
    folder = tmp_path / "take 1"
    with slurm.cluster() as cluster:

        def submit():
            line = command.ROOT / "farm/slurm.sh", shot.name, "take 1/#.exr", FRAMES[0], FRAMES[-1]
            own = {name: value for name, value in workers.items() if os.environ.get(name) != value}
            return cluster.run(*line, cwd=tmp_path, CHUNK="3", **own).split()[-1]

        def logs():
            return cluster.log() + "".join(each.read_text() for each in tmp_path.glob("penumbra-*.log"))

        job = submit()
        slurm.wait_until(lambda: (tmp_path / "stalled").exists() or not cluster.run("squeue", "--noheader"), logs)
        cluster.run("scancel", f"{job}_1")
        cluster.wait_until_empty()
        assert cluster.states(job) == {0: "COMPLETED", 1: "CANCELLED", 2: "COMPLETED"}, logs()
        before = written(folder)
        assert before.keys() == {f"{frame}.exr" for frame in FRAMES if frame != 6}
        job = submit()
        cluster.wait_until_empty()
        assert list(cluster.states(job).values()) == ["COMPLETED"] * 3, logs()
    assert_resumed(shot, folder, before)


@pytest.mark.farm
def test_an_open_job_description_resumes_after_a_killed_task(shot, workers, tmp_path):
    folder, log = tmp_path / "take 1", tmp_path / "openjd.log"
    values = {"Shot": shot, "Frames": "1-8", "OutputFolder": folder, "FileName": "#.exr", "Chunk": 4}
    line = [command.ROOT / ".venv-farm/bin/openjd", "run", command.ROOT / "farm/openjd.yaml"]
    line += [f"--job-param={name}={value}" for name, value in (values | {"Blender": workers["BLENDER"]}).items()]
    with log.open("w") as output:
        options = {"env": workers, "stdout": output, "stderr": output}
        with subprocess.Popen(line, **options) as doomed:
            slurm.wait_until(lambda: (tmp_path / "stalled").exists() or doomed.poll() is not None, log.read_text)
            assert doomed.poll() is None, log.read_text()
            os.kill(int((tmp_path / "stalled").read_text()), signal.SIGKILL)
        assert doomed.returncode != 0
        before = written(folder)
        assert before.keys() == {f"{frame}.exr" for frame in range(1, 6)}
        assert subprocess.run(line, **options, timeout=900).returncode == 0, log.read_text()
    assert_resumed(shot, folder, before)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("shot.blend", "#.exr", "1"), "Usage"),
        (("shot.blend", "#.exr", "010", "020"), "Usage"),
        (("other.blend", "#.exr", "1", "8"), "no such file"),
        (("shot.blend", "#/out.exr", "1", "8"), "needs ####"),
        (("shot.blend", "#.exr", "8", "1"), "comes before"),
    ],
)
def test_the_slurm_script_refuses_a_slip_before_it_submits(tmp_path, arguments, cause):
    (tmp_path / "shot.blend").touch()
    (tmp_path / "sbatch").symlink_to(shutil.which("false"))  # never this machine's own cluster
    line, variables = [command.ROOT / "farm/slurm.sh", *arguments], {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    done = subprocess.run(line, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert done.returncode == 2 and cause in done.stderr


def test_a_studios_own_colour_config(scene, tmp_path):
    """The ACES studio config works in ACEScg, and shares no name of a space or a view with Blender's."""
    config = ocio.Config.CreateFromBuiltinConfig("studio-config-v2.1.0_aces-v1.3_ocio-v2.3")
    (tmp_path / "studio.ocio").write_text(config.serialize())
    variables = os.environ | {"OCIO": str(tmp_path / "studio.ocio"), "PYTHONPATH": str(window.TESTS)}
    script = [sys.executable, window.TESTS / "scripts/studio_colors.py", tmp_path]
    done = subprocess.run(script, env=variables, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    ours, cycles, graded = (np.load(tmp_path / "pictures.npz")[name][..., :3] for name in ("ours", "cycles", "graded"))
    expected = config.getProcessor("sRGB - Texture", "ACEScg").getDefaultCPUProcessor().applyRGB([0.8, 0.4, 0.2])
    assert ours[4, 4] == pytest.approx(expected, abs=0.004)
    assert ours[4, 4::8] == pytest.approx(cycles[4, 4::8], abs=0.01)
    assert graded == pytest.approx(ours * 2, rel=0.01, abs=0.002)
    assert "OpenColorIO configuration" in (tmp_path / "refusal.txt").read_text()
