"""The cache mechanism, and what a frame records for a replay."""

import pytest

from penumbra.addon.device import Texture, TexturePool
from penumbra.addon.render.core.cache import Context, FrameCache, Keyed, Problems, cached
from penumbra.addon.render.core.frame import Frame, checked_on_replay, once_per_frame
from penumbra.addon.render.core.graph import FrameGraph

pytestmark = pytest.mark.usefixtures("gpu_context")


def context_of(cache):
    return Context(FrameGraph(TexturePool()), cache, Problems())


@cached
def fresh_object(context, *arguments, variant=0):
    return object()


def test_a_result_is_kept_until_an_argument_differs():
    context = context_of(FrameCache())
    first = fresh_object(context, 1, "a")
    assert fresh_object(context, 1, "a") is first
    assert fresh_object(context_of(FrameCache()), 1, "a") is not first
    assert fresh_object(context, 1, "b") is not first
    assert fresh_object(context, Keyed(1, "a")) is fresh_object(context, Keyed(1, "b"))


def test_variants_are_kept_side_by_side_and_dropped_together():
    context = context_of(FrameCache())
    one, two = (fresh_object(context, "a", variant=each) for each in (1, 2))
    assert one is not two and fresh_object(context, "a", variant=1) is one
    fresh_object(context, "b", variant=1)
    assert len(context.cache.entries()) == 1


def test_a_cached_function_cannot_reach_the_scene():
    frame = Frame(FrameGraph(TexturePool()), FrameCache(), Problems(), "scene", "settings", "camera", "view")
    with pytest.raises(AttributeError):
        cached(lambda context: context.scene)(frame)


@cached
def filled(context):
    texture = Texture((1, 1), "R32F")

    def run():
        texture.clear(7.0)
        context.problems.warnings["Seven"] = None

    context.graph.add("fill", [], [texture], run)
    return texture


def test_a_result_whose_passes_never_ran_is_made_again():
    cache = FrameCache()
    filled(context_of(cache))
    second = context_of(cache)
    texture = filled(second)
    assert filled(second) is texture and second.graph.pass_count == 1
    second.graph.execute()
    third = context_of(cache)
    assert filled(third) is texture and third.graph.pass_count == 0
    assert texture.read().item() == 7
    assert list(second.problems.warnings) == list(third.problems.warnings) == ["Seven"]


def test_a_frame_knows_whether_a_pass_depends_on_where_the_camera_is():
    frame = Frame(FrameGraph(TexturePool()), FrameCache(), Problems(), "scene", "settings", "camera", "view")
    exact = once_per_frame(lambda it: it.camera)
    coarse = checked_on_replay(lambda it: exact(it)[:3])
    assert frame.optics and coarse(frame) == "cam"
    assert frame.dependencies.camera_reads == 0 and frame.dependencies.checks == {coarse: "cam"}
    exact(frame)  # it does not run again, but its result is now in use outside of the check
    assert frame.dependencies.camera_reads > 0
