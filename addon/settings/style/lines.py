"""Settings of the ink lines."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from ..declaration import Color, Option, choice, color, integer, number, section, text, toggle
from .strokes import Strokes, length
from .toon import factor

INK = (0.005, 0.005, 0.008)
METRES_PER_PIXEL = 0.0025  # what makes the default widths in the two units look alike on a figure


class Kind(IntEnum):
    """Of line, as in glsl/lines/overrides.glsl. The last three come only from meshes."""

    SILHOUETTE = 0
    INTERSECTION = 1
    OBJECT_BOUNDARY = 2
    MATERIAL_BOUNDARY = 3
    CREASE = 4
    RIDGE = 5
    VALLEY = 6
    MARKED = 7
    BORDER = 8
    HIDDEN = 9


def _switch(default: bool) -> Any:
    return toggle(default, "Draw", "Draw this kind of line")


def _width(pixels: float) -> Any:
    shown_if = ("unit", ("IMAGE",))
    return number(
        pixels,
        "Width",
        "The lines' width, in pixels of a 1080p picture",
        (0, 1000),
        soft_range=(0, 30),
        unit="PIXEL",
        shown_if=shown_if,
    )


def _world_width(pixels: float) -> Any:
    metres, shown_if = pixels * METRES_PER_PIXEL, ("unit", ("WORLD",))
    return number(
        metres,
        "Width",
        "The lines' width, as a length in the scene",
        (0, 1e3),
        soft_range=(0, 0.2),
        unit="DISTANCE",
        shown_if=shown_if,
    )


@dataclass(frozen=True)
class LineStyle:
    """One kind of line."""

    enabled: bool = _switch(True)
    color: Color = color(INK, "Color", "The color of these lines")
    unit: str = choice(
        "IMAGE",
        "Unit",
        "What the width is measured in",
        Option(0, "IMAGE", "Image", "Pixels of an image whose shorter side is 1080; other sizes look the same"),
        Option(1, "WORLD", "World", "A length in the scene, so that far lines are thinner"),
    )
    width: float = _width(4)
    world_width: float = _world_width(4)


@dataclass(frozen=True)
class Silhouettes(LineStyle):
    depth_step: float = number(
        0.01,
        "Depth Step",
        "How far apart in depth two surfaces must be to get a line. Lower gives more lines",
        (0.0005, 1),
        unit="FACTOR",
    )


@dataclass(frozen=True)
class FineLineStyle(LineStyle):
    width: float = _width(2.5)
    world_width: float = _world_width(2.5)


@dataclass(frozen=True)
class Creases(FineLineStyle):
    angle: float = number(
        math.radians(35), "Crease Angle", "Edges that bend more than this get a line", (0.02, math.pi), unit="ANGLE"
    )
    use_bump: bool = toggle(False, "From Bump", "Also find creases in bump and normal maps")


@dataclass(frozen=True)
class Folds(FineLineStyle):
    enabled: bool = _switch(False)
    angle: float = number(
        math.radians(20), "Angle", "How much more the surface turns there than beside it", (0.02, math.pi), unit="ANGLE"
    )


@dataclass(frozen=True)
class Borders(LineStyle):
    enabled: bool = _switch(False)


@dataclass(frozen=True)
class Marked(FineLineStyle):
    enabled: bool = _switch(False)
    use_sharp: bool = toggle(False, "Sharp Edges", "Also draw the edges that are marked sharp")
    use_seams: bool = toggle(False, "Seams", "Also draw UV seams")


@dataclass(frozen=True)
class Hidden(LineStyle):
    enabled: bool = _switch(False)
    width: float = _width(1.5)
    world_width: float = _world_width(1.5)
    opacity: float = factor(1, "Opacity", "Lower it for faint lines")
    dash: float = length(16, "Dash", "The length of a dash")
    gap: float = length(10, "Gap", "The space between two dashes. 0 draws an unbroken line")
    use_others: bool = toggle(True, "Behind Other Objects", "Also show edges that another object hides")


@dataclass(frozen=True)
class Lines:
    enabled: bool = toggle(False, "Lines", "Draw ink lines")
    scale: float = number(1, "Width Scale", "Multiplies the width of every kind of line", (0, 100), soft_range=(0, 5))
    opacity: float = factor(1, "Opacity", "How fully the ink covers the picture")
    tint: float = factor(0, "Surface Tint", "How much the ink takes a deep shade of its surface's color")
    fade: float = factor(
        0.25, "Fade", "Weak lines thin out instead of switching off. At 1, a crease is full at twice the Crease Angle"
    )
    samples: int = integer(
        1,
        "Samples",
        "How many of an image's samples draw the ink. More calm the fine lines that are not strokes",
        (1, 256),
        advanced=True,
    )
    thinning: float = factor(
        0, "Thin with Distance", "At 1, a line twice as far as the Full Width Distance is half as wide", advanced=True
    )
    full_width_distance: float = number(
        5,
        "Full Width Distance",
        "Where lines start to thin",
        (1e-4, 1e6),
        soft_range=(0.1, 100),
        unit="DISTANCE",
        advanced=True,
    )
    attribute: str = text(
        "Width Attribute",
        "A color or float attribute that paints the width, from none at 0 to full at 1",
        advanced=True,
    )
    roughness: float = factor(0, "Roughness", "Makes lines swell and thin, as under a pen's changing pressure")
    wobble: float = number(
        0, "Wobble", "How far lines wander, in pixels at 1080p", (0, 200), soft_range=(0, 10), unit="PIXEL"
    )
    noise_size: float = number(
        50,
        "Noise Size",
        "The length of a swell or a wobble, in pixels at 1080p",
        (2, 2000),
        soft_range=(5, 200),
        unit="PIXEL",
        advanced=True,
    )
    noise_hold: int = integer(
        0,
        "Redraw Every",
        "Frames after which the noise changes, as in drawn animation. 0 is never",
        (0, 100),
        advanced=True,
    )
    fold_size: float = number(
        10,
        "Fold Size",
        "The size of the ridges and valleys that are looked for, in pixels at 1080p",
        (1, 500),
        soft_range=(2, 40),
        unit="PIXEL",
        advanced=True,
    )
    # Where an edge is of several kinds, the first of them that is on draws it.
    silhouettes: Silhouettes = section(Silhouettes, "Silhouettes", "Where one surface passes in front of another")
    intersections: LineStyle = section(LineStyle, "Intersections", "Where two objects meet at an angle")
    objects: LineStyle = section(LineStyle, "Object Boundaries", "Wherever one object ends")
    materials: FineLineStyle = section(FineLineStyle, "Material Boundaries", "Where the material changes")
    creases: Creases = section(Creases, "Creases", "Along sharp edges")
    ridges: Folds = section(Folds, "Ridges", "Along the crests of rounded edges")
    valleys: Folds = section(Folds, "Valleys", "Along the bottoms of rounded grooves")
    marked: Marked = section(Marked, "Marked Edges", "Along the edges that have a Freestyle mark")
    borders: Borders = section(Borders, "Open Borders", "Along the edges that have only one face")
    hidden: Hidden = section(Hidden, "Hidden Lines", "Edges behind a surface, as in a technical drawing")
    strokes: Strokes = section(Strokes, "Strokes", "Lines from the edges of meshes, with taper, pressure and dashes")

    @property
    def kinds(self) -> tuple[LineStyle, ...]:
        """In the order of Kind."""
        boundaries = self.silhouettes, self.intersections, self.objects, self.materials
        return *boundaries, self.creases, self.ridges, self.valleys, self.marked, self.borders, self.hidden


def needs_mesh_edges(lines: Any) -> bool:
    """For Lines, or Blender's properties of them."""
    return any(each.enabled for each in (lines.strokes, lines.marked, lines.borders, lines.hidden))


@dataclass(frozen=True)
class LineOverride:
    """Of an object or a material. Widths multiply; a material's color comes before its object's."""

    enabled: bool = toggle(True, "Lines", "Give this its ink lines")
    scale: float = number(1, "Width Scale", "Multiplies the width of its lines", (0, 100), soft_range=(0, 5))
    use_color: bool = toggle(False, "Own Color", "Draw its lines in a color of their own")
    color: Color = color(INK, "Color", "The color of these lines", shown_if=("use_color", (True,)))
    use_details: bool = toggle(True, "Details", "Draw its creases, ridges and valleys")
    group: int = integer(
        0, "Group", "No line falls between two objects, or two materials, of the same group. 0 is none", (0, 1_000_000)
    )
