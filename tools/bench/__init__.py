"""The benchmark. Each module of this package with a `tables()` adds its own: make bench [ONLY="frames ..."]"""

import importlib
import os
import pkgutil
import sys

import bpy

from ...addon import device
from ...addon.commands.console import quiet_blender


def main() -> None:
    names = sys.argv[1:] or [each.name for each in pkgutil.iter_modules(__path__)]
    with quiet_blender() as console:
        device.ensure_context()
        console.say(f"Blender {bpy.app.version_string}, {device.description()}, {os.cpu_count()} cores")
        for name in names:
            module = importlib.import_module(f"{__name__}.{name}")
            for table in module.tables() if hasattr(module, "tables") else ():
                console.say(f"\n{table}")
