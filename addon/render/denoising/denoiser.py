"""Chooses between Open Image Denoise and our own filter, which needs no read-back and so serves the viewport."""

from dataclasses import dataclass

import numpy as np

from ...device import Texture
from ..core.graph import FrameGraph
from . import oidn

NAME = "denoising"
STRIDES = (1, 2, 4, 8, 16)


@dataclass(frozen=True)
class Guides:
    """What the pixels show, without noise. The alpha of `normal` is how much of a pixel has traced light."""

    albedo: Texture
    normal: Texture


def denoise(graph: FrameGraph, images: dict[str, Texture], guides: Guides, prefers_oidn: bool) -> dict[str, Texture]:
    """The results are there once `graph` has run."""
    cleaned = graph.run_now(NAME, lambda: _by_oidn(images, guides)) if prefers_oidn and oidn.is_available() else {}
    results = {}
    for name, image in images.items():
        results[name] = graph.texture(image.size, "RGBA32F")
        foreground = image if name in cleaned else _foreground(graph, image, guides)
        reads = {"noisy": image, "foreground": foreground}
        reads["cleaned"] = cleaned.get(name) or _filtered(graph, foreground, guides)
        reads |= {"guide_albedo": guides.albedo, "guide_normal": guides.normal}
        params = {"is_demodulated": name not in cleaned}
        graph.draw(NAME, "denoising/merge.frag.glsl", reads, {"color": results[name]}, params)
    return results


def _by_oidn(images: dict[str, Texture], guides: Guides) -> dict[str, Texture]:
    albedo, normal = guides.albedo.read(), guides.normal.read()
    if not normal[..., 3].any():
        return {}
    cleaned = {name: oidn.denoise(np.nan_to_num(image.read()), albedo, normal) for name, image in images.items()}
    return {name: Texture.from_array(pixels) for name, pixels in cleaned.items() if pixels is not None}


def _foreground(graph: FrameGraph, image: Texture, guides: Guides) -> Texture:
    result = graph.texture(image.size, "RGBA32F")
    reads = {"noisy": image, "guide_albedo": guides.albedo, "guide_normal": guides.normal}
    graph.draw(NAME, "denoising/foreground.frag.glsl", reads, {"foreground": result}, {"radius": 2})
    return result


def _filtered(graph: FrameGraph, image: Texture, guides: Guides) -> Texture:
    """Schied et al. 2017, "Spatiotemporal Variance-Guided Filtering", without its temporal part."""
    shapes = {"guide_albedo": guides.albedo, "guide_normal": guides.normal}
    light = graph.texture(image.size, "RGBA32F")
    graph.draw(NAME, "denoising/variance.frag.glsl", {"noisy": image, **shapes}, {"out_light": light}, {"radius": 2})
    for stride in STRIDES:
        noisy, light = light, graph.texture(image.size, "RGBA32F")
        params = {"stride": stride, "radius": 2}
        graph.draw(NAME, "denoising/a_trous.frag.glsl", {"noisy": noisy, **shapes}, {"out_light": light}, params)
    return light
