"""Holds the import directions: Blender -> sync and materials -> render -> device."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLENDER = {"bpy", "bpy_extras", "bl_ui", "bmesh", "mathutils", "addon_utils"}
GUARDED = BLENDER | {"gpu", "gpu_extras", "blf", "penumbra"}
SHARED = {"errors", "arrays"}

# What each layer may import besides itself. The modules directly in addon/ are the ways in: they take any layer.
ALLOWED = {
    "settings": set(),
    "formats": set(),
    "device": {"gpu", "blf"},
    "scene": {"settings", "device"},
    "render": {"scene", "settings", "formats", "device"},
    "materials": {"scene", "settings", "device", *BLENDER},
    "sync": {"materials", "scene", "settings", "formats", "device", *BLENDER},
    "nodes": {"settings", "formats", "ui", *BLENDER},
}


def layer_of(parts: tuple[str, ...]) -> str:
    return parts[1] if parts[0] == "addon" and len(parts) > 1 else parts[0]


def imported_layers(path: Path) -> Iterator[tuple[int, str]]:
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = package[: len(package) - node.level + 1] + tuple(filter(None, (node.module or "").split(".")))
            yield from ((node.lineno, layer_of((*base, alias.name))) for alias in node.names)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module or ""] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
            yield from ((node.lineno, top) for name in names if (top := name.partition(".")[0]) in GUARDED)


def violations() -> Iterator[str]:
    for path in sorted([*(ROOT / "addon").rglob("*.py"), *(ROOT / "nodes").rglob("*.py")]):
        layer = layer_of(path.relative_to(ROOT).with_suffix("").parts)
        for line, other in set(imported_layers(path)):
            if layer in ALLOWED:
                is_allowed = other in {layer, *SHARED, *ALLOWED[layer]}
            else:
                is_allowed = other not in GUARDED - BLENDER
            if not is_allowed:
                yield f"{path.relative_to(ROOT)}:{line}: {layer} may not import {other}"


if __name__ == "__main__":
    sys.exit("\n".join(violations()) or 0)
