"""The source tree keeps the rules of docs/architecture.md."""

import ast
import re

import pytest

from penumbra.tools import check_imports
from penumbra.tools.checkout import ROOT


@pytest.mark.parametrize(
    ("module", "imported", "is_allowed"),
    [
        ("addon.render.passes.ao", "addon.render.core.frame", True),
        ("addon.render.core.frame", "addon.render.passes.ao", False),
        ("addon.render.gi.voxels", "addon.render.pipeline", False),
        ("addon.render.unlisted.effect", "addon.render.core.frame", False),
        ("addon.render.core.frame", "bpy", False),
        ("addon.final.render", "gpu", False),
    ],
)
def test_the_import_check_tells_the_directions_apart(module, imported, is_allowed):
    assert (check_imports.fault(tuple(module.split(".")), tuple(imported.split("."))) is None) == is_allowed


def test_a_shader_is_named_for_its_stage_exactly_if_it_is_an_entry_point():
    shaders = list((ROOT / "glsl").rglob("*.glsl"))
    named = {each for each in shaders if each.name.endswith((".vert.glsl", ".frag.glsl", ".comp.glsl"))}
    assert named == {each for each in shaders if "void main()" in each.read_text(encoding="utf-8")}


def test_every_shader_that_is_mentioned_exists():
    files = [*(ROOT / "addon").rglob("*.py"), *(ROOT / "glsl").rglob("*.glsl")]
    text = "\n".join(each.read_text(encoding="utf-8") for each in files)
    mentioned = {name.removeprefix("glsl/") for name in re.findall(r"(?<![\w/}])(?:\w+/)+[\w.]+\.glsl", text)}
    assert len(mentioned) > 100
    assert [it for it in mentioned if not any((ROOT / base / it).exists() for base in ("glsl", "glsl/material"))] == []


def test_the_extension_imports_nothing_that_makes_threads():
    """extensions.blender.org turns down threading and queue. The others would only bring them in by another door."""
    refused = {"threading", "queue", "_thread", "_queue", "concurrent", "asyncio", "multiprocessing", "importlib"}
    files = [ROOT / "__init__.py", *(ROOT / "addon").rglob("*.py"), *(ROOT / "nodes").rglob("*.py")]
    names = set()
    for node in (node for each in files for node in ast.walk(ast.parse(each.read_text(encoding="utf-8")))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.add(node.module)
        elif isinstance(node, ast.Name) and node.id == "__import__":
            names.add("importlib")
    assert "bpy" in names
    assert not {name.partition(".")[0] for name in names} & refused
