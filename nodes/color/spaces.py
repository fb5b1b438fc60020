"""Color spaces, and how a curve meets alpha."""

from collections.abc import Callable

from ...addon.formats import color_spaces
from ..builder import Color, Vector, call, function
from ..builder.maths import maximum, minimum, mix, rgba, sign, splat

WORKING = "scene_linear"


def converted(color: Vector, source: str, target: str) -> Vector:
    return Color(call("CompositorNodeConvertColorSpace", color, from_color_space=source, to_color_space=target)).rgb


def to_rec709(color: Vector) -> Vector:
    """Curves and grades are defined for Rec.709 primaries, whatever the file's working space is."""
    name = color_spaces.canonical_name(color_spaces.REC709)
    return converted(color, WORKING, name) if name else color


def from_rec709(color: Vector) -> Vector:
    name = color_spaces.canonical_name(color_spaces.REC709)
    return converted(color, name, WORKING) if name else color


def signed_power(color: Vector, power: Vector | float) -> Vector:
    return abs(color) ** power * sign(color)


@function
def srgb_from_linear(color: Vector) -> Vector:
    return minimum(color * 12.92, maximum(color, 0.0031308) ** (1 / 2.4) * 1.055 - 0.055)


@function
def linear_from_srgb(color: Vector) -> Vector:
    knee = minimum(color, 0.04045)  # the curve starts where the straight part ends
    return (maximum(color, 0.04045) * (1 / 1.055) + 0.055 / 1.055) ** 2.4 + (knee * (1 / 12.92) - 0.0031308)


def through_curve(image: Color, curve: Callable[[Vector], Vector], lifts_black: bool = False) -> Color:
    """A curve applies to what covers a pixel, not to its premultiplied color. Glow on empty pixels is curved too."""
    is_empty = image.alpha < 1e-5
    coverage = mix(image.alpha, 1, is_empty)
    result = curve(image.rgb * (1 / coverage)) * coverage
    if lifts_black:
        result = mix(result, maximum(result - curve(splat(0)), 0), is_empty)
    return rgba(result, image.alpha)
