"""The width and the colour of each kind of line, for lines/pen.glsl. The image's lines and strokes share them."""

import math

import numpy as np

from ...arrays import Floats, Ints
from ...device import Block, Rows, Uniform
from ...scene.materials import Attribute
from ...settings.declaration import uniforms
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from .line_tables import line_tables
from .sheet import Sheet, attribute_image

NAME = "lines"
MAX_WIDTH = 0.25  # of the image's shorter side


def pen(frame: Frame, alpha_threshold: float) -> Bindings:
    settings, sheet = frame.settings.lines, Sheet.of(frame)
    values: dict[str, Uniform] = uniforms(settings) | {
        "widths": Rows(np.pad(_widths(frame), ((0, 0), (0, 2)))),
        "colors": Rows(np.array([(*kind.color, 1) for kind in settings.kinds])),
        "max_radius": max_radius(frame),
        "corner": sheet.corner,
        "wobble": sheet.pixels(settings.wobble),
        "noise_size": sheet.pixels(settings.noise_size),
        "stream": 2 * math.floor(frame.scene.frame / settings.noise_hold) if settings.noise_hold else 0,
    }
    inputs = {**line_tables(frame).inputs, "pen": Block(values)}
    if settings.attribute:
        inputs["width_attribute"] = attribute_image(
            frame, NAME, Attribute("factor", settings.attribute), alpha_threshold
        )
    defines = {"WIDTH_ATTRIBUTE": bool(settings.attribute), "ROUGH": settings.roughness > 0}
    return Bindings(inputs, defines | {"TINTED": settings.tint > 0, "WOBBLY": settings.wobble > 0})


@once_per_frame
def _widths(frame: Frame) -> Floats:
    """For each kind: its width in pixels, and in metres. One of the two is 0."""
    settings, sheet = frame.settings.lines, Sheet.of(frame)
    widths = [(sheet.pixels(it.width), 0) if it.unit == "IMAGE" else (0, it.world_width) for it in settings.kinds]
    return np.asarray(np.array(widths, dtype=float) * settings.scale)


def pixel_size(frame: Frame) -> float:
    """In metres; for a perspective, at a depth of 1."""
    return abs(float(frame.optics.unproject[0])) / frame.size[0]


def widths_at(frame: Frame, kinds: Ints | int, depths: Floats | float) -> Floats:
    """In pixels: the most that roughness makes of them."""
    in_image, in_world = _widths(frame).T[:, kinds]
    pixel = pixel_size(frame) * (1.0 if frame.optics.is_orthographic else depths)
    return np.asarray((in_image + in_world / pixel) * (1 + 1.25 * frame.settings.lines.roughness))


def max_radius(frame: Frame) -> float:
    """In pixels."""
    return max(MAX_WIDTH * Sheet.of(frame).shorter_side, 32) / 2
