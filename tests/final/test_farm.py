"""`blender -b` as a studio runs it: several processes on one shot, runs that die, and a colour config of its own."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import bpy
import numpy as np
import PyOpenColorIO as ocio
import pytest

from support import rendering, stage, window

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
    rendering.use_penumbra("DRAFT", True, **memory, trails__duration=0.1, grain__enabled=True, gi__resolution=16)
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
