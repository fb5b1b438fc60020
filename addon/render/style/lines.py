"""Ink lines, and where they enter the picture."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...device import Texture
from ...settings.style.lines import needs_mesh_edges
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame, once_per_image
from ..core.graph import FrameGraph
from ..core.sampling import Sample
from ..passes.gbuffer import OPAQUE_ONLY, GBuffer, first_surfaces, gbuffer
from .ink import Ink, image_ink
from .pen import NAME, pen
from .strokes.draw import add_strokes
from .toon_inputs import first_toon_inputs, toon_inputs


@dataclass
class _Mean:
    color: Texture | None = None
    samples: int = 0


def _draw(frame: Frame, surfaces: GBuffer, alpha_threshold: float, front_depth: Texture | None = None) -> Ink:
    bindings = Bindings(surfaces.bindings.inputs) | pen(frame, alpha_threshold)
    bindings |= toon_inputs(frame) if front_depth else first_toon_inputs(frame)
    if front_depth:
        bindings |= Bindings({"front_depth": front_depth}, {"BEHIND_GLASS": 1})
    found = image_ink(frame, bindings, surfaces.depth, alpha_threshold, _mean_offset(frame))
    return add_strokes(frame, bindings, found) if needs_mesh_edges(frame.settings.lines) else found


@once_per_frame
def _front(frame: Frame) -> Ink:
    return _draw(frame, first_surfaces(frame), frame.scene.film.alpha_threshold)


@once_per_frame
def ink(frame: Frame) -> Texture:
    """The premultiplied lines of what is in front, glass included, whether or not the scene shows them."""
    return _shared(frame, "front", lambda: _front(frame))


def add_lines(frame: Frame, color: Texture) -> Texture:
    """Unless ink_for_mean() has them."""
    is_due = frame.settings.lines.enabled and not _is_shared(frame)
    return lay_over(frame.graph, ink(frame), color) if is_due else color


def ink_for_mean(frame: Frame) -> Texture | None:
    """Ink that is the same in all samples goes over their mean, once, instead of over each of them."""
    if not (frame.settings.lines.enabled and _is_shared(frame)):
        return None
    ink(frame)
    return _means(frame)["front"].color


def add_lines_behind_glass(frame: Frame, opaque: Texture) -> Texture:
    """The lines behind transparent surfaces, which then tint and bend them."""
    if not frame.settings.lines.enabled or first_surfaces(frame) is gbuffer(frame):
        return opaque
    behind = _shared(frame, "behind", lambda: _draw(frame, gbuffer(frame), OPAQUE_ONLY, first_surfaces(frame).depth))
    return lay_over(frame.graph, behind, opaque)


def inked_depth(frame: Frame, depth: Texture) -> Texture:
    """For depth of field: half of a silhouette's ink lies on what is behind it, and must not take that blur."""
    return lay_over(frame.graph, _front(frame).depth, depth, True) if frame.settings.lines.enabled else depth


@once_per_image
def _means(frame: Frame) -> dict[str, _Mean]:
    return {}


def _is_shared(frame: Frame) -> bool:
    """Ink is smooth already. Unless something blurs, only an image's first samples draw it."""
    camera = frame.optics
    blurs = camera.lens.radius or (camera.motion and any(camera.motion.shares))
    return frame.sample.count > frame.settings.lines.samples and not blurs


def _mean_offset(frame: Frame) -> Floats:
    """How far the samples that draw the ink are off the pixels' centres: a single one has no other to even it out."""
    if not _is_shared(frame):
        return np.zeros(2)
    drawing = [Sample(index, frame.sample.count) for index in range(frame.settings.lines.samples)]
    return np.asarray(np.mean([each.pixel_offset(frame.scene.film.filter_size) for each in drawing], axis=0))


def _shared(frame: Frame, layer: str, draw: Callable[[], Ink]) -> Texture:
    if not _is_shared(frame):
        return draw().color
    mean = _means(frame).setdefault(layer, _Mean())
    if frame.sample.index == 0:
        mean.samples = 0
    if mean.color and mean.samples == frame.settings.lines.samples:
        return mean.color
    latest = draw().color
    reads = {"latest_sample": latest, "earlier_mean": mean.color or latest}
    mean.color, mean.samples = Texture(frame.size), mean.samples + 1
    frame.graph.draw(NAME, "film/accumulate.frag.glsl", reads, {"mean": mean.color}, {"weight": 1 / mean.samples})
    return latest


def lay_over(graph: FrameGraph, top: Texture, image: Texture, is_depth: bool = False) -> Texture:
    result, reads = graph.texture(image.size, image.format), {"ink": top, "image": image}
    graph.draw(NAME, "lines/over.frag.glsl", reads, {"result": result}, defines={"DEPTH": is_depth})
    return result
