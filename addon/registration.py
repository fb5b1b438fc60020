"""Registers the extension's parts with Blender. Nothing here may touch the GPU."""

from . import engine, main_thread, overlay
from .ui import compositor, panels, post, presets, properties, style
from .ui import overlay as overlay_panels

PARTS = (properties, main_thread, engine, post, style, presets, panels, compositor, overlay_panels, overlay)


def register() -> None:
    for part in PARTS:
        part.register()


def unregister() -> None:
    for part in reversed(PARTS):
        part.unregister()
