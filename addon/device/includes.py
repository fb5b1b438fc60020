"""Reads GLSL files and expands their #include lines."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

GLSL_ROOT = Path(__file__).resolve().parents[2] / "glsl"


@cache
def _read(name: str) -> str:
    return (GLSL_ROOT / name).read_text(encoding="utf-8")


def files_of(name: str, generated: Mapping[str, str]) -> set[str]:
    """`name`, and all that it may include."""
    found, waiting = set[str](), {name}
    while waiting:
        found |= waiting
        texts = [generated[file] if file in generated else _read(file) for file in waiting]
        waiting = {file for text in texts for file in re.findall(r'(?m)^#\s*include "(.*)"', text)} - found
    return found


def expand(name: str, generated: Mapping[str, str]) -> str:
    """The text of glsl/`name`, or of `generated[name]`, with each included file in it once.

    Includes are expanded before the preprocessor runs. One inside an #if may be dropped by it, so a later one is
    expanded again, and a guard keeps the two apart.
    """
    lines: list[str] = []
    seen: list[set[str]] = [set()]  # for each open #if

    def add(file: str) -> None:
        if any(file in each for each in seen):
            return
        seen[-1].add(file)
        guard = "INCLUDED_" + re.sub(r"\W", "_", file)
        lines.extend((f"#ifndef {guard}", f"#define {guard}"))
        for line in (generated[file] if file in generated else _read(file)).splitlines():
            directive = line[1:].lstrip() if line.startswith("#") else ""
            if directive.startswith("include"):
                add(line.split('"')[1])
                continue
            if directive.startswith(("el", "endif")):
                seen.pop()
            if directive.startswith(("if", "el")):
                seen.append(set())
            lines.append(line)
        lines.append("#endif")

    add(name)
    return "\n".join(lines) + "\n"
