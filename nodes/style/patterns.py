"""Tone as marks of ink: strokes, dots and a printer's screen. Coordinates are in cells of the pattern."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ...addon.settings.style.toon import Pattern
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Triple, Vector, function, node
from ..builder.maths import (
    clamp,
    finite,
    floor,
    fract,
    length,
    luminance,
    max_of,
    maximum,
    minimum,
    mix,
    rgba,
    sin,
    sqrt,
    square,
    turned,
    vector,
)
from ..color.exposure import bright_level
from ..pixels import blur, is_image, pixel_of, pixel_scale, shorter_side

HATCH_TURNS = (0.0, math.pi / 2, math.pi / 4, -math.pi / 4)
SCREEN_TURNS = (-math.pi / 6, math.pi / 6, -math.pi / 4)  # cyan, magenta and yellow, from the angle of black
LEAST_CELL = 4  # pixels: finer rows of marks beat against the pixel grid
STIPPLE_RADIUS = 0.3
STIPPLE_JITTER = 0.6


class Sheet(NamedTuple):
    at: Vector
    cell: Float  # its size in pixels
    darkness: Float  # 0 is bare paper; 1 is solid ink
    channels: Vector  # the darkness of red, green and blue
    finish: Callable[[Float | Vector], None]  # takes the ink's coverage, and declares the outputs


def _sheet(ports: Ports, spacing: float = Pattern.spacing, least_cell: float = LEAST_CELL) -> Callable[[], Sheet]:
    """The sockets that all patterns have: the first few now, and the rest when the result is called."""
    image, settings = sockets.image(ports), ports.declared(Pattern)
    factor = ports.factor("Factor", 1, "How much of the drawing replaces the picture")
    cell = settings.number("spacing", default=spacing)
    cell = maximum(cell * pixel_scale(image), least_cell)

    def rest() -> Sheet:
        with ports.panel("Ink and Paper", "The drawing's colors, and how tone becomes ink"):
            ink = settings.color("color")
            paper = ports.color("Paper Color", (0.9, 0.87, 0.8), "What lies between the marks")
            keep = ports.factor("Keep Color", 0, "How much of the picture shows between the marks")
            tooltip = "The brightness above which there are no marks. At 0 it is measured in each frame"
            white = settings.number("white", default=0.0, range=(0, 10), tooltip=tooltip)
            black = settings.number("black")
            tooltip = "Blurs the tone by this many marks, so that noise does not shred them"
            smoothing = ports.number("Smoothing", 0.5, tooltip, (0, 4))
        with ports.panel("Mapping", "What the marks are fixed to"):
            tooltip = "The UV pass, to fix the marks to surfaces; unlinked, they are fixed to the screen"
            uv = ports.input(Vector, "Coordinates", tooltip, hide_value=True)

        rgb, alpha = finite(image.rgb), clamp(maximum(image.alpha, 0))
        white = white + bright_level(luminance(rgb) / alpha, alpha) * (white < 1e-9)

        def darkness_of[T: (Float, Vector)](light: T) -> T:
            return 1 - clamp((light - black) / maximum(white - black, 1e-6)) ** (1 / 2.2)

        def finish(coverage: Float | Vector) -> None:
            drawn = mix(mix(paper * image.alpha, image.rgb, keep), ink * image.alpha, coverage)
            sockets.result(ports, mix(image.rgb, drawn, factor), image.alpha)
            mask = max_of(coverage) if isinstance(coverage, Vector) else coverage
            ports.output("Ink", mask * image.alpha, "1 where there is ink")

        tone = blur(rgba(minimum(rgb, 2 * white), alpha), cell * smoothing)
        light = tone.rgb / tone.alpha
        at = mix(pixel_of(image) + 0.5, uv * shorter_side(image), is_image(uv)).xy / cell
        return Sheet(at, cell, darkness_of(luminance(light)), darkness_of(light), finish)

    return rest


@function
def hatch_layer(at: Vector, angle: Float, width: Float, wobble: Float, cell: Float) -> Float:
    """Parallel strokes, `width` of a cell wide, filtered over one pixel."""
    along, across = turned(at, angle).x, turned(at, angle).y
    phase = fract(floor(across) * 0.618034) * math.tau  # each stroke has its own
    off_center = abs(fract(across) - 0.5 - wobble * 0.3 * (1 - width) * sin(along * 0.45 + phase))
    half = width * (1 + wobble * 0.5 * sin(along * 0.8 + 3 * phase)) * cell / 2
    return clamp(minimum(off_center * cell + 0.5, half) - maximum(off_center * cell - 0.5, -half))


@node("Hatching")
def hatching(ports: Ports) -> None:
    """Shade with pen strokes that thicken and cross as the picture darkens."""
    rest = _sheet(ports)
    angle = ports.declared(Pattern).number("angle", tooltip="Of the first strokes")
    layers = ports.declared(Pattern).number("layers")
    thickness = ports.declared(Pattern).number("thickness")
    wobble = ports.declared(Pattern).number("wobble")
    sheet = rest()
    bare: Scalar = 1
    for layer, turn in enumerate(HATCH_TURNS):
        width = clamp(sheet.darkness * layers - layer) * thickness
        bare = left = (1 - hatch_layer(sheet.at, angle + turn, width, wobble, sheet.cell)) * bare
    sheet.finish(1 - left)


def _permute(x: Float) -> Float:
    """Exact in 32-bit floats, so the same on every device. McEwan et al. 2012, "Efficient Computational Noise"."""
    wrapped = (x + 0.5) % 289 - 0.5
    return floor(((34 * wrapped + 10) * wrapped + 0.5) % 289)


def _disc(distance: Float, radius: Float, cell: Float) -> Float:
    """A disc's coverage of a pixel. One that is smaller than the pixel fades instead."""
    return clamp((radius - distance) * cell + 0.5) * clamp(radius * cell * 2)


@function
def stipple_dot(at: Vector, corner: Triple, share: Float, radius: Float, cell: Float) -> Float:
    """The dot of one of the four nearest cells, which shows if its rank is below `share`."""
    home = floor(at) + corner
    rank = _permute(_permute(home.x) + home.y)
    jitter = vector(_permute(rank + home.x), _permute(rank + home.y + 101)) / 289 - (0.5, 0.5, 0)
    size = radius * clamp((share * 1.125 - rank / 289) * 8)
    return _disc(length(at - home - jitter * STIPPLE_JITTER), size, cell)


@node("Stipple")
def stipple(ports: Ports) -> None:
    """Shade with scattered dots that crowd and swell as the picture darkens."""
    sheet = _sheet(ports, spacing=6, least_cell=2)()
    share = clamp(sheet.darkness / (math.pi * STIPPLE_RADIUS**2))
    radius = maximum(sqrt(sheet.darkness / math.pi), STIPPLE_RADIUS) + 0.13 * square(square(sheet.darkness))
    at = turned(sheet.at, 0.5)  # so that the cells' rows do not line up with the pixels
    dots = [stipple_dot(at, (x, y, 0), share, radius, sheet.cell) for x in (0, 1) for y in (0, 1)]
    sheet.finish(maximum(dots[0], *dots[1:], clamp(sheet.darkness * 20 - 19)))


@function
def halftone_screen(at: Vector, angle: Float, darkness: Float, cell: Float) -> Float:
    """Round dots whose area is `darkness`. Once they touch, they must grow faster to close the gaps."""
    overlap = clamp((darkness - math.pi / 4) / (1 - math.pi / 4))
    radius = sqrt(darkness / math.pi) + (0.11 * square(overlap) + overlap**12 / cell)
    return _disc(length((fract(turned(at, angle)) - 0.5).xy), radius, cell)


@node("Halftone")
def halftone(ports: Ports) -> None:
    """Print the picture as a grid of dots, in one ink or in three."""
    rest = _sheet(ports)
    angle = ports.declared(Pattern).number("angle", tooltip="Of the grid")
    inks = {"Single": "One ink, which follows brightness", "Color": "Cyan, magenta and yellow, each at its own angle"}
    mode = ports.choice("Inks", "Single", "What the picture is printed with", inks)
    sheet = rest()
    amounts = (sheet.channels.x, sheet.channels.y, sheet.channels.z)
    screens = [
        halftone_screen(sheet.at, angle + turn, amount, sheet.cell)
        for turn, amount in zip(SCREEN_TURNS, amounts, strict=True)
    ]
    sheet.finish(mode.pick(Color, halftone_screen(sheet.at, angle, sheet.darkness, sheet.cell), vector(*screens)).rgb)
