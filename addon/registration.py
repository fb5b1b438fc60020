"""Registers the extension's parts with Blender. Nothing here may touch the GPU."""

from . import engine
from .ui import compositor, panels, post, properties

PARTS = (properties, engine, post, panels, compositor)


def register() -> None:
    for part in PARTS:
        part.register()


def unregister() -> None:
    for part in reversed(PARTS):
        part.unregister()
