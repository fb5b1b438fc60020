"""A light meter. The compositor remembers no earlier frame, so it follows the picture at once."""

from typing import NamedTuple

from ...addon.settings.post import Exposure
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, function, node
from ..builder.maths import clamp, finite, log2, luminance, maximum, mix, rgba
from ..lens.glare import texels
from ..pixels import extremes, mean, shrunk

THUMBNAIL = 64
BISECTIONS = 11
DARKEST = 2.0**-20
WELL_LIT = 0.85  # the share of a picture that is darker than its well-lit parts


class Bracket(NamedTuple):
    low: Float
    high: Float


@function
def quantile_step(values: Float, weight: Float, share: Scalar, low: Float, high: Float) -> Bracket:
    """Halves the range that holds the value which `share` of the image is below."""
    middle = (low + high) / 2
    is_above = mean((values < middle) * weight) < share
    return Bracket(mix(low, middle, is_above), mix(middle, high, is_above))


@function
def quantile(values: Float, weight: Float, share: Scalar) -> Float:
    bracket = Bracket(*extremes(values))
    for _ in range(BISECTIONS):
        bracket = quantile_step(values, weight, share, *bracket)
    return (bracket.low + bracket.high) / 2


@function
def bright_level(light: Float, weight: Float) -> Float:
    """The brightness of the picture's well-lit parts, lamps and highlights aside."""
    weighted = rgba(maximum(light, 0) * weight, weight)
    small = shrunk(weighted, texels(weighted, THUMBNAIL), 0.7)
    stops = log2(maximum(small.red / small.alpha, DARKEST))
    return 2 ** quantile(stops, small.alpha / mean(small.alpha), WELL_LIT)


@function
def typical_level(image: Color) -> Float:
    """The picture's brightness. In a mean of fourth roots lamps count for little, and nothing jumps between frames."""
    small = shrunk(rgba(finite(image.rgb), clamp(image.alpha)), texels(image, THUMBNAIL), 0.7)
    return (mean(maximum(luminance(small.rgb) / small.alpha, 0) ** 0.25 * small.alpha) / mean(small.alpha)) ** 4


@node("Auto Exposure")
def auto_exposure(ports: Ports) -> None:
    """Brighten or darken the picture so that its average is middle grey."""
    image, settings = sockets.image(ports), ports.declared(Exposure)
    stops = settings.number("stops")
    with ports.panel("Meter", "How the average is taken, and how far it may be corrected"):
        grey, least, most = map(settings.number, ("middle_grey", "min_stops", "max_stops"))
        dark, bright = settings.number("ignore_dark"), settings.number("ignore_bright")

    small = shrunk(rgba(finite(image.rgb), image.alpha), texels(image, THUMBNAIL), 0.7)
    light = luminance(small.rgb) / small.alpha
    counts = small.alpha * (light > DARKEST)
    values, weight = log2(maximum(light, DARKEST)), counts / mean(counts)
    low, high = quantile(values, weight, dark), quantile(values, weight, 1 - bright)
    average = (mean(clamp(values, low, high) * weight) - low * dark - high * bright) / (1 - dark - bright)
    applied = clamp(log2(grey) - average, least, most) * (mean(counts) > 0) + stops
    sockets.result(ports, image.rgb * 2**applied, image.alpha)
    ports.output("Stops", applied, "The exposure that was applied")
