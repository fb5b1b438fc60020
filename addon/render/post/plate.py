"""What the chain is given: an image, and what is known about the camera that took it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...device import Texture
from ...formats.color_spaces import REC709
from ...scene.lens import Aperture
from .aperture_cells import Cell
from .film import Film, Pair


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
class Plate:
    color: Texture  # linear, premultiplied and finite
    film: Film
    frame: int = 0
    is_transparent: bool = False
    is_anti_aliased: bool = False  # while `depth` is not
    working_space: str = REC709
    depth: Texture | None = None  # distance along the view axis, in the first channel
    velocity: Texture | None = None  # two vectors in pixels, if they are still to be blurred along
    shutter: Pair = (1.0, 0.0)  # how much of each is travelled while the shutter is open
    defocus: Defocus | None = None  # if that is still to be blurred
    aperture: Aperture = Aperture()
    cell: Cell | None = None  # the part of the aperture to blur with, if not all
    jitter: Pair = (0.0, 0.0)  # where in each pixel its sample was taken
    lights: Sequence[FlareLight] = ()
