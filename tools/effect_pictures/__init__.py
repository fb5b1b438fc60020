"""Renders the pictures of the manual's pages on effects: make effect-docs [ONLY="shadows ..."]"""

import sys
from typing import Any

import bpy

from ...addon.commands.console import quiet_blender
from ...addon.final import notices
from ..checkout import ROOT
from . import compositing, series

SERIES = series.SERIES | compositing.SERIES
FOLDER = ROOT / "docs/images/effects"
LOSSLESS = ROOT / "build/effects"  # to look for faults in, which JPEG would hide or fake


def _save(name: str) -> None:
    scene: Any = bpy.context.scene
    settings = scene.render.image_settings
    for settings.file_format, path in (("PNG", LOSSLESS / f"{name}.png"), ("JPEG", FOLDER / f"{name}.jpg")):
        settings.quality = 85
        bpy.data.images["Render Result"].save_render(str(path))


def main() -> None:
    if unknown := set(sys.argv[1:]) - SERIES.keys():
        sys.exit(f"There is no series {', '.join(unknown)}. Choose from: {', '.join(SERIES)}")
    with quiet_blender() as console:
        for title in sys.argv[1:] or SERIES:
            for name in SERIES[title]():
                bpy.ops.render.render()
                _save(f"{title}-{name}")
                console.say(" ".join([f"Wrote {title}-{name}.jpg", *notices.of(bpy.context.scene)]))
