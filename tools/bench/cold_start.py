"""The first image of a new process that has no compiled shader to start from."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from .. import showcase
from ..checkout import ROOT
from .frames import ENGINES, SIZE
from .measure import Table, animate

PAIRS = (("Penumbra, Draft", "EEVEE, 1 sample"), ("Penumbra, Final", "EEVEE, 16 samples"))
MARK = "seconds: "


def _first_image(engine: str) -> float:
    with tempfile.TemporaryDirectory() as empty:
        uncached = {"MESA_SHADER_CACHE_DISABLE": "true", "__GL_SHADER_DISK_CACHE": "0", "XDG_CACHE_HOME": empty}
        command = [sys.executable, str(ROOT / "tools/checkout.py"), "bench.cold_start", engine]
        output = subprocess.run(command, env=os.environ | uncached, capture_output=True, text=True, check=True).stdout
    return float(output.split(MARK)[1].split()[0])


def tables() -> Iterator[Table]:
    rows = []
    for names in PAIRS:
        ours, theirs = map(_first_image, names)
        rows.append((" / ".join(names), f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"))
    title = "The first image of the showcase, with the driver's shader cache off"
    yield Table(title, ("Engines", "Penumbra (s)", "EEVEE (s)", "Ratio"), rows)


def main() -> None:
    ENGINES[sys.argv[1]](showcase.build(SIZE))
    print(f"{MARK}{animate(1).first}")
