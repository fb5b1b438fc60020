"""Finds the property of a data-block that an Attribute node names."""

import re
from typing import Any

type Quad = tuple[float, float, float, float]

NOTHING: Quad = (0.0, 0.0, 0.0, 0.0)


def as_quad(value: Any) -> Quad | None:
    """A number becomes a grey, and a short array is padded. Anything else is no attribute."""
    try:
        numbers = [value] * 3 if isinstance(value, int | float) else list(value)
    except TypeError:
        return None
    if not 0 < len(numbers) <= 4 or not all(isinstance(each, int | float) for each in numbers):
        return None
    x, y, z, w = map(float, [*numbers, *(0.0, 0.0, 0.0, 1.0)[len(numbers) :]])
    return x, y, z, w


def _property(owner: Any, name: str) -> Any:
    if name in owner:
        return owner[name]
    try:
        return None if re.search(r"\[\d+]$", name) else owner.path_resolve(name)  # Cycles reads only whole arrays
    except ValueError:
        return None


def first_property(name: str, *owners: Any) -> Quad:
    """The custom property `name`, or the built-in one at that path, of the first owner that has it."""
    found = (as_quad(_property(owner, name)) for owner in owners if owner is not None and name)
    return next((quad for quad in found if quad is not None), NOTHING)
