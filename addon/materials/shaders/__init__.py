"""Translators of the nodes that give shaders, and of those that read light. Importing a module registers its nodes."""

from . import hair, lit, principled, simple, specular, subsurface, volumes

__all__ = ["hair", "lit", "principled", "simple", "specular", "subsurface", "volumes"]
