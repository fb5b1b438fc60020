"""Color correction. White balance and split toning scale light; the rest works on sRGB values, as the eye judges."""

from collections.abc import Sequence

import numpy as np

from ...addon.arrays import Floats
from ...addon.formats.color_spaces import BRADFORD, KRYSTEK_U, KRYSTEK_V, XYZ_FROM_REC709
from ...addon.settings.post import Grade
from .. import sockets
from ..builder import Float, Ports, Scalar, Vector, function, node
from ..builder.maths import dot, luminance, maximum, minimum, mix, smoothstep, splat, vector
from .spaces import from_rec709, linear_from_srgb, signed_power, srgb_from_linear, through_curve, to_rec709

MIDDLE_GREY = 0.4613561  # 0.18, encoded


def _times(matrix: Floats, v: Vector) -> Vector:
    return vector(*(dot(v, (float(x), float(y), float(z))) for x, y, z in matrix))


def _ratio(polynomials: Sequence[Sequence[float]], x: Scalar) -> Float:
    """Of two quadratics."""
    above, below = (Float.operate("MULTIPLY_ADD", x, a, b) * x + c for a, b, c in polynomials)
    return above / below


@function
def white_point(kelvin: Scalar, tint: Scalar) -> Vector:
    """The cone responses to a black body, made greener by `tint`. Krystek 1985."""
    u, v = _ratio(KRYSTEK_U, kelvin) - tint / 5000, _ratio(KRYSTEK_V, kelvin) + tint / 5000
    return _times(BRADFORD, vector(1.5 * u / v, 1, maximum((2 - 0.5 * u) / v - 5, 0.05)))


def _hue(color: Vector) -> Vector:
    """`color` at a luminance of 1. Black has no hue."""
    return mix(1, color / luminance(color), luminance(color) > 1e-4)


@function
def correction(
    color: Vector,
    cone_gains: Vector,
    lift: Vector,
    gamma: Vector,
    gain: Vector,
    contrast: Float,
    saturation: Float,
    shadows: Vector,
    highlights: Vector,
    balance: Float,
) -> Vector:
    cones = BRADFORD @ XYZ_FROM_REC709
    rows = [_times(cones.T, cone_gains * (float(x), float(y), float(z))) for x, y, z in np.linalg.inv(cones)]
    v = srgb_from_linear(vector(*(dot(to_rec709(color), row) for row in rows)))
    v = v * (gain * (2 - lift)) + gain * (lift - 1)
    v = minimum(signed_power(v, 1 / maximum(gamma, 0.01)), 1e4)
    v = v * splat(contrast) + MIDDLE_GREY * (1 - contrast)
    luma = luminance(v)
    hue = mix(_hue(shadows), _hue(highlights), smoothstep(0, 1, luma + 0.5 * balance))
    return from_rec709(linear_from_srgb(maximum(mix(luma, v, saturation), 0)) * hue)


@node("Color Grade")
def color_grade(ports: Ports) -> None:
    """Correct white balance, contrast and saturation, with lift, gamma, gain and split toning."""
    image, settings = sockets.image(ports), ports.declared(Grade)
    kelvin = settings.number("temperature", unit="NONE")  # the unit would change the socket's type
    tint, contrast, saturation = map(settings.number, ("tint", "contrast", "saturation"))
    with ports.panel("Lift, Gamma, Gain", "The colors of black, the middle and white"):
        lift, gamma, gain = map(settings.color, ("lift", "gamma", "gain"))
    with ports.panel("Split Toning", "One hue for the dark parts and another for the bright ones"):
        shadows, highlights = settings.color("shadows"), settings.color("highlights")
        balance = settings.number("balance")

    gains = white_point(Grade().temperature, 0) / white_point(kelvin, tint)

    def corrected(color: Vector) -> Vector:
        return correction(color, gains, lift, gamma, gain, contrast, saturation, shadows, highlights, balance)

    ports.output("Image", through_curve(image, corrected, lifts_black=True), "The picture with the effect")
