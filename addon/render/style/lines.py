"""Ink lines, and where they enter the picture."""

from collections.abc import Callable
from dataclasses import dataclass

from ...device import Texture
from ..core.frame import Frame, once_per_frame, once_per_image
from ..passes.gbuffer import OPAQUE_ONLY, first_surfaces, gbuffer
from .ink import NAME, Ink, draw_ink

MIN_SAMPLES = 4
SAMPLES_PER_INK = 4


@dataclass
class _Mean:
    color: Texture | None = None
    samples: int = 0


@once_per_frame
def _front(frame: Frame) -> Ink:
    return draw_ink(frame, first_surfaces(frame), frame.scene.film.alpha_threshold)


@once_per_frame
def ink(frame: Frame) -> Texture:
    """The premultiplied lines of what is in front, glass included, whether or not the scene shows them."""
    return _shared(frame, "front", lambda: _front(frame))


def add_lines(frame: Frame, color: Texture) -> Texture:
    return _over(frame, ink(frame), color) if frame.settings.lines.enabled else color


def add_hidden_lines(frame: Frame, opaque: Texture) -> Texture:
    """The lines behind transparent surfaces, which then tint and bend them."""
    if not frame.settings.lines.enabled or first_surfaces(frame) is gbuffer(frame):
        return opaque
    hidden = _shared(frame, "hidden", lambda: draw_ink(frame, gbuffer(frame), OPAQUE_ONLY, first_surfaces(frame).depth))
    return _over(frame, hidden, opaque)


def inked_depth(frame: Frame, depth: Texture) -> Texture:
    """For depth of field: half of a silhouette's ink lies on what is behind it, and must not take that blur."""
    return _over(frame, _front(frame).depth, depth, is_depth=True) if frame.settings.lines.enabled else depth


@once_per_image
def _means(frame: Frame) -> dict[str, _Mean]:
    return {}


def _shared(frame: Frame, layer: str, draw: Callable[[], Ink]) -> Texture:
    """Ink is smooth already. Unless something blurs, only an image's first samples draw it; the rest reuse it."""
    camera, sample = frame.optics, frame.sample
    drawn = max(MIN_SAMPLES, sample.count // SAMPLES_PER_INK)
    if sample.count <= drawn or camera.lens.radius or (camera.motion and any(camera.motion.shares)):
        return draw().color
    mean = _means(frame).setdefault(layer, _Mean())
    if mean.color and mean.samples == drawn <= sample.index:
        return mean.color
    latest = draw().color
    if sample.index in (0, mean.samples):
        reads = {"latest_sample": latest, "earlier_mean": mean.color or latest}
        mean.color, mean.samples = Texture(frame.size), sample.index + 1
        frame.graph.draw(NAME, "film/accumulate.frag.glsl", reads, {"mean": mean.color}, {"weight": 1 / mean.samples})
    return latest


def _over(frame: Frame, top: Texture, image: Texture, is_depth: bool = False) -> Texture:
    result, reads = frame.texture(image.format), {"ink": top, "image": image}
    frame.graph.draw(NAME, "lines/over.frag.glsl", reads, {"result": result}, defines={"DEPTH": is_depth})
    return result
