"""Depth of field and motion blur. A circle of confusion is a radius in pixels, negative in front of the focus."""

import math
from typing import NamedTuple

from ...addon.settings.post import DepthOfField, MotionBlur
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Vector, call, function, node
from ..builder.maths import (
    HALF_MAX,
    ceil,
    clamp,
    finite,
    length,
    maximum,
    minimum,
    mix,
    rgba,
    rounded,
    smoothstep,
    square,
    unit_circle,
    vector,
)
from ..camera import camera_data, scene_camera, scene_value, surface_from_depth
from ..pixels import (
    canvas,
    dilated,
    extremes,
    fetch,
    is_image,
    longer_side,
    resized,
    sample,
    shorter_side,
    size_of,
    uv_of,
)
from .aperture import aperture_area, aperture_edge, camera_blades

WORKING_LINES = 540
OWN_TAPS, VEIL_TAPS, FILL_TAPS = 40, 32, 6
CORNERS = ((-1.0, -1.0, 0.0), (1.0, -1.0, 0.0), (-1.0, 1.0, 0.0), (1.0, 1.0, 0.0))
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


class Sums(NamedTuple):
    color: Vector
    coverage: Vector  # alpha, and the weight


def _tap_place(index: Scalar, count: int, blades: Vector) -> tuple[Vector, Float, Float]:
    """Vogel 1979's spiral, pressed into the aperture: an offset, its share of the radius, and its area."""
    angle = index * GOLDEN_ANGLE
    edge, reach = aperture_edge(angle, blades), Float.operate("SQRT", (index + 0.5) / count)
    return unit_circle(angle) * (reach * edge), reach, square(edge)


def _is_veil(other: Float, own: Float) -> Float:
    """Whether a tap is in front of the focus and clearly more blurred than the pixel, so that it spreads over it."""
    return clamp(minimum(own, 0) * 1.2 - other - 0.5)


def _added(sums: Sums, tap: Color, weight: Float) -> Sums:
    return Sums(sums.color + tap.rgb * weight, sums.coverage + vector(tap.alpha * weight, weight))


@function
def defocus_tap(color: Vector, coverage: Vector, image: Color, circles: Color, blades: Vector, index: Scalar) -> Sums:
    """One tap within the pixel's own circle. What is sharper and in front counts only where its own circle reaches."""
    (place, reach, area), circle = _tap_place(index, OWN_TAPS, blades), circles.red
    offset = place * -circle  # the aperture's image turns over at the focus
    other = fetch(circles, offset).red
    is_behind = other > circle - 0.5 - 0.1 * abs(circle)
    reaches = clamp(abs(other) - abs(circle) * reach) * minimum(square(circle / other), 4)
    weight = mix(reaches * (1 - _is_veil(other, circle)), 1, is_behind) * area
    return _added(Sums(color, coverage), fetch(image, offset), weight)


@function
def veil_tap(
    color: Vector, coverage: Vector, image: Color, circles: Color, radius: Float, blades: Vector, index: Scalar
) -> Sums:
    """One tap of the blurred foreground, which covers the pixel by its share of its own circle."""
    place, reach, area = _tap_place(index, VEIL_TAPS, blades)
    other, circle = fetch(circles, place * radius).red, circles.red
    weight = _is_veil(other, circle) * clamp(0.5 - other - radius * reach) * square(radius / minimum(other, -1))
    return _added(Sums(color, coverage), fetch(image, place * radius), weight * area)


@function
def defocus_fill(gathered: Color, circle: Float, gap: Float) -> Color:
    """A small ring that closes the gaps between the taps, among pixels whose circles are alike."""
    sums = Sums(gathered.rgb, vector(gathered.alpha, 1))
    for index in range(FILL_TAPS):
        offset = unit_circle(index * math.tau / FILL_TAPS + 0.3) * gap
        is_alike = abs(fetch(rgba(circle, 1), offset).red - circle) < abs(circle) / 2 + 1
        sums = _added(sums, fetch(gathered, offset), is_alike)
    return rgba(sums.color / sums.coverage.y, sums.coverage.x / sums.coverage.y)


@function
def defocus_own(image: Color, circle: Float, blades: Vector) -> Color:
    """Each pixel blurred by its own circle."""
    sums = Sums(image.rgb * 0.01, vector(image.alpha * 0.01, 0.01))
    for index in range(OWN_TAPS):
        sums = defocus_tap(*sums, image, rgba(circle, 1), blades, index)
    gathered = rgba(sums.color / sums.coverage.y, sums.coverage.x / sums.coverage.y)
    return defocus_fill(gathered, circle, circle * (1.1 / math.sqrt(OWN_TAPS)))


@function
def defocus_veil(image: Color, circle: Float, blades: Vector) -> Sums:
    """The blurred foreground where it spreads over sharper things, premultiplied by how much it covers."""
    near = maximum(-circle, 0)
    radius = dilated(near, ceil(extremes(near)[1]) + 1)
    sums = Sums(vector(0, 0), vector(0, 0))
    for index in range(VEIL_TAPS):
        sums = veil_tap(*sums, image, rgba(circle, 1), radius, blades, index)
    share = 1 / maximum(sums.coverage.y, VEIL_TAPS * aperture_area(blades))
    gap = radius * (1.1 / math.sqrt(VEIL_TAPS))
    return Sums(*(defocus_fill(rgba(each * share, 1), circle, gap).rgb for each in sums))


@node("Depth of Field")
def depth_of_field(ports: Ports) -> None:
    """Blur what is out of focus, as the scene's camera would. Leave the camera's own Depth of Field off."""
    image, depth = sockets.image(ports), sockets.depth(ports)
    amount = ports.number("Amount", 1, "Scales the blur; 1 is what the lens gives", (0, 10))
    largest = ports.declared(DepthOfField).number("max_size", tooltip="The widest blur, as a share of the longer side")
    with ports.panel("Own Lens", "Values to use in place of the camera's"):
        is_own = ports.toggle("Own Lens", False, "Use these values in place of the camera's", heads_panel=True)
        focus = ports.number("Focus Distance", 10, "The depth that is sharp", (0.01, 1000), "DISTANCE")
        f_stop = ports.number("F-Stop", 2.8, "Lower numbers blur more", (0.1, 22))
        count = ports.integer("Blades", 0, "The sides of the aperture; fewer than three is round", (0, 16))
        turn = ports.number("Rotation", 0, "Turns the aperture", (-math.pi, math.pi), "ANGLE")

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    focus = is_own.choose(focus, camera_data("Focus Distance"))
    f_stop = is_own.choose(f_stop, scene_value("camera.data.dof.aperture_fstop", 2.8))
    blades = is_own.choose(vector(count, turn), camera_blades())
    focal_length = camera_data("Focal Length") / 1000
    opening = mix(focal_length + 0.05 * (focal_length < 1e-9), 1, camera.is_orthographic) / (2 * f_stop)  # its radius
    spread = opening * (surface.depth - focus) / focus / camera.pixel_width(surface.depth, depth)
    limit = largest * longer_side(depth) / 2
    circle = clamp(spread * (amount * is_image(depth)), -limit, limit)

    stride = maximum(rounded(shorter_side(image) / WORKING_LINES), 1)
    uv = uv_of(canvas(maximum(ceil(size_of(image) / stride), 1)))
    clean = rgba(finite(image.rgb), clamp(image.alpha))
    small = sample(clean, uv)
    # A pixel on an edge has some of the nearer thing's color, so it takes that thing's circle too.
    reach = (stride / 2 + 0.25) / size_of(image)
    corners = [sample(circle, uv + reach * corner, "Nearest").red for corner in CORNERS]
    small_circle = minimum(*corners) / stride
    own, veil = defocus_own(small, small_circle, blades), defocus_veil(small, small_circle, blades)
    blurriness = maximum(abs(circle) / stride, -resized(small_circle, image).red)
    blurred = mix(clean, resized(own, image), smoothstep(0.3, 0.9, blurriness))
    cover = resized(veil.coverage, image).rgb
    behind = 1 - cover.y
    sockets.result(ports, blurred.rgb * behind + resized(veil.color, image).rgb, blurred.alpha * behind + cover.x)
    ports.output("Radius", circle, "Of the blur, in pixels; negative in front of the focus")


@node("Motion Blur")
def motion_blur(ports: Ports) -> None:
    """Streak what moves, by the scene's shutter. Leave the render's own Motion Blur off: it hides the Vector pass."""
    image, depth = sockets.image(ports), sockets.depth(ports)
    tooltip = "The Vector pass: pixels to the previous frame, and from the next"
    motion = ports.input(Color, "Vector", tooltip, "NodeSocketVector", dimensions=4, hide_value=True)
    ports.warn(is_image(motion) < 0.5, "Link the Vector pass")
    amount = ports.number("Amount", 1, "Scales the streaks; 1 is what the scene's shutter gives", (0, 10))
    largest = ports.declared(MotionBlur).number("max_size", tooltip="The longest streak, as a share of the longer side")
    samples = ports.integer("Samples", 16, "More make long streaks smoother", (1, 128))

    shutter = scene_value("render.motion_blur_shutter", 0.5) * amount
    speed = maximum(length(motion.rgb.xy), length(vector(motion.rgb.z, motion.alpha)))
    scale = minimum(largest * longer_side(image) / maximum(speed, 1e-6), shutter)
    streak = rgba(motion.rgb * scale, motion.alpha * scale)
    clean, bounded = rgba(finite(image.rgb), image.alpha), clamp(depth, 0, HALF_MAX)
    blurred = Color(call("CompositorNodeVecBlur", clean, streak, bounded, samples, 1))
    ports.output("Image", blurred, "The picture with the effect")
