"""Which passes a frame runs, as Time per Pass lists them."""

import pytest

from penumbra.addon.render.renderer import Renderer
from penumbra.tools.bench.session import Session
from support import settings, workshop

pytestmark = pytest.mark.usefixtures("scene", "gpu_context")


def passes_of(values):
    """Of a first draft, in order, and of a second one of the same scene."""
    workshop.build()
    settings.assign(values)
    session, lists = Session(workshop.SIZE), []
    session.viewport.renderer = Renderer()
    for _ in range(2):
        session.viewport.renderer.timings = {}
        session.viewport.restart()
        session.redraw()
        lists.append(list(session.viewport.renderer.timings))
    return lists


@pytest.mark.parametrize(
    ("method", "own"),
    [
        ("RSM", ["reflective shadow maps", "virtual point lights"]),
        ("LPV", ["reflective shadow maps", "LPV injection", "LPV propagation"]),
    ],
)
def test_the_caches_of_bounced_light_are_timed_when_they_are_filled(method, own):
    first, second = passes_of({"scene.gi.method": method})
    cached = ["voxelization", "shadow maps", "surfel transfer", "surfel bounces", "probe capture", *own]
    expected = [*cached, "G-buffer", "direct light", "indirect gather", "combine"]
    assert [each for each in first if each in expected] == expected
    assert "G-buffer" in second and not set(cached) & set(second)


def test_an_effect_that_is_off_runs_no_pass():
    switches = [f"scene.{each}.enabled" for each in ("gi", "reflections", "shadows", "ao")]
    first, _ = passes_of(dict.fromkeys([*switches, "scene.sampling.smooth_draft"], False))
    assert set(first) == {"sky", "G-buffer", "direct light", "sky light", "background", "combine", "accumulate"}
