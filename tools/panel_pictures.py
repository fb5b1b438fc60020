"""Takes the manual's screenshots in the Blender that $BLENDER names: make panel-docs"""

import importlib
import shutil
import sys
import tempfile
from pathlib import Path

from .checkout import ROOT

FOLDER = ROOT / "docs/images/panels"


def main() -> None:
    sys.path.insert(0, str(ROOT / "tests"))
    window = importlib.import_module("support.window")
    with tempfile.TemporaryDirectory() as folder:
        names = window.run_in_window(ROOT / "tests/in_window/screenshots.py", folder, size=(1440, 1000))
        FOLDER.mkdir(parents=True, exist_ok=True)
        for name in names:
            shutil.copy(Path(folder) / name, FOLDER / name)
