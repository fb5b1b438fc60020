"""Runs the tests, and writes the report line by line: a driver may crash or hang at any of them."""

import platform
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TextIO

import bpy

from .. import device
from ..commands.render_inputs import cause_of
from ..errors import PenumbraError
from ..version import version
from .cases import CASES

MAX_LOG_LINES = 20
NAME_WIDTH = 40


def _machine() -> Iterator[tuple[str, object]]:
    yield "Penumbra", version()
    yield "Blender", f"{bpy.app.version_string}, {'the program' if bpy.app.binary_path else 'as a Python module'}"
    yield "System", f"{platform.platform()}, Python {platform.python_version()}"
    yield from device.capabilities().items()


def _explain(error: Exception, log: TextIO) -> list[str]:
    """Its cause, then what the driver said."""
    cause = cause_of(error) if isinstance(error, RuntimeError | PenumbraError) else f"{type(error).__name__}: {error}"
    sys.stdout.flush()
    said = [line.rstrip() for line in log.read().splitlines() if line.strip()]
    first = next((index for index, line in enumerate(said) if "error" in line.lower()), len(said))
    return [
        cause,
        *getattr(error, "__notes__", ()),
        *(line for line in said[first:][:MAX_LOG_LINES] if cause not in line),
    ]


def run(only: Sequence[str], out: TextIO, log_path: Path) -> None:
    """`log_path` is where Blender's own output goes."""
    if unknown := [name for name in only if name not in CASES]:
        raise PenumbraError(f"There is no test '{unknown[0]}'. The tests are: {', '.join(CASES)}")
    for name, value in _machine():
        print(f"{name + ':':<{NAME_WIDTH}}{value}", file=out)
    print(file=out)
    names, failed = [name for name in CASES if name in only or not only], []
    with log_path.open(encoding="utf-8", errors="replace") as log:
        for index, name in enumerate(names, start=1):
            title = f"{index:>2}/{len(names)} {CASES[name].label} ({name})"
            print(f"{title:<{NAME_WIDTH - 1}} ", end="", file=out, flush=True)
            log.read()
            start = time.perf_counter()
            try:
                verdict, lines = "ok", [CASES[name].run()]
            except Exception as error:  # the other tests still tell something
                verdict, lines = "FAILED", _explain(error, log)
                failed.append(name)
            details = "\n      ".join(lines)
            print(f"{verdict:<6} {time.perf_counter() - start:5.1f} s  {details}".rstrip(), file=out, flush=True)
    if failed:
        raise PenumbraError(f"{len(failed)} of {len(names)} tests failed: {', '.join(failed)}")
    print(f"\nAll {len(names)} tests passed", file=out, flush=True)
