"""Where an image lies in the camera's frame. Sizes on the film are shares of the frame's longer side."""

from dataclasses import dataclass
from functools import cached_property

from ...device import Block

type Size = tuple[int, int]
type Pair = tuple[float, float]


@dataclass(frozen=True)
class Film:
    size: Size
    # The frame's left, bottom, width and height in the image's pixels, if the image is a border or a viewport.
    window: tuple[float, float, float, float] | None = None
    pixel_aspect: float = 1.0  # a pixel's width over its height

    @property
    def frame(self) -> tuple[float, float, float, float]:
        return self.window or (0.0, 0.0, float(self.size[0]), float(self.size[1]))

    @property
    def pixel(self) -> Pair:
        """A pixel's width and height on the film."""
        longer_side = max(self.frame[2] * self.pixel_aspect, self.frame[3])
        return self.pixel_aspect / longer_side, 1 / longer_side

    @property
    def extent(self) -> Pair:
        """The image's width and height on the film."""
        return self.size[0] * self.pixel[0], self.size[1] * self.pixel[1]

    @property
    def half_size(self) -> Pair:
        return self.frame[2] * self.pixel[0] / 2, self.frame[3] * self.pixel[1] / 2

    @property
    def corner(self) -> Pair:
        """The image's bottom left corner on the film."""
        return -self.frame[0] * self.pixel[0] - self.half_size[0], -self.frame[1] * self.pixel[1] - self.half_size[1]

    @cached_property
    def block(self) -> Block:
        """What glsl/post/film.glsl reads."""
        return Block({"extent": self.extent, "corner": self.corner, "half_size": self.half_size})

    def size_at(self, texels: float) -> Size:
        """The size of a copy with `texels` along the frame's longer side, whatever the image's resolution is."""
        texels /= max(1, max(self.extent) / 4)  # a tiny camera frame in a large viewport must not need huge textures
        return max(1, round(self.extent[0] * texels)), max(1, round(self.extent[1] * texels))
