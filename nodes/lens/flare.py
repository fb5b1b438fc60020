"""Ghosts, a halo and streaks, after Chapman 2013, "Pseudo Lens Flare"."""

import math

from ...addon.settings.post.glare import GHOSTS, HALO_SHARE, STREAK_SHARE, TEXELS, Flare
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Triple, Value, Vector, call, function, node
from ..builder.maths import (
    atan2,
    ceil,
    clamp,
    length,
    max_of,
    maximum,
    minimum,
    normalize,
    smoothstep,
    splat,
    square,
    total,
    turned,
    vector,
)
from ..pixels import EVEN, blur, canvas, film_extent, film_point, pixel_of, resized, sample, shrunk
from .aperture import aperture_edge, camera_blades
from .glare import bright_part, texels

MOST_STREAKS = 8


def _kernel_grid(radius: Float) -> Vector:
    """The pixels of a square kernel, from its centre."""
    reach = ceil(radius) + 1
    return (pixel_of(canvas(splat(2 * reach + 1))) - reach).xy


def _convolved(image: Value, kernel: Float) -> Vector:
    """With a kernel whose sum is made 1."""
    return maximum(Color(call("CompositorNodeConvolve", image, named={"Float Kernel": kernel})).rgb, 0)


@function
def flare_iris(bright: Color, size: Float) -> Vector:
    """The bright image spread over the aperture's shape, which is what a ghost shows."""
    small, radius = shrunk(bright, texels(bright, TEXELS / 2), EVEN), size * (TEXELS / 2)
    at = _kernel_grid(radius)
    shape = clamp((aperture_edge(atan2(at.y, at.x), camera_blades()) * radius - length(at)) * (4 / radius) + 0.5)
    color = _convolved(small, shape)
    inset = film_extent(small) / 2 - abs(film_point(small))
    return color * (smoothstep(0, 0.04, minimum(inset.x, inset.y)) / (1 + max_of(color) / 4))


@function
def flare_ghost(iris: Vector, point: Vector, split: Vector, color: Triple) -> Vector:
    """Red is read at `point + split` and blue at `point - split`."""
    red, green, blue = (
        sample(iris, (point + split * side) / film_extent(iris) + (0.5, 0.5, 0), outside="Clip").rgb
        for side in (1, 0, -1)
    )
    return vector(red.x, green.y, blue.z) * color


@function
def flare_streak(at: Vector, angle: Scalar, reach: Float) -> Float:
    """One line of the star. Its ends fade as a cube, and its peak is rounded."""
    along = turned(at, angle)
    rounded_off = length(vector(along.x / reach, 0.04))
    return clamp(1 - rounded_off) ** 3 * clamp(1 - abs(along.y) / 1.4)


@node("Lens Flare")
def lens_flare(ports: Ports) -> None:
    """Add the light that bright things scatter inside a lens: ghosts, a halo and streaks."""
    image, settings = sockets.image(ports), ports.declared(Flare)
    strength, threshold, tint = settings.number("strength"), settings.number("threshold"), settings.color("tint")
    with ports.panel("Ghosts and Halo", "Images of the aperture, and a ring"):
        ghosts, count, size = (settings.number(name) for name in ("ghosts", "ghost_count", "ghost_size"))
        halo, halo_radius, dispersion = (settings.number(name) for name in ("halo", "halo_radius", "dispersion"))
    with ports.panel("Star", "Lines through each bright thing"):
        streaks, lines = settings.number("streaks"), settings.number("streak_count")
        reach, angle = settings.number("streak_length") * TEXELS, settings.number("streak_angle")
    with ports.panel("Highlights", "Which light flares"):
        knee, most = settings.number("knee"), settings.number("clamp")

    bright = bright_part(image, threshold, knee, most)
    iris, point, split = flare_iris(bright, size), film_point(bright), dispersion * -0.02
    copies = [
        flare_ghost(iris, point / scale, point * (split / scale), (count > index) * splat(ghosts) * (red, green, blue))
        for index, (red, green, blue, scale) in enumerate(map(float, row) for row in GHOSTS)
    ]
    source = point - normalize(point) * halo_radius
    fade = square(clamp(1 - length(source) * 2)) * smoothstep(0, halo_radius, length(point))
    ring = flare_ghost(iris, source, normalize(point) * split, splat(halo * HALO_SHARE)) * fade
    at = _kernel_grid(reach)
    arms = [flare_streak(at, angle + math.pi * line / lines, reach) * (lines > line) for line in range(MOST_STREAKS)]
    star = _convolved(bright, total(arms)) * (streaks * STREAK_SHARE)
    flare = resized(blur((total(copies) + ring + star) * (tint * strength), 1.5), image).rgb
    sockets.result(ports, image.rgb + flare, image.alpha)
    ports.output("Flare", flare, "The added light alone", Color)
