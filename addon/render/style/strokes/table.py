"""Lays the strokes out on the image, and gives each a run of texels in an atlas: one for each pixel of its length.

Cole and Finkelstein 2010, "Two Fast Methods for High-Quality Line Visibility". strokes/table.glsl reads this.
"""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Ints
from ....device import Texture
from ....scene.camera import Camera
from ....scene.lights import Shape
from ....scene.wireframe import dots
from ....settings.style.lines import Kind
from ...core.frame import Frame, once_per_image
from ...geometry.gpu_scene import table_texture
from ...lights.table import light_table
from ..line_tables import line_tables
from ..pen import NAME, max_radius, widths_at
from ..sheet import Sheet
from .segments import Segments, Trait, gather

ATLAS_WIDTH = 1024
SEGMENTS_PER_ROW = 256
MAX_TEXELS = 2_000_000  # beyond it, samples lie more than a pixel apart
MAX_SEGMENTS = 1_000_000
MARGIN = 0.3  # of the frame's shorter side: strokes are cut off this far outside of it


@dataclass(frozen=True)
class StrokeTable:
    segments: Texture
    segment_of_texel: Texture
    count: int  # of segments
    # For each stroke:
    first_texels: Ints
    texel_counts: Ints
    instances: Ints
    kinds: Ints


def stroke_table(frame: Frame) -> tuple[StrokeTable | None, Floats]:
    """Also how far the G-buffer is shifted from it, in pixels. All samples share one, unless the lens moves."""
    if frame.settings.dof.enabled and frame.optics.lens.radius:
        return _build(frame, frame.sample_camera), np.zeros(2)
    return _shared(frame), frame.sample.pixel_offset(frame.scene.film.filter_size)


@once_per_image
def _shared(frame: Frame) -> StrokeTable | None:
    return frame.graph.run_now(NAME, lambda: _build(frame, frame.camera))


def _build(frame: Frame, camera: Camera) -> StrokeTable | None:
    sheet, style = Sheet.of(frame), frame.settings.lines.strokes.in_effect
    # The whole frame decides, so that a border or a tile shows the same strokes.
    low = np.minimum(-sheet.corner, 0) - MARGIN * sheet.shorter_side
    high = np.maximum(sheet.size - sheet.corner, frame.size) + MARGIN * sheet.shorter_side
    segments = gather(frame, camera.cropped(*(low / frame.size), *((high - low) / frame.size)))
    if segments is None:
        return None
    pixels, depths = _projected(segments, camera, frame.size, low, high)
    strengths = segments.strengths * _detail(frame, camera, segments, depths)
    lengths = np.hypot(*(pixels[1] - pixels[0]))
    strokes = np.cumsum(segments.traits & Trait.FIRST) - 1
    kept = np.flatnonzero((np.bincount(strokes, lengths * strengths) > 1e-3)[strokes])
    if len(kept) > MAX_SEGMENTS:
        frame.problems.warnings[f"Strokes have more than {MAX_SEGMENTS:,} edges in view; the rest are left out"] = None
        kept = kept[strokes[kept] < strokes[kept[MAX_SEGMENTS]]]
    if not len(kept):
        return None
    if len(kept) < len(segments):
        segments, pixels, depths = segments.taken(kept), pixels.take(kept, axis=2), depths.take(kept, axis=1)
        strengths, lengths = strengths[kept], lengths[kept]

    is_first, is_closed = segments.traits & Trait.FIRST != 0, segments.traits & Trait.CLOSED != 0
    is_last, firsts, strokes = np.roll(is_first, -1), np.flatnonzero(is_first), np.cumsum(is_first) - 1
    ways = (pixels[1] - pixels[0]) / np.maximum(lengths, 1e-9)
    beyond = np.array([is_first, is_last]) * (~is_closed & (lengths > 1e-3) & (strengths > 0))
    beyond = beyond * np.minimum(sheet.pixels(style.overshoot), np.add.reduceat(lengths, firsts)[strokes] / 2)
    pixels, lengths = pixels + beyond[:, None] * [-ways, ways], lengths + beyond.sum(axis=0)
    on_edge = np.array([beyond[0], lengths - beyond[1]]) / np.maximum(lengths, 1e-9)

    totals = np.add.reduceat(lengths, firsts)
    counts = np.ceil(totals / max(totals.sum() / MAX_TEXELS, 1)).astype(int) + 1
    spacings, first_texels = totals / (counts - 1), np.cumsum(counts) - counts
    places = _running(lengths, firsts, strokes) / spacings[strokes]
    stops = np.where(is_last, counts[strokes], np.minimum(np.ceil(places[1]).astype(int), counts[strokes] - 1))
    owners = np.repeat(np.arange(len(segments), dtype=np.float32), np.diff(stops + first_texels[strokes], prepend=0))

    pressures = _pressures(frame, camera, segments, is_first, is_last)
    scales = line_tables(frame).scales(segments.instances, segments.materials)
    reaches = np.maximum(*(widths_at(frame, each, depths.min(axis=0)) for each in (segments.kinds, Kind.HIDDEN)))
    reaches = np.minimum(reaches * scales * pressures.max(axis=0) / 2, max_radius(frame))
    rows = np.array(
        [
            *pixels.reshape(4, -1),
            *(*depths, *on_edge),
            *(*places, *_phases(camera, segments, pixels + sheet.corner[:, None], lengths, firsts, strokes)),
            *(first_texels[strokes], counts[strokes], spacings[strokes], segments.kinds),
            *(segments.instances, segments.materials, strengths, segments.traits),
            *(*pressures, reaches * (1 + max(style.curvature_pressure, 0)), segments.folds),
        ],
        dtype=np.float32,
    )
    return StrokeTable(
        table_texture(rows.T.reshape(len(segments), -1, 4), SEGMENTS_PER_ROW),
        _atlas_of(owners),
        len(segments),
        first_texels,
        counts,
        segments.instances[firsts],
        segments.kinds[firsts],
    )


def _atlas_of(owners: Floats) -> Texture:
    """Its height goes in steps, so that the next frame can use the same memory for its atlases."""
    rows = len(owners) // ATLAS_WIDTH + 1
    step = max(1 << rows.bit_length() >> 3, 4)
    texels = np.full(-(-rows // step) * step * ATLAS_WIDTH, -1, dtype=np.float32)
    texels[: len(owners)] = owners
    return Texture.from_array(texels.reshape(-1, ATLAS_WIDTH, 1), "R32F")


def _running(amounts: Floats, firsts: Ints, strokes: Ints) -> Floats:
    """(2, n): the sum along its stroke, before and after each segment."""
    after = np.cumsum(amounts)
    after -= (after - amounts)[firsts][strokes]
    return np.array([after - amounts, after])


def _projected(
    segments: Segments, camera: Camera, size: tuple[int, int], low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Pixels (2, 2, n) and depths (2, n) of the parts between `low` and `high`, and within the clipping range."""
    in_view = camera.world_from_view[:3, :3].T @ segments.points
    depths, (near, far) = -in_view[:, 2], camera.clip_range
    divisors = np.ones_like(depths) if camera.is_orthographic else depths
    per_metre = np.array(size) / camera.unproject[:2]
    x, y = ((in_view[:, i] - camera.unproject[2 + i] * divisors) * per_metre[i] for i in range(2))
    sides = [x - low[0] * divisors, high[0] * divisors - x, y - low[1] * divisors, high[1] * divisors - y]
    inside, points = np.array([*sides, depths - near, far - depths]), np.array([x, y, divisors, depths])
    if len(cut := np.flatnonzero(inside.min(axis=(0, 1)) < 0)):  # Liang and Barsky 1984
        start, end = inside[..., cut].swapaxes(0, 1)
        crossings = start / np.where(start == end, 1, start - end)
        shares = np.array([np.where(start < 0, crossings, 0).max(axis=0), np.where(end < 0, crossings, 1).min(axis=0)])
        is_outside = (shares[0] >= shares[1]) | ((start < 0) & (end < 0)).any(axis=0)
        within = points[:, :1, cut] + (points[:, 1:, cut] - points[:, :1, cut]) * shares
        points[..., cut] = np.where(is_outside, np.array([*low, 1, 1])[:, None, None], within)
    return (points[:2] / points[2]).swapaxes(0, 1), points[3]


def _detail(frame: Frame, camera: Camera, segments: Segments, depths: Floats) -> Floats:
    """An island's lines fade together as it gets small in the image."""
    least = Sheet.of(frame).pixels(frame.settings.lines.strokes.in_effect.min_size)
    if not least:
        return np.ones(len(segments))
    pixel = abs(camera.unproject[0]) / frame.size[0] * (1 if camera.is_orthographic else depths.mean(axis=0))
    return np.where(segments.kinds == Kind.MARKED, 1, np.clip(segments.island_sizes / pixel / least - 1, 0, 1))


def _phases(camera: Camera, segments: Segments, pixels: Floats, lengths: Floats, firsts: Ints, strokes: Ints) -> Floats:
    """The way along the stroke that dashes and the brush count, in pixels.

    A silhouette zigzags over a fine mesh; counting its concave edges backward keeps its dashes even.
    """
    is_back = segments.traits & Trait.CONCAVE != 0
    phases = _running(np.where(is_back, -lengths, lengths), firsts, strokes)
    if not camera.is_orthographic:
        return phases
    # In a drawing's plan or elevation many edges fall on one straight line, and their dashes must agree.
    steps = pixels[1] - pixels[0]
    doubled = np.add.reduceat((steps[0] + 1j * steps[1]) ** 2 / np.maximum(lengths, 1e-9), firsts)
    is_straight = np.abs(doubled) > 0.9999 * np.add.reduceat(lengths, firsts)
    angles = ((np.angle(doubled) / 2 + 0.3) % np.pi - 0.3)[strokes]  # it flips at an angle that drawings rarely have
    return np.where(is_straight[strokes], pixels[:, 0] * np.cos(angles) + pixels[:, 1] * np.sin(angles), phases)


def _pressures(frame: Frame, camera: Camera, segments: Segments, is_first: Ints, is_last: Ints) -> Floats:
    """(2, n): what the key light multiplies the width by, at each end."""
    amount = frame.settings.lines.strokes.in_effect.light_pressure
    lights = light_table(frame).lights if amount else ()
    if not amount:
        return np.ones((2, len(segments)))
    middles = segments.points.mean(axis=0)
    toward, most = np.array([[0.0], [0.0], [1.0]]), 0.0  # from above, if there is no lamp
    for light in lights:
        is_sun = light.shape == Shape.SUN
        offset = light.position - camera.origin
        brightness = float(light.intensity.max() / (1 if is_sun else np.square(offset - middles.mean(axis=1)).sum()))
        if brightness > most:
            toward, most = light.axes[:, 2:] if is_sun else offset[:, None] - middles, brightness
    normals = segments.normals
    eye = np.broadcast_to(camera.forward[:, None], middles.shape) if camera.is_orthographic else middles
    normals = normals - eye * (dots(normals, eye) / dots(eye, eye) * (segments.kinds == Kind.SILHOUETTE))
    lit = dots(normals, toward) / np.maximum(np.sqrt(dots(normals, normals) * dots(toward, toward)), 1e-30)
    before, after = np.where(is_first, lit, np.roll(lit, 1)), np.where(is_last, lit, np.roll(lit, -1))
    closed = segments.traits & Trait.CLOSED != 0
    before[is_first & closed], after[is_last & closed] = lit[is_last & closed], lit[is_first & closed]
    return np.asarray(1 - amount * (np.array([before, after]) + lit) / 2)
