"""Morphological anti-aliasing, for images of one sample."""

from ...device import Texture
from ..core.frame import Frame

LONGEST_EDGE = 24  # pixels searched each way
BOX_VARIANCE = 1 / 12
FILTER_VARIANCE = 0.0772  # of Blackman-Harris, per squared filter size


def add_mlaa(frame: Frame, image: Texture) -> Texture:
    filter_size = frame.scene.film.filter_size
    if not (frame.sample.is_draft and frame.settings.sampling.smooth_draft and filter_size >= 0.5):
        return image
    edges, areas, color = frame.texture("RG8"), frame.texture("RGBA8"), frame.texture()
    frame.graph.draw("anti-aliasing", "antialias/edges.frag.glsl", {"image": image}, {"edges": edges})
    frame.graph.draw(
        "anti-aliasing", "antialias/areas.frag.glsl", {"edges": edges}, {"areas": areas}, {"longest": LONGEST_EDGE}
    )
    softening = min(max(FILTER_VARIANCE * filter_size**2 - BOX_VARIANCE, 0.0) / 2, 0.2)
    reads = {"image": image, "areas": areas}
    frame.graph.draw("anti-aliasing", "antialias/blend.frag.glsl", reads, {"color": color}, {"softening": softening})
    return color
