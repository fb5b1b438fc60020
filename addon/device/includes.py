"""Reads GLSL files and expands their #include lines."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

GLSL_ROOT = Path(__file__).resolve().parents[2] / "glsl"


@cache
def _read(name: str) -> str:
    return (GLSL_ROOT / name).read_text(encoding="utf-8")


def expand(name: str, generated: Mapping[str, str]) -> str:
    """The text of glsl/`name`, or of `generated[name]`, with each included file in it once.

    Includes are expanded before the preprocessor runs, so keep them outside of #if.
    """
    seen: set[str] = set()
    lines: list[str] = []

    def add(file: str) -> None:
        if file in seen:
            return
        seen.add(file)
        for line in (generated[file] if file in generated else _read(file)).splitlines():
            if line.startswith("#include"):
                add(line.split('"')[1])
            else:
                lines.append(line)

    add(name)
    return "\n".join(lines) + "\n"
