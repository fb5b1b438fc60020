"""`penumbra check`, and Check This GPU."""

import shutil

import gpu
import pytest

from penumbra.addon import cli
from penumbra.addon.check import cases, stage
from penumbra.addon.check.answers import ANSWERS
from support import command, rendering, window


@pytest.mark.parametrize("name", ANSWERS)
def test_cycles_finds_the_known_answer_too(name):
    stage.clear()
    expected = ANSWERS[name].build()
    rendering.use_cycles(512, bounces=4)
    error, words = cases.worst_error(stage.render(), expected)
    assert error < min(ANSWERS[name].tolerance, 0.03), words


def test_the_report_names_the_machine_and_each_result(capfd):
    assert cli.main(["check", "--only", "emitter", "shadow", "vignette"]) == 0
    report = capfd.readouterr().out
    for fact in (gpu.platform.backend_type_get(), gpu.platform.renderer_get(), gpu.platform.version_get()):
        assert fact in report
    assert str(gpu.capabilities.max_texture_size_get()) in report
    assert report.count(" ok ") == 3 and report.endswith("All 3 tests passed\n")


def test_an_unknown_test_is_refused(capfd):
    assert cli.main(["check", "--only", "blom"]) == 1
    assert "bloom" in capfd.readouterr().err


def test_broken_shaders_fail_their_tests_and_no_others(tmp_path):
    """One does not compile, one does nothing, and one spoils the top of the picture."""
    copy = tmp_path / "penumbra"
    shutil.copytree(command.ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "dist", "docs", "tests"))
    for shader in (copy / "glsl/bloom").glob("*.frag.glsl"):
        shader.write_text("void main() { no_such_name = 1; }\n")
    for name, start, fault in (
        ("vignette/vignette", "vec3 apply_vignette(", "return color;"),
        ("film/accumulate.frag", "void main(", "if (screen_uv.y > 0.7) { mean = vec4(0.25); return; }"),
    ):
        head, _, body = (copy / f"glsl/{name}.glsl").read_text().partition(start)
        (copy / f"glsl/{name}.glsl").write_text(head + start + body.replace("{", f"{{ {fault}", 1))
    done = command.penumbra("check", "--only", "emitter", "shadow", "bloom", "vignette", root=copy)
    assert done.returncode == 1
    assert "3 of 4 tests failed: emitter, bloom, vignette" in done.stderr
    assert "should be" in done.stdout and "leaves the picture as it is" in done.stdout
    assert "did not compile" in done.stdout and "no_such_name" in done.stdout


@pytest.mark.program
@pytest.mark.parametrize("backend", ["opengl", "vulkan"])
def test_the_whole_check_passes(backend):
    report = window.blender("--gpu-backend", backend, "--command", "penumbra", "check").stdout
    assert backend.upper() in report and f"All {len(cases.CASES)} tests passed" in report


@pytest.mark.program
def test_the_preferences_check_in_another_blender(tmp_path):
    result = window.run_in_window(window.TESTS / "in_window/gpu_check.py", tmp_path)
    assert "OPENGL" in result["passed"] and "All 2 tests passed" in result["passed"]
    assert "The check ended at" in result["stopped"]
    assert "1 of 2 tests failed: bloom" in result["broken"]
    assert result["objects"] == ["Camera", "Cube", "Light"]
