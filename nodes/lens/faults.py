"""A vignette, colored fringes and grain."""

import math

from ...addon.settings.post.camera import FRAMES_PER_SEED, Aberration, Grain, Vignette
from .. import sockets
from ..builder import Color, Float, Ports, Vector, call, function, node
from ..builder.maths import (
    clamp,
    dot,
    floor,
    fract,
    length,
    luminance,
    maximum,
    mix,
    smoothstep,
    splat,
    sqrt,
    square,
    total,
    vector,
)
from ..pixels import canvas, film_extent, longer_side, pixel_of, sample, size_of, uv_of

SPECTRUM_TAPS = {"Low": 4, "Medium": 8, "High": 24}


@node("Vignette")
def vignette(ports: Ports) -> None:
    """Darken the picture toward its corners."""
    image, settings = sockets.image(ports), ports.declared(Vignette)
    strength, radius, softness, roundness = map(settings.number, ("strength", "radius", "softness", "roundness"))
    tint = settings.color("tint")

    half = film_extent(image) / 2
    scale = 2 * half / mix(half * math.sqrt(2), splat(length(half)), roundness)
    shade = smoothstep(radius - softness, radius + softness, length(uv_of(image) * scale - scale / 2)) * strength
    sockets.result(ports, image.rgb * mix(1, tint, shade), image.alpha)
    ports.output("Vignette", shade, "How much of the tint each pixel gets")


def _spectrum(image: Color, shift: Vector, taps: int) -> Vector:
    """Along the spectrum, t runs from -1 (blue) to 1 (red)."""
    places = [(2 * tap + 1) / taps - 1 for tap in range(taps)]
    red, green = sum(max(t, 0) for t in places), sum(1 - abs(t) for t in places)
    return total(
        [
            Color(call("CompositorNodeDisplace", image, shift * t, "Bilinear", "Extend", "Extend")).rgb
            * (max(t, 0) / red, (1 - abs(t)) / green, max(-t, 0) / red)
            for t in places
        ]
    )


@node("Chromatic Aberration")
def chromatic_aberration(ports: Ports) -> None:
    """Add colored fringes toward the frame's edge, as a lens that magnifies each wavelength differently does."""
    image, strength = sockets.image(ports), ports.declared(Aberration).number("strength")
    items = {label: f"{taps} wavelengths" for label, taps in SPECTRUM_TAPS.items()}
    quality = ports.choice("Quality", "Low", "Wide fringes need more, or they show steps", items)

    scale = size_of(image) * strength
    shift = uv_of(image) * scale - scale / 2
    fringed = quality.pick(Vector, *(_spectrum(image, shift, taps) for taps in SPECTRUM_TAPS.values()))
    sockets.result(ports, fringed, image.alpha)


@function
def grain_lattice(size: Vector, pattern: Float, chroma: Float) -> Vector:
    """Noise with a mean of 0 and a deviation of 1 in each channel, for the cells from -1 on."""
    cell = pixel_of(canvas(size)) - (1, 1, 0)
    keys = [cell + vector(0, 0, 3 * pattern + index) for index in range(3)]
    channels = [Float(call("ShaderNodeTexWhiteNoise", key, noise_dimensions="3D")) for key in keys]
    noise = (vector(*channels) - 0.5) * math.sqrt(12)
    common = 1 - chroma
    deviation = sqrt(square(chroma) + square(common) + chroma * common * (2 / math.sqrt(3)))
    return mix(dot(noise, (3**-0.5, 3**-0.5, 3**-0.5)), noise, chroma) / deviation


@node("Film Grain")
def film_grain(ports: Ports) -> None:
    """Add grain that changes with each frame, follows brightness and leaves the mean alone."""
    image, settings = sockets.image(ports), ports.declared(Grain)
    strength, size, chroma, seed = map(settings.number, ("strength", "size", "chroma", "seed"))

    grain = size * longer_side(image) / 1000
    cell = maximum(grain, 1)  # a pixel that covers many grains shows their mean: weaker noise, one pixel wide
    pattern = floor(Float(call("CompositorNodeSceneTime"), "Frame")) + seed * FRAMES_PER_SEED
    lattice = grain_lattice(floor(size_of(image) / cell) + 3, pattern, chroma)
    place = (pixel_of(image) + 0.5) / cell + 0.5
    evenness = square(fract(place)) + square(1 - fract(place))  # or the lattice shows as weaker grain
    noise = sample(lattice, (place + 0.5) / size_of(lattice)).rgb
    light = maximum(luminance(image.rgb) / image.alpha, 0)
    deviation = (strength * grain / cell) * sqrt(0.36 / ((0.18 + light) * evenness.x * evenness.y))
    sockets.result(ports, image.rgb * (1 + clamp(noise * deviation, -1, 1)), image.alpha)
