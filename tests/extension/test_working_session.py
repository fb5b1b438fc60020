"""An artist at work in the real Blender, on each back end."""

import numpy as np
import pytest

from support import rendering, window

pytestmark = [pytest.mark.program, pytest.mark.parametrize("backend", ["opengl", "vulkan"])]
SCRIPTS = window.TESTS / "in_window"
SMALLEST_WINDOW = (640, 480)
VISIBLE = ("move", "edit_material", "undo", "redo", "delete", "add", "edit_mode", "sculpt", "paint", "local_view")


def test_a_random_session_never_leaves_a_stale_picture(tmp_path, backend):
    result = window.run_in_window(SCRIPTS / "session.py", tmp_path, backend, SMALLEST_WINDOW, simulates_events=False)
    assert {step: it for step, it in result["differences"].items() if it > 0.02} == {}
    assert "step 500" in result["differences"]
    assert [name for name in VISIBLE if result["changes"][name] < 0.05] == []
    assert result["from F12"] < 0.01


def test_views_textures_and_previews(tmp_path, backend):
    result = window.run_in_window(SCRIPTS / "views.py", tmp_path, backend, SMALLEST_WINDOW)
    assert {view: it for view, it in result["misplacements"].items() if not it < 1} == {}
    red, _, blue, alpha = result["preview"]
    assert (blue > red + 0.2, alpha) == (True, 1)

    window.blender("-b", "--gpu-backend", backend, tmp_path / "textures.blend", "-o", tmp_path / "farm#", "-f", "2")
    shown, final, farm = (rendering.read(tmp_path / f"{name}.png")[..., :3] for name in ("viewport", "f12", "farm2"))
    assert np.abs(shown - final).mean() < 0.01
    assert np.abs(farm - final).max() < 0.01
    height, width = final.shape[:2]
    first_tile, second_tile, between, second_frame = final[height // 2, np.array([3, 5, 8, 12]) * width // 16]
    assert [each.argmax() for each in (first_tile, second_tile, second_frame)] == [0, 1, 1]
    assert between[1] > 0.1  # bloom


def test_the_render_window_stays_alive_and_may_be_closed_or_escaped(tmp_path, backend):
    result = window.run_in_window(
        SCRIPTS / "render_window.py", tmp_path, backend, SMALLEST_WINDOW, simulates_events=False
    )
    assert result["contrast"] > 0.1
    assert result["closed"] < 0.01
    assert result["cancelled"]
    assert result["stopped"] < 0.02  # the samples so far are kept


def test_compiling_shows_its_progress_and_yields_to_escape_and_a_playblast_cleans_up(tmp_path, backend):
    result = window.run_in_window(SCRIPTS / "compiling.py", tmp_path, backend, SMALLEST_WINDOW, simulates_events=False)
    assert any("Compiling shaders" in text for text in result["texts"])
    assert not any("Sample" in text for text in result["texts"])
    assert result["cancelled"]
    assert (result["scenes"], result["quality"]) == (1, "FINAL")
    assert len(list(tmp_path.glob("playblast/shot_*"))) == 2


def test_disabling_the_extension_stops_its_renders_and_harms_nothing(tmp_path, backend):
    result = window.run_in_window(SCRIPTS / "disabling.py", tmp_path, backend, SMALLEST_WINDOW, simulates_events=False)
    assert list(result["ends"].values()) == [["cancelled"]] * 3
    assert not list(tmp_path.glob("frames/*"))  # neither a half frame nor one of the engine that Blender falls back on
    assert "Penumbra: the extension was disabled" in (tmp_path / "output.txt").read_text()
    assert result["contrast"] > 0.1
    assert result["difference"] == 0
