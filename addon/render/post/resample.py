"""Small copies of an image, for the effects that spread light widely."""

from ...device import Texture
from ...settings.post import Bloom, Flare, Trails
from ..core.graph import FrameGraph


def downsample(graph: FrameGraph, name: str, source: Texture, result: Texture, softness: float = 1.0) -> Texture:
    """Fill `result` from `source`, through a tent whose radius is `softness` texels of `result`."""
    radius = tuple(softness / side for side in result.size)
    graph.draw(name, "post/downsample.frag.glsl", {"source": source}, {"result": result}, {"radius": radius})
    return result


def bright_limits(settings: Bloom | Flare | Trails) -> tuple[float, float, float]:
    """The `limits` of glsl/post/bright.glsl."""
    return float(settings.threshold), float(settings.knee), float(settings.clamp)


def downsample_bright(
    graph: FrameGraph, name: str, source: Texture, gain: Texture, result: Texture, settings: Bloom | Flare
) -> Texture:
    """Fill `result` with the light of `source` that is above the threshold once it is exposed."""
    params = {"radius": tuple(1 / side for side in result.size), "limits": bright_limits(settings)}
    reads = {"source": source, "gain": gain}
    graph.draw(name, "post/downsample.frag.glsl", reads, {"result": result}, params, {"BRIGHT": 1})
    return result
