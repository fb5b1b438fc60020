"""Heavy draws are split, so that no driver's watchdog ends them."""

import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.device import Source, Texture, counters, splitting
from support import rendering, rooms, stage


@pytest.mark.parametrize(("count", "cost"), [(1, 2.0**40), (7, 2.0**40), (1080, 1e7), (1080, 1), (5, 0)])
def test_parts_cover_everything_once_within_the_limit(gpu_context, count, cost):
    runs = list(device.parts(count, cost))
    assert [index for run in runs for index in run] == list(range(count))
    assert all(len(run) == 1 or len(run) * cost <= splitting.MAX_DRAW_COST for run in runs)


def test_each_pixel_of_a_split_draw_is_drawn_once_with_its_own_coordinates(gpu_context):
    result, before = Texture((4, 10), "RGBA32F"), counters["draw calls"]
    result.clear()
    shader = Source("test", generated=(("test", "void main() { result = vec4(screen_uv, 1, 1); }"),))
    device.fullscreen(shader, {}, {"result": result}, blend="ADDITIVE_PREMULT", cost=splitting.MAX_DRAW_COST / 12)
    assert counters["draw calls"] - before == 4
    y, x = (np.indices((10, 4)) + 0.5) / [[[10]], [[4]]]
    assert result.read() == pytest.approx(np.dstack([x, y, np.ones((10, 4, 2))]), abs=1e-6)


@pytest.mark.sweep
@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_splitting_changes_no_picture(scene, monkeypatch, quality):
    rooms.coloured_room()
    stage.box((0, 0, 0.5), surface=stage.principled(Alpha=0.5))
    stage.ball((1, 1, 0.5), 0.3, stage.emission(), segments=8)
    stage.resize(48, 32)
    settings = {"gi__resolution": 16, "sampling__render": 2, "volumes__height_fog__enabled": True}
    whole, before = rendering.penumbra(quality, **settings), counters["split draws"]
    monkeypatch.setattr(splitting, "MAX_DRAW_COST", 30_000)
    assert np.array_equal(rendering.render(), whole)
    assert counters["split draws"] - before > 50
