"""Compiles shader node trees to GLSL. `values` and `shaders` hold one small translator for each node."""

from . import shaders, values
from .registry import TRANSLATORS
from .trees import compile_light, compile_material, compile_world, plain

__all__ = ["TRANSLATORS", "compile_light", "compile_material", "compile_world", "plain", "shaders", "values"]
