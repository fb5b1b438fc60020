"""Builds the extension's zip with Blender's own builder, and has Blender's own validator check it: make build"""

import subprocess
import sys
from pathlib import Path

import bpy

from .checkout import ROOT


def main() -> None:
    scripts = Path(bpy.utils.system_resource("SCRIPTS"))  # type: ignore[attr-defined]
    command = [sys.executable, str(scripts / "addons_core/bl_pkg/cli/blender_ext.py")]
    archive = Path(sys.argv[1]).absolute()
    archive.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run([*command, "build", "--source-dir", str(ROOT), "--output-filepath", str(archive)], check=True)
    subprocess.run([*command, "validate", str(archive)], check=True)
