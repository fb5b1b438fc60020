"""The shading popover and render regions, in a real window."""

import numpy as np
import pytest

from support import window
from support.post import encode


@pytest.mark.program
def test_the_rendered_viewport_follows_its_shading_options_and_the_render_region(tmp_path):
    found = window.run_in_window(window.TESTS / "in_window" / "shading.py", tmp_path)
    albedo = np.array((0.8, 0.2, 0.05))
    assert found["inside"] < 0.005 and found["outside"] < 0.02  # the orange cube is not drawn there
    assert found["Diffuse Color"] == pytest.approx(encode(albedo), abs=0.01)
    assert np.ptp(found["Diffuse Direct"]) < 0.01 < min(found["Diffuse Direct"])  # the light, without the color
    assert 0.2 < found["Depth"][0] < 0.8 and min(found["UV"][:2]) > 0.2
    assert found["no lamps"] == pytest.approx(encode(albedo * 0.0509), abs=0.015)  # under the default world alone
    assert found["studio"] < 0.01  # the same as a world with that image
