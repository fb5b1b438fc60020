"""IES Texture: a lamp's measured intensity in each direction, from a file in the format of IES LM-63."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ...arrays import Floats
from ..node import Node
from ..registry import Outputs, translates
from ..table import uploaded

WATTS_PER_CANDELA = 4 * np.pi / 177.83  # by the luminous efficacy of daylight, as in Cycles
TYPE_C = 1
MAP_SIZE = 360


def _parse(text: str) -> tuple[int, Floats, Floats, Floats]:
    """The photometric type, the vertical and horizontal angles, and the candelas as (horizontal, vertical)."""
    _, found, rest = text.partition("TILT=")
    if not found:
        raise ValueError("it has no TILT line")
    tilt, _, body = rest.partition("\n")
    words = body.replace(",", " ").split()
    if tilt.startswith("INCLUDE"):
        words = words[2 + 2 * int(words[1]) :]
    header = [float(word) for word in words[:13]]
    verticals, horizontals, kind = map(int, header[3:6])
    numbers = np.array(words[13 : 13 + verticals + horizontals + verticals * horizontals], dtype=float)
    vertical, horizontal, candelas = np.split(numbers, [verticals, verticals + horizontals])
    return kind, vertical, horizontal, candelas.reshape(horizontals, verticals) * header[2] * header[10] * header[11]


def _mirrored(angles: Floats, values: Floats, about: float) -> tuple[Floats, Floats]:
    """With its reflection in one of its ends."""
    angles, order = np.unique(np.concatenate([angles, 2 * about - angles]), return_index=True)
    return angles, np.concatenate([values, values])[order]


def _around_the_axis(
    kind: int, vertical: Floats, horizontal: Floats, candelas: Floats
) -> tuple[Floats, Floats, Floats]:
    """Angles around the lamp's axis and from it, with what the file leaves to symmetry filled in."""
    if kind != TYPE_C:
        if vertical[0] == 0:
            vertical, transposed = _mirrored(vertical, candelas.T, 0)
            candelas = transposed.T
        if horizontal[0] == 0:
            horizontal, candelas = _mirrored(horizontal, candelas, 0)
        return vertical + 90, horizontal + 90, candelas.T
    for end in (90, 180):
        if horizontal[-1] - horizontal[0] == end:
            horizontal, candelas = _mirrored(horizontal, candelas, horizontal[-1])
    if horizontal[-1] - horizontal[0] < 360:
        horizontal, candelas = np.append(horizontal, horizontal[0] + 360), np.concatenate([candelas, candelas[:1]])
    return horizontal - horizontal[0], vertical, candelas


def _resampled(angles: Floats, values: Floats, whole: float, before: int, after: int) -> Floats:
    """A Catmull-Rom spline through the rows, at MAP_SIZE angles. Rows `before` and `after` continue its ends."""
    wanted = (np.arange(MAP_SIZE) + 0.5) / MAP_SIZE * whole
    place = np.interp(wanted, angles, np.arange(len(angles)))
    index = np.minimum(place.astype(int), len(angles) - 2)
    t = (place - index)[:, None]
    padded = np.concatenate([values[[before]], values, values[[after]]])
    a, b, c, d = (padded[index + shift] for shift in range(4))
    spline = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
    return np.array(spline * ((wanted >= angles[0]) & (wanted < angles[-1]))[:, None])


def _intensities(text: str) -> Floats:
    around, away, candelas = _around_the_axis(*_parse(text))
    rings = _resampled(away, candelas.T, 180, int(away[0] == 0), -2 if away[-1] == 180 else -1)
    is_closed = around[-1] == 360
    whole = _resampled(around, rings.T, 360, -2 if is_closed else 0, 1 if is_closed else -1)
    return np.array(np.maximum(whole, 0)[..., None] * WATTS_PER_CANDELA)


def _text(settings: Any) -> str:
    if settings.mode == "EXTERNAL":
        return Path(bpy.path.abspath(settings.filepath, library=settings.id_data.library)).read_text(encoding="latin-1")
    if settings.ies is None:
        raise ValueError("none is chosen")
    return str(settings.ies.as_string())


@translates("TexIES", differences="The profile is resampled in steps of half a degree from its axis.")
def ies(node: Node) -> Outputs:
    try:
        intensities = node.builder.once(node.blender.as_pointer(), lambda: _intensities(_text(node.blender)))
    except (OSError, ValueError, IndexError) as error:
        node.warn(f"its IES profile could not be read ({error})")
        return {"Fac": f"100.0 * {node.input('Strength')}"}  # as in Cycles
    node.include("values/projection.glsl")
    sampler = node.builder.sampler(node.blender.as_pointer(), lambda: uploaded(np.repeat(intensities, 4, axis=-1)))
    ray = node.let("vec3", node.input("Vector", unlinked=f"normal_to_object({node.point}.incoming)"))
    place = f"0.5 + vec2(latitude_of({ray}) / PI, angle_of({ray}.x, {ray}.y) / TAU)"
    return {"Fac": f"{node.input('Strength')} * textureLod({sampler}, {place}, 0.0).r"}
