"""Registers the extension's parts with Blender. Nothing here may touch the GPU."""

from . import cli, engine
from .compositor import menus
from .final import main_thread
from .ui import overlay as overlay_panels
from .ui import panels, playblast, post, preferences, presets, problems, properties, shading, style, toon_nodes
from .viewport import overlay

PARTS = (
    properties,
    main_thread,
    engine,
    post,
    style,
    toon_nodes,
    presets,
    problems,
    playblast,
    panels,
    shading,
    menus,
    overlay_panels,
    overlay,
    preferences,
    cli,
)


def register() -> None:
    for part in PARTS:
        part.register()


def unregister() -> None:
    for part in reversed(PARTS):
        part.unregister()
