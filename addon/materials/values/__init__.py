"""Translators of the nodes that give numbers, vectors and colours. Importing a module registers its nodes."""

from . import (
    arithmetic,
    attributes,
    colors,
    coordinates,
    ies,
    images,
    inputs,
    mixing,
    noises,
    normals,
    patterns,
    ramps,
    sky,
    spectra,
    traced,
    vectors,
)

__all__ = [
    "arithmetic",
    "attributes",
    "colors",
    "coordinates",
    "ies",
    "images",
    "inputs",
    "mixing",
    "noises",
    "normals",
    "patterns",
    "ramps",
    "sky",
    "spectra",
    "traced",
    "vectors",
]
