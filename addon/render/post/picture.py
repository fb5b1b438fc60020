"""What the chain is given: an image, and what is known about the camera that took it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...device import Texture
from ...formats.color_spaces import REC709
from .film import Film, Pair


@dataclass(frozen=True)
class Aperture:
    blades: int = 0  # under 3 is round
    rotation: float = 0.0
    ratio: float = 1.0  # height over width, as an anamorphic lens has it

    @property
    def area(self) -> float:
        """With its corners on the unit circle, and before `ratio`."""
        return self.blades / 2 * math.sin(math.tau / self.blades) if self.blades >= 3 else math.pi

    @property
    def uniform(self) -> Pair:
        """The `blades` of glsl/post/aperture.glsl."""
        return float(self.blades), float(self.rotation)


@dataclass(frozen=True)
class Defocus:
    """The blur's radius on the film at a depth z: constant + inverse / z + linear * z, below 0 before the focus."""

    constant: float
    inverse: float = 0.0
    linear: float = 0.0


@dataclass(frozen=True)
class FlareLight:
    place: Pair  # on the film
    radius: float  # on the film
    depth: float  # whatever is nearer than this hides it
    light: tuple[float, float, float]  # its radiance times its area on the film


@dataclass(frozen=True)
class Picture:
    color: Texture  # linear, premultiplied and finite
    film: Film
    frame: int = 0
    is_transparent: bool = False
    is_anti_aliased: bool = False  # while `depth` is not
    working_space: str = REC709
    depth: Texture | None = None  # distance along the view axis, in the first channel
    velocity: Texture | None = None  # pixels travelled while the shutter is open, if that is still to be blurred
    defocus: Defocus | None = None  # if that is still to be blurred
    aperture: Aperture = Aperture()
    lights: Sequence[FlareLight] = ()
