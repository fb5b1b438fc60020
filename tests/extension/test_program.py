"""The extension in the real Blender program."""

import bpy
import pytest

from support import rendering, stage, window

pytestmark = pytest.mark.program
SCRIPTS = window.TESTS / "in_window"


def test_blenders_validator_accepts_the_zip():
    assert "Success" in window.blender("--command", "extension", "validate", window.extension_zip()).stdout


@pytest.mark.parametrize("backend", ["opengl", "vulkan"])
def test_the_viewport_follows_a_light_and_matches_f12(tmp_path, backend):
    result = window.run_in_window(SCRIPTS / "viewport.py", tmp_path, backend)
    assert max(result["errors"]) < 0.01
    assert result["change"] > 0.05
    assert result["uploads"] == 0


def test_a_background_render_matches_the_module(scene, tmp_path):
    stage.plane(20, stage.principled())
    stage.ball((0, 0, 1))
    stage.light("SUN", 3, (3, 1, 5))
    stage.camera((0, -7, 3), (0, 0, 1))
    expected = rendering.direct_only()
    scene.render.engine = "BLENDER_EEVEE"
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    window.blender("-b", tmp_path / "shot.blend", "-E", "PENUMBRA", "-o", tmp_path / "out#", "-f", "1")
    assert rendering.relative_error(rendering.read(tmp_path / "out1.exr"), expected) < 0.005


def test_every_panel_draws(tmp_path):
    assert window.run_in_window(SCRIPTS / "panels.py", tmp_path) == {"tabs": 9, "undrawn": []}
