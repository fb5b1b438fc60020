"""An image that needs more memory than it may take is rendered in tiles."""

import gc
import random

import numpy as np
import pytest

from penumbra.addon.device import limits, texture_memory
from penumbra.addon.render import tiling
from support import rendering, stage


@pytest.mark.parametrize("seed", range(25))
def test_tiles_fit_their_limits_and_add_up_to_the_image(seed):
    chance = random.Random(seed)
    size = (chance.randint(1, 500), chance.randint(1, 500))
    most_pixels, longest = chance.uniform(7000, 100_000), chance.randint(100, 600)
    image = np.random.default_rng(seed).random((size[1], size[0], 1), dtype=np.float32)
    blended, cut = np.zeros_like(image), np.zeros_like(image)
    for tile in tiling.split(size, most_pixels, longest):
        assert np.prod(tile.size) <= most_pixels and max(tile.size) <= longest
        tiling.paste(blended, tile, image[tile.up.pixels, tile.across.pixels], True)
        tiling.paste(cut, tile, image[tile.up.pixels, tile.across.pixels], False)
    assert np.allclose(blended, image, atol=1e-6)
    assert np.array_equal(cut, image)


def balls():
    stage.plane(40, stage.principled(roughness=0.6))
    for index in range(5):
        stage.ball((2.2 * index - 4.4, 0, 1), surface=stage.principled((0.8, index / 5, 0.1)), segments=16)
    stage.light("SUN", 3, (2, -1, 4))
    stage.sky((0.2, 0.3, 0.4))
    stage.camera((0, -14, 4), (0, 0, 0.5))


def with_peak(render):
    gc.collect()
    before = texture_memory.peak = texture_memory.now
    return render(), (texture_memory.peak - before) / 1e6


@pytest.mark.sweep
@pytest.mark.parametrize("has_border", [False, True])
def test_tiles_keep_to_the_limit_and_give_the_whole_frames_passes(scene, has_border):
    balls()
    stage.resize(1600, 900)
    stage.assign(scene.render, use_border=has_border, use_crop_to_border=True, border_min_x=0.1, border_max_y=0.9)
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True)
    effects = {"vignette__enabled": True, "bloom__enabled": True, "flare__enabled": True}
    rendering.use_penumbra("DRAFT", gi__resolution=16, shadows__resolution=0.5, **effects)
    whole, unlimited = with_peak(rendering.passes)
    scene.penumbra.sampling.memory_limit = 256
    tiled, limited = with_peak(rendering.passes)
    assert limited < 256 < unlimited
    image, reference = tiled["ViewLayer.Combined"], whole["ViewLayer.Combined"]
    assert rendering.relative_error(rendering.blocks(image, 8), rendering.blocks(reference, 8)) < 0.005
    assert np.abs(image - reference).mean(axis=(0, 2)).max() < 0.005  # no column stands out as a seam
    for name in ("ViewLayer.Depth", "ViewLayer.Normal"):
        assert np.isclose(tiled[name], whole[name], rtol=1e-3, atol=0.01).mean() > 0.9995


def test_an_image_wider_than_any_texture(scene, gpu_context):
    largest = limits().texture_size
    stage.resize(largest + 1000, 4)
    stage.plane(2, stage.emission((1, 0.5, 0.25)), at=(1, 0, 0))
    stage.top_camera(4)
    image = rendering.direct_only("DRAFT")
    half = image.shape[1] // 2
    assert np.allclose(image[:, half + 2 : -2, :3], (1, 0.5, 0.25), atol=0.01) and not image[:, : half - 2, :3].any()
    with pytest.raises(RuntimeError, match=f"with camera and film effects, this GPU takes {largest} a side"):
        rendering.direct_only("DRAFT", vignette__enabled=True)
