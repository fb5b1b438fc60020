"""Reads the strokes of a frame back from the atlas, as curves."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....arrays import Floats
from ....formats.svg import VectorStroke
from ....settings.style.lines import Kind
from ...core.bindings import Bindings
from ...core.frame import Frame
from ...passes.gbuffer import first_surfaces
from ..pen import NAME, pen
from ..toon_inputs import first_toon_inputs
from .draw import stroke_atlas

MIN_RADIUS = 0.02  # pixels
COLOR_STEP = 0.08  # in square roots of the colour: a path has one colour, and ends where that changes by more


def vector_strokes(frame: Frame, names: Sequence[str]) -> list[VectorStroke]:
    """`names` are those of the instances. It runs the frame's graph."""
    bindings = Bindings(first_surfaces(frame).bindings.inputs) | pen(frame, frame.scene.film.alpha_threshold)
    bindings |= first_toon_inputs(frame)
    atlas = stroke_atlas(frame, bindings)
    if atlas is None:
        frame.graph.execute()
        return []
    shown, reads = frame.graph.texture(atlas.points.size, "RGBA32F"), {**bindings.inputs, "points": atlas.points}
    frame.graph.draw(NAME, "strokes/unwobble.frag.glsl", reads, {"shown": shown}, defines=bindings.defines)
    frame.graph.execute([shown, atlas.looks])
    points, looks = shown.read().reshape(-1, 4)[:, :2] * (1, -1) + (0, frame.size[1]), atlas.looks.read().reshape(-1, 4)
    margins = np.abs(looks[:, 3:]) + 1
    looks[((points < -margins) | (points > frame.size + margins)).any(axis=1), 3] = 0

    table, strokes = atlas.table, []
    is_inked = np.maximum.reduceat(np.abs(looks[: table.texel_counts.sum(), 3]), table.first_texels) > MIN_RADIUS
    for index in np.flatnonzero(is_inked):
        own = slice(table.first_texels[index], table.first_texels[index] + table.texel_counts[index])
        for run_points, run in _runs(points[own], looks[own]):
            is_hidden, radii = run[0, 3] < 0, np.abs(run[:, 3])
            kind = (Kind.HIDDEN if is_hidden else Kind(table.kinds[index])).name.lower().replace("_", "-")
            opacity = frame.settings.lines.hidden.opacity if is_hidden else 1.0
            color = np.average(run[:, :3], axis=0, weights=radii)
            strokes.append(VectorStroke(names[table.instances[index]], kind, run_points, radii, color, opacity))
    # From the bottom up, as strokes/ribbon.frag.glsl ranks them.
    order = ("hidden", "crease", "material-boundary", "silhouette", "border", "marked")
    return sorted(strokes, key=lambda stroke: order.index(stroke.kind))


def _runs(points: Floats, looks: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The unbroken pieces of one stroke. Each reaches halfway to the texels beside it."""
    states = np.sign(looks[:, 3]) * (np.abs(looks[:, 3]) > MIN_RADIUS)
    is_recolored = np.abs(np.diff(np.sqrt(looks[:, :3].clip(0)), axis=0)).max(axis=1) > COLOR_STEP
    is_cut_off = np.hypot(*np.diff(points, axis=0).T) > 50  # it left the frame, and came back elsewhere
    starts = np.flatnonzero(np.append(True, (np.diff(states) != 0) | is_recolored | is_cut_off))
    for start, stop in zip(starts, [*starts[1:], len(states)], strict=True):
        if states[start]:
            before = points[start - (start > 0 and not is_cut_off[start - 1])]
            after = points[stop - (stop == len(states) or is_cut_off[stop - 1])]
            line = np.vstack([(before + points[start]) / 2, points[start:stop], (after + points[stop - 1]) / 2])
            yield line, np.vstack([looks[start], looks[start:stop], looks[stop - 1]])
