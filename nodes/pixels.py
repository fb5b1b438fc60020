"""Where pixels are, and how to read other pixels: taps, resizing, blurs and means."""

from typing import Literal

from .builder import Color, Float, Picture, Scalar, Triple, Value, Vector, call, function
from .builder.maths import UNIT_Z, ceil, maximum, minimum, rgba, vector

type Filter = Literal["Nearest", "Bilinear", "Bicubic"]
type Outside = Literal["Clip", "Extend", "Repeat"]

REFERENCE_SIDE = 1080  # sizes in pixels are for an image whose shorter side is this long
EVEN = 1.4


def uv_of(image: Value) -> Vector:
    """0 to 1 across the image, from its lower left corner."""
    return Vector(call("CompositorNodeImageCoordinates", image), "Normalized")


def pixel_of(image: Value) -> Vector:
    """Whole numbers, from 0."""
    return Vector(call("CompositorNodeImageCoordinates", image), "Pixel")


def size_of(image: Value) -> Vector:
    """Zero for a plain value."""
    return Vector(call("CompositorNodeImageInfo", image), "Dimensions")


def is_image(value: Value) -> Float:
    return size_of(value).x > 0.5


def shorter_side(image: Value) -> Float:
    return minimum(size_of(image).x, size_of(image).y)


def longer_side(image: Value) -> Float:
    return maximum(size_of(image).x, size_of(image).y)


def film_extent(image: Value) -> Vector:
    """The frame's width and height, with the longer one as 1: the unit of the lens effects' sizes."""
    return size_of(image) / longer_side(image)


def film_point(image: Value) -> Vector:
    """Each pixel's place in that unit, from the frame's centre."""
    return (uv_of(image) - 0.5) * film_extent(image)


def pixel_scale(image: Value) -> Float:
    """How many of this image's pixels a size of one pixel covers."""
    return shorter_side(image) / REFERENCE_SIDE


def canvas(size: Triple) -> Color:
    """An image that is only there for its coordinates."""
    return Color(call("CompositorNodeBlankImage", named={"Size": size}))


def sample(image: Value, uv: Vector, filter: Filter = "Bilinear", outside: Outside = "Extend") -> Color:
    """`image` at `uv`, whose Z must be 0. The result has the size of `uv`."""
    return Color(call("CompositorNodeMapUV", image, uv + UNIT_Z, filter, outside, outside))


def fetch(image: Value, offset: Vector, filter: Filter = "Nearest", outside: Outside = "Extend") -> Color:
    """`image` at `offset` pixels from each pixel. Faster than `sample`, and exact in the viewport's half floats."""
    return Color(call("CompositorNodeDisplace", image, -offset, filter, outside, outside))


def neighbor(image: Picture, offset: Triple, filter: Filter = "Nearest", outside: Outside = "Extend") -> Color:
    """`fetch` with one offset for all pixels. Given a plain value, Displace would move the image's frame instead."""
    image = image if isinstance(image, Color) else rgba(image, 1)  # or each use converts it anew
    backward = -offset if isinstance(offset, Vector) else (-offset[0], -offset[1], 0)
    return Color(call("CompositorNodeDisplace", image, uv_of(image) * 0 + backward, filter, outside, outside))


def resized(image: Value, like: Value, filter: Filter = "Bilinear") -> Color:
    return sample(image, uv_of(like), filter)


@function
def halved(image: Color, least_size: Triple) -> Color:
    """Each pixel is the mean of four."""
    return resized(image, canvas(maximum(ceil(size_of(image) / 2), least_size)))


def blur(image: Value, radius: Scalar | Triple, kind: str = "Gaussian") -> Color:
    """A Gaussian's `radius` is three standard deviations."""
    return Color(call("CompositorNodeBlur", image, radius, kind))


@function
def shrunk(image: Picture, size: Vector, radius: Scalar) -> Color:
    """A copy of any smaller `size`, through a blur of `radius` of its pixels. At EVEN, each pixel gives the same light
    wherever it lies."""
    own = size_of(image)
    stride = 1 + (own.x * radius > 3 * size.x)  # a first step without a blur saves most of the time
    half = sample(image, (pixel_of(canvas(maximum(ceil(own / stride), 1))) + 0.5) * stride / own)
    wanted = size_of(half) / size * radius
    beyond_bicubic = maximum(wanted * wanted - 2, 0) ** 0.5  # a bilinear filter would let through a ripple of 9%
    return resized(blur(half, beyond_bicubic), canvas(size), "Bicubic")


def dilated(value: Float, radius: Scalar) -> Float:
    """The greatest value in a square around each pixel; the least if `radius` is negative."""
    return Float(call("CompositorNodeDilateErode", value, radius, "Steps"))


def anti_aliased(mask: Float) -> Float:
    return Color(call("CompositorNodeAntiAliasing", mask, 0.1)).red


def mean(value: Value, channel: str = "Red") -> Float:
    """Over the whole image."""
    return Float(call("CompositorNodeLevels", value, channel), "Mean")


def extremes(value: Float) -> tuple[Float, Float]:
    """The least and the greatest in the whole image."""
    levels = call("CompositorNodeLevels", value, "Red")
    return Float(levels, "Minimum"), Float(levels, "Maximum")


@function
def mean_color(color: Vector) -> Vector:
    """Over the whole image."""
    return vector(mean(color, "Red"), mean(color, "Green"), mean(color, "Blue"))
