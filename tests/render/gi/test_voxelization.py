"""The capture of voxels, which uses no atomics, and rays through them."""

import zlib
from dataclasses import replace

import bpy
import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.device import Block, Source, Texture
from penumbra.addon.render.core.view import View
from penumbra.addon.render.gi import voxelization
from penumbra.addon.render.gi.voxels import voxels
from penumbra.addon.render.renderer import Renderer
from penumbra.addon.settings import Settings
from penumbra.addon.sync.camera import render_camera
from penumbra.addon.sync.scene import SceneSync
from penumbra.addon.sync.settings import read_settings
from support import stage

pytestmark = pytest.mark.usefixtures("gpu_context")
COLORS = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]


def capture(resolution=16):
    scene, depsgraph = bpy.context.scene, bpy.context.evaluated_depsgraph_get()
    scene.penumbra.gi.resolution = resolution
    camera, settings = render_camera(depsgraph, scene.camera), read_settings(Settings, scene.penumbra)
    return voxels(Renderer().frame(SceneSync().update(depsgraph), camera, settings, View(camera, (8, 8))))


def contents(captured):
    """Blender cannot read RGBA32UI back, so each half of each word goes through a float."""
    text = """void main() {
      uvec4 words = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
      low = vec4(words & 0xffffu);
      high = vec4(words >> 16u);
    }"""
    found = []
    for table in (each for each in captured.surfels.inputs.values() if isinstance(each, Texture)):
        halves = {name: Texture(table.size, "RGBA32F") for name in ("low", "high")}
        device.fullscreen(Source("test", generated=(("test", text),)), {"source": table}, halves)
        found += [zlib.crc32(each.read().tobytes()) for each in halves.values()]
    return found


def layers(order):
    """Three sheets within one cell, of which the last two coincide, and a ball."""
    stage.clear()
    stage.top_camera(4)
    for index in order:
        stage.plane(4, stage.diffuse(COLORS[index]), (0, 0, 0.002 * min(index, 1)))
    stage.ball((0, 0, 1), 0.5, segments=16)


def trace(captured, origin, direction):
    """The distance to the surfel that a ray hits, or -1, and that surfel's albedo."""
    text = """#include "lib/view.glsl"\n#include "voxels/surfels.glsl"
        void main() {
          VoxelHit hit = trace_voxels(ray.origin - view.origin, vec3(0.0), ray.direction, 1e4, 0u);
          result = vec4(hit.surfel < 0 ? -1.0 : hit.distance, albedo_of(load_surfel_material(max(hit.surfel, 0))).rgb);
        }"""
    result = Texture((1, 1), "RGBA32F")
    ray = Block({"origin": np.array(origin, dtype=float), "direction": np.array(direction, dtype=float)})
    source = Source("test", generated=(("test", text),))
    device.fullscreen(source, {**captured.surfels.inputs, "ray": ray}, {"result": result})
    return result.read()[0, 0]


def test_a_patch_is_the_outermost_surface_in_its_cell():
    layers([1, 0])
    assert trace(capture(), (1.5, 1.5, 1), (0, 0, -1)) == pytest.approx((0.998, 0, 1, 0), abs=5e-4)


def test_the_order_of_drawing_does_not_matter():
    layers([0, 1, 2])
    expected = contents(capture())
    layers([2, 1, 0])
    assert contents(capture()) == expected


def test_batches_give_the_same_patches(monkeypatch):
    layers([0, 1])
    for index in range(12):
        stage.box((0, 0, 2), (3.8 - 0.3 * index,) * 3)
    whole = capture()
    monkeypatch.setattr(voxelization, "BATCH", 1)
    assert whole.patches > whole.levels[0].count // 6
    assert contents(capture()) == contents(whole)


def test_further_rounds_mend_what_races_have_lost(monkeypatch):
    """llvmpipe has no races, so here all fragments lose theirs in the first two rounds."""
    layers([0, 1, 2])
    expected, draw, rounds = contents(capture()), voxelization._Rasterizer._draw, []

    def racing(self, fragments, patches):
        draw(self, fragments, patches)
        rounds.extend([None] * bool(patches))
        if len(rounds) <= 2:
            fragments.clear()

    real_gpu = replace(device.limits(), orders_fragments=False)
    monkeypatch.setattr(device, "limits", lambda: real_gpu)
    monkeypatch.setattr(voxelization._Rasterizer, "_draw", racing)
    assert contents(capture()) == expected
    assert len(rounds) == 4


@pytest.mark.parametrize("away", [1, 400])
def test_a_ray_from_afar_crosses_a_level_of_tiny_cells(scene, away):
    """It is 65,536 cells from its origin after 100 m, where a float no longer takes the march's smallest step."""
    stage.top_camera(4)
    stage.plane(1000)
    stage.ball((0, 0, 3), 0.03, stage.emission(), segments=32)
    captured = capture(64)
    assert captured.levels[0].cell < 400 / 65536
    for direction in np.random.default_rng(0).normal(size=(16, 3)):
        direction[2] = -abs(direction[2])
        direction /= np.linalg.norm(direction)
        distance = trace(captured, (0, 0, 3) - away * direction, direction)[0]
        assert distance == pytest.approx(away - 0.03, abs=0.002)
