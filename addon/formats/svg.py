"""Strokes as an SVG file, with a named group for each object."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from ..arrays import Floats
from .color_spaces import srgb_from_linear
from .safe_write import replacing

TOLERANCE = 0.05  # pixels that a path may stray from its stroke
ARC_STEP = 0.35  # radians between the points of a round corner
_NAMESPACES = {"xmlns": "http://www.w3.org/2000/svg", "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class VectorStroke:
    owner: str
    kind: str
    points: Floats  # (n, 2), in pixels from the top left corner
    radii: Floats
    color: Floats  # linear Rec.709
    opacity: float = 1.0


def write_svg(path: Path, size: tuple[int, int], strokes: Iterable[VectorStroke], opacity: float = 1.0) -> None:
    width, height = map(str, size)
    root = ElementTree.Element("svg", _NAMESPACES, width=width, height=height, viewBox=f"0 0 {width} {height}")
    ink = ElementTree.SubElement(root, "g", {"stroke-linejoin": "round", "opacity": f"{opacity:.4g}"}, id="ink")
    by_owner = itertools.groupby(sorted(strokes, key=lambda it: it.owner), lambda it: it.owner)
    for index, (owner, own) in enumerate(by_owner):
        name = _NOT_XML.sub("\ufffd", owner)
        group = ElementTree.SubElement(ink, "g", {"inkscape:label": name}, id=f"object-{index}")
        ElementTree.SubElement(group, "title").text = name
        for stroke in own:
            ElementTree.SubElement(group, "path", _attributes(stroke))
    ElementTree.indent(root)
    with replacing(path) as draft:
        ElementTree.ElementTree(root).write(draft, encoding="utf-8", xml_declaration=True)


def _attributes(stroke: VectorStroke) -> dict[str, str]:
    """An even stroke stays a line that an editor can restyle. Any other becomes its filled outline."""
    levels = np.rint(srgb_from_linear(stroke.color.clip(0, 1)) * 255).astype(int)
    color, shared = "#{:02x}{:02x}{:02x}".format(*levels), {"class": stroke.kind}
    shared |= {"opacity": f"{stroke.opacity:.4g}"} if stroke.opacity < 1 else {}
    kept = simplified(np.column_stack([stroke.points, stroke.radii]))
    points, radii = kept[:, :2], kept[:, 2]
    if np.ptp(radii) > TOLERANCE:
        return shared | {"fill": color, "d": f"M{_coordinates(_outline(points, radii))}Z"}
    is_closed = len(points) > 2 and math.dist(points[0], points[-1]) < TOLERANCE
    data = f"M{_coordinates(points[:-1])}Z" if is_closed else f"M{_coordinates(points)}"
    return shared | {"fill": "none", "stroke": color, "stroke-width": f"{2 * radii.mean():.3f}", "d": data}


def _coordinates(points: Floats) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist())


def simplified(points: Floats) -> Floats:
    """Douglas and Peucker 1973, in any number of dimensions."""
    is_kept, spans = np.zeros(len(points), dtype=bool), [(0, len(points) - 1)]
    is_kept[[0, -1]] = True
    while spans:
        first, last = spans.pop()
        chord, offsets = points[last] - points[first], points[first + 1 : last] - points[first]
        along = (offsets @ chord / max(chord @ chord, 1e-12)).clip(0, 1)
        errors = np.linalg.norm(offsets - along[:, None] * chord, axis=1)
        if errors.max(initial=0) > TOLERANCE:
            is_kept[worst := first + 1 + int(errors.argmax())] = True
            spans += [(first, worst), (worst, last)]
    return np.asarray(points[is_kept])


def _outline(points: Floats, radii: Floats) -> Floats:
    """Down one side and back up the other, with round corners. Filled by the nonzero rule, it has no holes."""
    outline = []
    for side, widths in ((points, radii), (points[::-1], radii[::-1])):
        steps = np.diff(side, axis=0)
        normals = np.unwrap(np.arctan2(steps[:, 0], -steps[:, 1]))
        turns = zip(np.append(normals[0], normals), np.append(normals, normals[-1]), strict=True)
        for point, radius, (before, after) in zip(side, widths, turns, strict=True):
            if abs(after - before) < ARC_STEP / 2:
                angles = np.array([(before + after) / 2])
            else:
                angles = np.linspace(before, after, 2 + int(max(before - after, 0) / ARC_STEP))
            corner = point + radius * np.column_stack([np.cos(angles), np.sin(angles)])
            # The inner side of a sharp corner goes through its centre, or it would wind the wrong way.
            outline.append(np.insert(corner, 1, point, axis=0) if after - before >= ARC_STEP / 2 else corner)
    return np.concatenate(outline)
