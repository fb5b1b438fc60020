"""Writes the table in docs/shader-nodes.md from the compiler's registry: python tools/checkout.py node_table"""

from pathlib import Path

import bpy

from ..addon.materials import TRANSLATORS

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "shader-nodes.md"
MARKER = "<!-- The rest of this page is written by tools/node_table.py. -->"


def _title(kind: str) -> str:
    return str(getattr(bpy.types, kind).bl_rna.name)


def page() -> str:
    """The whole page as it should be."""
    introduction = PAGE.read_text(encoding="utf-8").partition(MARKER)[0]
    rows = sorted((_title(kind), translator.differences.rstrip(".")) for kind, translator in TRANSLATORS.items())
    table = "\n".join(f"| {title} | {differences} |" for title, differences in rows)
    return f"{introduction}{MARKER}\n\n| Node | Known differences from Cycles |\n|---|---|\n{table}\n"


def main() -> None:
    PAGE.write_text(page(), encoding="utf-8")
