"""Runs the `penumbra` command from this checkout, in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
START = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("penumbra", sys.argv.pop(1) + "/__init__.py")
sys.modules["penumbra"] = importlib.util.module_from_spec(spec)
from penumbra.addon.cli import main
sys.exit(main())
"""


def penumbra(*arguments, root=ROOT, **environment):
    command = [sys.executable, "-c", START, str(root), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, env=os.environ | environment)
