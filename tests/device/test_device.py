"""The GPU wrapper and the frame graph."""

import os
import re
import sys

import gpu
import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.device import Block, Image, Layer, Rows, ShaderError, Source, Texture, TexturePool
from penumbra.addon.device.includes import GLSL_ROOT
from penumbra.addon.device.pruning import pruned
from penumbra.addon.render.core.graph import FrameGraph
from penumbra.addon.render.core.pyramid import pyramid

pytestmark = pytest.mark.usefixtures("gpu_context")


def inline(body):
    return Source("test", generated=(("test", f'#include "lib/math.glsl"\nvoid main() {{ {body} }}'),))


def evaluate(expression, inputs):
    result = Texture((1, 1), "RGBA32F")
    device.fullscreen(inline(f"result = {expression};"), inputs, {"result": result})
    return result.read()[0, 0]


def test_a_block_keeps_each_type_in_its_place():
    matrix = np.arange(16.0).reshape(4, 4)
    rows = Rows(np.arange(8.0).reshape(2, 4))
    block = {"b": Block({"v": (1.0, 2.0, 3.0), "f": 4.0, "m": matrix, "i": 5, "p": (6, 7), "r": rows})}
    assert evaluate("vec4(b.v, b.f)", block).tolist() == [1, 2, 3, 4]
    assert evaluate("vec4(b.i, b.p, b.r[1].z)", block).tolist() == [5, 6, 7, 6]
    assert evaluate("b.m * vec4(1, 2, 3, 4)", block).tolist() == (matrix @ [1, 2, 3, 4]).tolist()


def test_inputs_that_a_shader_ignores_are_harmless():
    unused = {"b": Block({"f": 1.0}), "t": Texture((2, 2))}
    assert evaluate("vec4(2)", unused).tolist() == [2] * 4


def test_arrays_come_back_as_they_went_and_are_filtered():
    pixels = np.arange(24, dtype=np.float32).reshape(2, 3, 4)
    texture = Texture.from_array(pixels)
    assert np.array_equal(texture.read(), pixels)
    assert evaluate("texture(t, vec2(0.5, 0.5))", {"t": texture}) == pytest.approx(pixels[:, 1].mean(0))


def test_finite_replaces_nan_and_infinity():
    texture = Texture.from_array(np.array([[[np.nan, np.inf, -np.inf, 2]]]))
    assert evaluate("finite(texelFetch(t, ivec2(0), 0))", {"t": texture}).tolist() == [0, 65000, -65000, 2]


def test_layers_can_be_drawn_and_images_stored():
    layered, stored = Texture((2, 2), "RGBA16F", layers=3), Texture((2, 2), "RGBA32F")
    shader = inline("result = vec4(3); imageStore(stored, ivec2(gl_FragCoord.xy), vec4(5));")
    device.fullscreen(shader, {"stored": Image(stored)}, {"result": Layer(layered, 1)})
    assert evaluate("texture(t, vec3(0.5, 0.5, 1))", {"t": layered})[0] == 3
    assert (stored.read() == 5).all()


def test_a_broken_shader_raises_and_is_not_compiled_twice():
    before = device.counters["shader compiles"]
    for _ in range(2):
        with pytest.raises(ShaderError, match="did not compile"):
            evaluate("no_such_name", {})
    assert device.counters["shader compiles"] == before + 1


def test_the_graph_drops_unread_passes_and_reuses_memory():
    graph = FrameGraph(TexturePool())
    chain = [graph.texture((2, 2)) for _ in range(4)]
    storages = []
    graph.draw("first", inline("result = vec4(1);"), {}, {"result": chain[0]})
    graph.draw("unread", inline("this would not compile"), {"t": chain[0]}, {"result": graph.texture((2, 2))})
    for source, result in zip(chain, chain[1:], strict=False):  # noqa: RUF007
        graph.draw(
            "double",
            inline("result = texture(t, screen_uv) * params.k;"),
            {"t": source},
            {"result": result},
            {"k": 2.0},
        )
        graph.add("note", [], [result], lambda result=result: storages.append(result.storage))
    timings = {}
    graph.timings = timings
    graph.execute([chain[-1]])
    assert (chain[-1].read() == 8).all()
    assert len({id(each) for each in storages}) == 2
    assert set(timings) == {"first", "double", "note"}


def test_functions_that_main_cannot_reach_are_not_compiled():
    text = """
float unused(float x) { return no_such_name; } /* nor in a comment: unused() */
float inner(float x) { return x + 1.0; }
float inner(vec2 x)
{
  return inner(x.y) * 2.0;
}
#define OUTER(x) inner(vec2(x))
void also_unused()
{
  unused(1.0);
}
void main() { result = vec4(OUTER(3.0)); }"""
    result = Texture((1, 1), "R32F")
    device.fullscreen(Source("test", generated=(("test", text),)), {}, {"result": result})
    assert result.read().item() == 8


def test_no_function_of_ours_holds_half_of_a_conditional():
    """Dropping it would leave the other half."""
    for path in GLSL_ROOT.rglob("*.glsl"):
        text = path.read_text()
        kept = pruned(text)
        assert len(re.findall(r"^# *if", kept, re.M)) == len(re.findall(r"^# *endif", kept, re.M)), path
        assert kept.count("{") == kept.count("}"), path
        assert re.findall(r"^# *(?:include|define).*?(?=/\*|$)", text, re.M) == re.findall(
            r"^# *(?:include|define).*", kept, re.M
        ), path


def test_a_deleted_textures_memory_serves_the_next():
    pool = TexturePool()
    with pool.lending():
        first = Texture((3, 3)).storage
        kept = Texture((3, 3))
        assert kept.storage is first and Texture((3, 3)).storage is not first


def test_waiting_commands_are_issued_in_order_and_before_a_read():
    total = Texture((1, 1), "R32F")
    with device.command_list():
        total.clear(1.0)
        for _ in range(100):
            device.fullscreen(inline("result = vec4(2);"), {}, {"result": total}, blend="ADDITIVE_PREMULT")
        assert total.read().item() == 201
        total.clear(5.0)
    assert total.read().item() == 5


def test_a_command_that_fails_leaves_blenders_state_as_it_was():
    evaluate("vec4(0)", {})  # on Vulkan, Blender's own viewport is empty until anything has been drawn
    outputs, before = {"result": Texture((7, 7))}, gpu.state.viewport_get()
    with pytest.raises(ValueError, match="no_such_constant"), device.target(outputs, blend="ADDITIVE"):
        device.program(inline("result = vec4(1);"), {}, outputs, {}).set_constant("no_such_constant", 1)
    assert (gpu.state.blend_get(), gpu.state.viewport_get()) == ("NONE", before)


def test_a_pyramid_holds_the_image_halved_again_and_again():
    level = np.zeros((512, 512, 4))
    level[192:320, 192:320] = np.random.default_rng(1).random((128, 128, 4))
    graph = FrameGraph(TexturePool())
    atlas = pyramid(graph, "pyramid", Texture.from_array(level))
    graph.execute([atlas])
    x = y = 0
    for _ in range(6):
        for _axis in range(2):
            padded = np.pad(level, ((1, 1), (0, 0), (0, 0)), "edge")
            level = (padded[:-3:2] + 3 * padded[1:-2:2] + 3 * padded[2:-1:2] + padded[3::2]).swapaxes(0, 1) / 8
        assert np.abs(atlas.read()[y : y + len(level), x : x + len(level)] - level).max() < 0.005
        x, y = (256, y + len(level)) if x else (256, 0)


def test_the_back_end_is_the_one_that_was_asked_for():
    assert gpu.platform.backend_type_get() in os.environ.get("PENUMBRA_EXPECTED_BACKEND", "OPENGL VULKAN METAL")


def test_points_ignore_the_size_that_blender_left_set():
    vertex = "void main() { gl_Position = vec4(corner, 0.0, 1.0); gl_PointSize = 1.0; }"
    source = Source("f", "v", varyings=(), generated=(("v", vertex), ("f", "void main() { result = vec4(1); }")))
    outputs = {"result": Texture((9, 9), "R32F")}
    outputs["result"].clear()
    gpu.state.point_size_set(5)
    with device.target(outputs):
        point = device.Batch([device.VertexBuffer("corner", np.zeros((1, 2)))], primitive="POINTS")
        point.draw(device.program(source, {}, outputs, {}))
    assert outputs["result"].read().sum() == 1


def test_a_struct_has_a_constructor_that_metal_takes():
    text = "struct Pair {\n  vec3 first; /* A comment; with a semicolon. */\n  int second;\n};\n"
    text += "void main() { Pair pair = make_Pair(vec3(1, 2, 3), 4); result = vec4(pair.first, pair.second); }"
    result = Texture((1, 1), "RGBA32F")
    device.fullscreen(Source("test", generated=(("test", text),)), {}, {"result": result})
    assert result.read()[0, 0].tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("count", [16, 17, 18])
def test_every_sampler_is_read_around_metals_limit(count):
    inputs = {f"t{index}": Texture.from_array(np.full((1, 1, 4), index + 1.0)) for index in range(count)}
    total = " + ".join(f"texture({name}, vec2(0.5))" for name in inputs)
    assert evaluate(total, inputs)[0] == count * (count + 1) / 2


def test_our_packing_matches_the_drivers():
    values = Texture.from_array(np.random.default_rng(0).uniform(-1.2, 1.2, (32, 32, 4)))
    text = """#include "lib/packing.glsl"
        void main() { vec4 v = texture(values, screen_uv);
          result = vec4(pack_unorm4x8(v) == packUnorm4x8(v), pack_snorm2x16(v.xy) == packSnorm2x16(v.xy), 1, 1); }"""
    result = Texture((32, 32), "RGBA32F")
    device.fullscreen(Source("test", generated=(("test", text),)), {"values": values}, {"result": result})
    assert result.read().all()


def test_positions_are_declared_invariant(monkeypatch):
    """Compilers accept the declaration only before any use; an error in its place shows that it is not skipped."""
    module = sys.modules["penumbra.addon.device.program"]
    assert evaluate("vec4(17)", {})[0] == 17
    monkeypatch.setattr(module, "INVARIANT_POSITION", module.INVARIANT_POSITION.replace("gl_Position", "no_such_name"))
    with pytest.raises(ShaderError):
        evaluate("vec4(18)", {})
