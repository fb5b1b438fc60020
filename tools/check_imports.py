"""Holds the import directions: Blender -> sync and materials -> render -> device, and those inside render/."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLENDER = {"bpy", "bpy_extras", "bl_ui", "bmesh", "mathutils", "addon_utils"}
GUARDED = BLENDER | {"gpu", "gpu_extras", "blf", "penumbra"}
SHARED = {"errors", "arrays"}

# What each layer may import besides itself. The rest of addon/ faces Blender, and takes any layer.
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

# The parts of render/, lowest first. Each may import only from those before it, so there can be no cycle.
RENDER_ORDER = (
    *("core", "geometry", "bvh", "media", "lights", "shadows", "gi", "rays"),
    *("passes", "denoising", "volumes", "path_tracing", "style", "transparency", "post"),
    *(
        "optics",
        "pipeline",
        "outputs",
        "inspection",
        "tiling",
        "panorama",
        "replay",
        "optional_effects",
        "renderer",
        "checking",
        "gradual",
    ),
)

type Module = tuple[str, ...]


def layer_of(parts: Module) -> str:
    return parts[1] if parts[0] == "addon" and len(parts) > 1 else parts[0]


def imports_of(path: Path) -> Iterator[tuple[int, Module]]:
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = package[: len(package) - node.level + 1] + tuple(filter(None, (node.module or "").split(".")))
            yield from ((node.lineno, (*base, alias.name)) for alias in node.names)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module or ""] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
            yield from ((node.lineno, (top,)) for name in names if (top := name.partition(".")[0]) in GUARDED)


def fault(module: Module, imported: Module) -> str | None:
    layer, other = layer_of(module), layer_of(imported)
    if layer == other == "render":
        if unknown := {module[2], imported[2]} - set(RENDER_ORDER):
            return f"render/{min(unknown)} has no place in RENDER_ORDER of tools/check_imports.py"
        is_allowed = RENDER_ORDER.index(imported[2]) <= RENDER_ORDER.index(module[2])
        return None if is_allowed else f"render/{module[2]} may not import render/{imported[2]}"
    is_allowed = other in {layer, *SHARED, *ALLOWED[layer]} if layer in ALLOWED else other not in GUARDED - BLENDER
    return None if is_allowed else f"{layer} may not import {other}"


def violations() -> Iterator[str]:
    for path in sorted([*(ROOT / "addon").rglob("*.py"), *(ROOT / "nodes").rglob("*.py")]):
        name = path.relative_to(ROOT)
        faults = {(line, fault(name.with_suffix("").parts, imported)) for line, imported in imports_of(path)}
        yield from sorted(f"{name}:{line}: {message}" for line, message in faults if message)


if __name__ == "__main__":
    sys.exit("\n".join(violations()) or 0)
