"""Writes the table of supported nodes in docs/shader-nodes.md, from the compiler's registry."""

import importlib
import importlib.util
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import bpy

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "shader-nodes.md"
MARKER = "<!-- The rest of this page is written by tools/node_table.py. -->"


def _title(kind: str) -> str:
    return str(getattr(bpy.types, kind).bl_rna.name)


def page(translators: Mapping[str, Any]) -> str:
    """The whole page as it should be."""
    introduction = PAGE.read_text(encoding="utf-8").partition(MARKER)[0]
    rows = sorted((_title(kind), translator.differences.rstrip(".")) for kind, translator in translators.items())
    table = "\n".join(f"| {title} | {differences} |" for title, differences in rows)
    return f"{introduction}{MARKER}\n\n| Node | Known differences from Cycles |\n|---|---|\n{table}\n"


def main() -> None:
    spec: Any = importlib.util.spec_from_file_location("penumbra", ROOT / "__init__.py")
    sys.modules["penumbra"] = importlib.util.module_from_spec(spec)
    bpy.utils.expose_bundled_modules()
    PAGE.write_text(page(importlib.import_module("penumbra.addon.materials").TRANSLATORS), encoding="utf-8")


if __name__ == "__main__":
    main()
