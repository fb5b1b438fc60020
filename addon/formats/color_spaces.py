"""Colour spaces and views of Blender's OpenColorIO configuration, as matrices and tables."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
import PyOpenColorIO as ocio

from ..arrays import Floats
from ..errors import PenumbraError
from .lut import neutral_cube

REC709, SRGB = "Linear Rec.709", "sRGB"
XYZ_FROM_REC709 = np.array(
    [[0.4123908, 0.3575843, 0.1804808], [0.2126390, 0.7151687, 0.0721923], [0.0193308, 0.1191948, 0.9505322]]
)
BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
# A black body's u and v, each a ratio of two polynomials in kelvin.
# Krystek 1985, "An algorithm to calculate correlated colour temperature".
KRYSTEK_U = ((1.28641212e-7, 1.54118254e-4, 0.860117757), (7.08145163e-7, 8.42420235e-4, 1.0))
KRYSTEK_V = ((4.20481691e-8, 4.22806245e-5, 0.317398726), (1.61456053e-7, -2.89741816e-5, 1.0))

# The spaces that a LUT may be made for, besides sRGB.
POWERS = {"LINEAR": 1.0, "REC1886": 2.4}
# In Blender's colour configuration: the encoded space, and the linear one with the same primaries.
LOG_SPACES = {
    "ACESCCT": ("ACEScct", "ACEScg"),
    "LOGC3": ("ARRI LogC3 (EI800)", "Linear ARRI Wide Gamut 3"),
    "LOGC4": ("ARRI LogC4", "Linear ARRI Wide Gamut 4"),
    "SLOG3": ("S-Log3 S-Gamut3.Cine", "Linear S-Gamut3.Cine"),
    "VLOG": ("V-Log V-Gamut", "Linear V-Gamut"),
    "LOG3G10": ("Log3G10 REDWideGamutRGB", "Linear REDWideGamutRGB"),
    "DAVINCI": ("DaVinci Intermediate WideGamut", "Linear DaVinci WideGamut"),
}


def srgb_from_linear(values: Floats) -> Floats:
    curved = 1.055 * np.maximum(values, 0.0031308) ** (1 / 2.4) - 0.055
    return np.where(values < 0.0031308, values * 12.92, curved)


def linear_from_srgb(values: Floats) -> Floats:
    return np.where(values < 0.04045, values / 12.92, ((np.maximum(values, 0.04045) + 0.055) / 1.055) ** 2.4)


def _apply(colors: Floats, *transforms: Any) -> Floats:
    result = np.array(colors, dtype=np.float32, order="C")
    try:
        processor = ocio.GetCurrentConfig().getProcessor(ocio.GroupTransform(list(transforms)))
        processor.getOptimizedCPUProcessor(ocio.OPTIMIZATION_LOSSLESS).applyRGB(result)
    except ocio.Exception as error:
        raise PenumbraError(f"The OpenColorIO configuration in use lacks what is needed: {error}") from error
    return result


def convert(colors: Floats, source: str, target: str) -> Floats:
    """RGB triples from one named colour space to another."""
    if source == target:
        return colors
    if {source, target} == {SRGB, REC709}:  # needs nothing of the configuration
        return linear_from_srgb(colors) if source == SRGB else srgb_from_linear(colors)
    return _apply(colors, ocio.ColorSpaceTransform(_configured(source), _configured(target)))


def _configured(space: str) -> str:
    """A studio's configuration has its own name for Rec.709."""
    names = (REC709, "lin_rec709_scene", "lin_rec709", "lin_srgb") if space == REC709 else ()
    return next(filter(canonical_name, names), space)


def canonical_name(name: str) -> str | None:
    """The configuration's own name for a colour space that is known by a name, an alias or a role."""
    space = ocio.GetCurrentConfig().getColorSpace(name)
    return str(space.getName()) if space else None


@cache
def matrix(source: str, target: str) -> Floats:
    """The 4x4 matrix between two linear colour spaces."""
    result = np.eye(4)
    result[:3, :3] = convert(np.eye(3), source, target).T
    return result


@dataclass(frozen=True)
class Lattice:
    """Where a table samples light: at even steps of log2(value + offset) in a linear colour space."""

    size: int
    stops: tuple[float, float]
    offset: float = 0.0
    space: str = REC709
    power: float = 1.0  # the table's values, raised to this, are linear

    def light_at(self, places: Floats) -> Floats:
        return np.exp2(self.stops[0] + places * (self.stops[1] - self.stops[0])) - self.offset


# The first two views are tables themselves. Sampled at their own nodes, they come out exact.
_OWN_LATTICES = {
    "AgX": Lattice(57, (-12.47393, 12.5260688117), space="Linear FilmLight E-Gamut", power=2.4),
    "Khronos PBR Neutral": Lattice(57, (-9.0, 10.0)),
    "ACES 1.3": Lattice(97, (-9.0, 8.0), offset=2**-9),  # it leaves the display's gamut, where a power has a kink
}
_FINE_LATTICE = Lattice(97, (-9.0, 8.0), offset=2**-9, power=2.4)


@lru_cache(maxsize=4)
def bake_view(view: str, look: str = "") -> tuple[Lattice, Floats]:
    """A view of the sRGB display, as a cube that gives the display's light."""
    lattice = _OWN_LATTICES.get(view, _FINE_LATTICE)
    looks = [ocio.LookTransform(lattice.space, lattice.space, look)] if look else []
    display = ocio.DisplayViewTransform(lattice.space, "sRGB", view)
    light = linear_from_srgb(_apply(lattice.light_at(neutral_cube(lattice.size)), *looks, display))
    return lattice, np.sign(light) * np.abs(light) ** (1 / lattice.power)


@lru_cache(maxsize=2)
def bake_look(look: str, view: str) -> tuple[Lattice, Floats]:
    """A look alone, as a cube that gives places in the cube of `view`. A coarse view stays exact this way."""
    lattice, target = Lattice(97, (-10.0, 12.0), offset=2**-10), _OWN_LATTICES[view]
    light = _apply(lattice.light_at(neutral_cube(lattice.size)), ocio.LookTransform(REC709, target.space, look))
    return lattice, (np.log2(np.maximum(light, 1e-10)) - target.stops[0]) / (target.stops[1] - target.stops[0])


LOG_LATTICE = Lattice(4096, (-6.0, 10.0), offset=2**-5)


@cache
def log_curves(space: str, linear_space: str) -> tuple[Floats, Floats]:
    """A camera's log curve, sampled on LOG_LATTICE, and its inverse for code values from 0 to 1."""
    ramp = np.linspace(0, 1, LOG_LATTICE.size)[:, None].repeat(3, axis=1)
    return convert(LOG_LATTICE.light_at(ramp), linear_space, space), convert(ramp, space, linear_space)
