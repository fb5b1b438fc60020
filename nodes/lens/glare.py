"""Bloom: the mean of blurs that double in width."""

import math

from ...addon.settings.post.glare import FINEST_DEVIATION, TEXELS, Bloom
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Vector, function, node
from ..builder.maths import clamp, finite, log2, max_of, maximum, minimum, rounded, square
from ..pixels import EVEN, blur, canvas, film_extent, resized, shrunk

LEVELS = 1 + math.ceil(math.log2(0.25 / FINEST_DEVIATION))


@function
def bright_part(image: Color, threshold: Float, knee: Float, most: Float) -> Color:
    """The light above a threshold, on a copy whose size does not depend on the image's."""
    color = finite(image.rgb)
    level, width = max_of(color), threshold * knee
    soft = square(clamp(level + (width - threshold), 0, 2 * width)) * (1 / maximum(4 * width, 1e-6))
    bright = color * (minimum(maximum(soft, level - threshold), most) / level)
    return shrunk(bright, texels(image, TEXELS), EVEN)


def texels(image: Color, count: Scalar) -> Vector:
    """The size of a copy with `count` pixels along its longer side."""
    return maximum(rounded(film_extent(image) * count), 1)


@function
def bloom_level(finer: Color, size: Vector) -> Color:
    return resized(blur(finer, 4.7), canvas(size))  # as wide as the engine's tent of two of the new pixels


@node("Bloom")
def bloom(ports: Ports) -> None:
    """Add a glow around bright things."""
    image, settings = sockets.image(ports), ports.declared(Bloom)
    strength, threshold, size = settings.number("strength"), settings.number("threshold"), settings.number("size")
    tint = settings.color("tint")
    with ports.panel("Highlights", "Which light glows"):
        knee, most = settings.number("knee"), settings.number("clamp")

    levels = [bright_part(image, threshold, knee, most)]
    for index in range(1, LEVELS):
        levels.append(bloom_level(levels[-1], texels(image, TEXELS / 2**index)))
    count = clamp(1 + log2(size / FINEST_DEVIATION), 1, LEVELS)
    glow = levels[-1].rgb * clamp(count - (LEVELS - 1))
    for index in reversed(range(LEVELS - 1)):
        glow = levels[index].rgb * clamp(count - index) + resized(glow, levels[index], "Bicubic").rgb
    glow = resized(blur(glow * (tint * (strength / count)), 1.5), image).rgb
    sockets.result(ports, image.rgb + glow, image.alpha)
    ports.output("Bloom", glow, "The added light alone", Color)
