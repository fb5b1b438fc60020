"""Reads the attributes that materials ask for."""

from .elements import Elements
from .of_geometry import read_attribute
from .of_objects import read_object_attribute
from .strands import Strands

__all__ = ["Elements", "Strands", "read_attribute", "read_object_attribute"]
