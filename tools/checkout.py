"""Loads this checkout as the package `penumbra`, and runs one of its tools: python tools/checkout.py showcase"""

import importlib
import importlib.util
import os
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def load() -> None:
    """Start Blender with an empty profile, and register the extension."""
    spec = importlib.util.spec_from_file_location(
        "penumbra", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
    )
    assert spec and spec.loader
    package = sys.modules["penumbra"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    package.register()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="penumbra-profile-") as profile:
        os.environ["BLENDER_USER_RESOURCES"] = profile  # read when bpy starts
        load()
        importlib.import_module(f"penumbra.tools.{sys.argv.pop(1)}").main()
