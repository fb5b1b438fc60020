"""Renders the README's two pictures, and saves their scenes in build/demo: make readme-docs"""

import sys
from typing import Any

import bpy

from .checkout import ROOT
from .scenes import lamplighter, living_room

SCENES = {"lamplighter": (lamplighter.build, (640, 720)), "living-room": (living_room.build, (960, 540))}


def main() -> None:
    (folder := ROOT / "build/demo").mkdir(parents=True, exist_ok=True)
    for name in sys.argv[1:] or SCENES:
        build, size = SCENES[name]
        scene: Any = build(size)
        bpy.ops.wm.save_as_mainfile(filepath=str(folder / f"{name}.blend"))
        scene.render.image_settings.file_format, scene.render.image_settings.quality = "JPEG", 90
        scene.render.filepath = str(ROOT / f"docs/images/{name}.jpg")
        bpy.ops.render.render(write_still=True)
