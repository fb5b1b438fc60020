"""Blackbody and Wavelength."""

import numpy as np

from ...arrays import Floats
from ..colorimetry import OBSERVER, WAVELENGTHS, rgb_from_xyz
from ..node import Node
from ..registry import Outputs, translates
from ..table import PLACES

COLDEST, HOTTEST = 800.0, 12000.0  # kelvin; Cycles' colour stays the same beyond them
SECOND_RADIATION_CONSTANT = 1.4388e7  # nm K
WAVELENGTH_SCALE = 1 / 2.52  # Cycles', which keeps each channel under 1


def _row_of(xyz: Floats) -> Floats:
    return np.pad(rgb_from_xyz(xyz), ((0, 0), (0, 1)))


def _glow() -> Floats:
    """Planck's law, at a luminance of 1. Colour changes evenly with the inverse of the temperature."""
    inverse_temperatures = (1 - PLACES) / HOTTEST + PLACES / COLDEST
    spectra = WAVELENGTHS**-5 / np.expm1(SECOND_RADIATION_CONSTANT * inverse_temperatures[:, None] / WAVELENGTHS)
    xyz = spectra @ OBSERVER
    return _row_of(xyz / xyz[:, 1:2])


def _rainbow() -> Floats:
    places = np.linspace(0, 1, len(OBSERVER))
    return _row_of(np.transpose([np.interp(PLACES, places, curve) for curve in OBSERVER.T]) * WAVELENGTH_SCALE)


def blackbody_color(node: Node, kelvin: str) -> str:
    temperature = f"clamp({kelvin}, {COLDEST}, {HOTTEST})"
    place = f"({HOTTEST} / {temperature} - 1.0) / {HOTTEST / COLDEST - 1}"
    return f"max(table_line({node.table_row('blackbody', _glow)}, {place}).rgb, 0.0)"


@translates("Blackbody")
def blackbody(node: Node) -> Outputs:
    return {"Color": blackbody_color(node, node.input("Temperature"))}


@translates("Wavelength")
def wavelength(node: Node) -> Outputs:
    place = f"({node.input('Wavelength')} - {WAVELENGTHS[0]}) / {WAVELENGTHS[-1] - WAVELENGTHS[0]}"
    color = f"table_line({node.table_row('wavelength', _rainbow)}, clamp01({place})).rgb"
    return {"Color": f"max({color}, 0.0) * float(abs({place} - 0.5) <= 0.5)"}
