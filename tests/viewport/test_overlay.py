"""The viewport overlay in a real window."""

import pytest

from support import window

pytestmark = pytest.mark.program


@pytest.mark.parametrize("backend", ["opengl", "vulkan"])
def test_the_overlay_through_a_working_session(tmp_path, backend):
    seen = window.run_in_window(window.TESTS / "in_window" / "overlay.py", tmp_path, backend)
    assert (seen["draws while off"], seen["ink while off"]) == (0, 0)
    assert seen["inked over solid"]
    assert seen["face changed by"] < 0.01
    assert seen["shadow and sun"][0] < 0.6 < 0.9 < seen["shadow and sun"][1]
    assert seen["selection kept"] > 0.7
    assert seen["follows a move"]
    assert seen["follows undo"]

    assert seen["picture"] == pytest.approx(seen["F12"], abs=0.02)
    assert seen["picture"][0] > 2 * seen["picture"][1]  # the grade
    assert seen["engine"] == "BLENDER_EEVEE"
    assert {"G-buffer", "direct light", "develop"} <= set(seen["timed passes"])
    assert seen["split"] == pytest.approx(0.7, abs=0.01)
    assert max(seen["left of the split"]) - min(seen["left of the split"]) < 0.03
    assert seen["normal"] == pytest.approx([0.5, 0.5, 1], abs=0.01)

    assert seen["floor in and out of local view"] == [True, False, True]
    assert len(seen["ink in each quarter"]) == 4
    assert min(seen["ink in each quarter"]) > 50
    assert seen["inked over MATERIAL"]
    assert seen["inked over RENDERED"]
    assert seen["kept after switching off"] == 0
    assert seen["inked after loading"]
    assert seen["viewports with two windows"] == [[], []]
    assert seen["ink with two windows"] > 1000
    assert (seen["ink after disabling"], seen["handlers after disabling"]) == (0, 0)
    assert seen["screen after disabling"] > 0.1
