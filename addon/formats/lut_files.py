"""Reads any LUT file, and writes .cube files."""

from functools import lru_cache
from pathlib import Path

from ..arrays import Floats
from ..errors import PenumbraError
from . import lut_images, lut_text
from .lut import Lut
from .safe_write import replacing

SUFFIXES = (*lut_text.SUFFIXES, *lut_images.SUFFIXES)
LARGEST_FILE = 128 * 2**20


def read_lut(file: str | Path) -> Lut:
    """The table in `file`: the same object until the file changes."""
    path = Path(file)
    try:
        status = path.stat()
    except OSError as error:
        raise PenumbraError(f"Cannot read the LUT {path}: {error.strerror}") from error
    found = _read(path, status.st_mtime_ns, status.st_size)
    if isinstance(found, str):
        raise PenumbraError(f"Cannot read the LUT {path}: {found}")
    return found


@lru_cache(maxsize=8)
def _read(path: Path, _modified: int, size: int) -> Lut | str:
    """A failure is remembered too, as its cause: a panel asks on every redraw."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        return f"its name does not end in one of {', '.join(SUFFIXES)}"
    if size > LARGEST_FILE:
        return f"it is larger than the limit of {LARGEST_FILE >> 20} MB"
    try:
        return lut_text.parse(path.read_bytes(), suffix) if suffix in lut_text.SUFFIXES else lut_images.read(path)
    except OSError as error:
        return str(error.strerror)
    except PenumbraError as error:
        return str(error)


def write_cube(path: Path, cube: Floats, title: str) -> None:
    """Write a cube of [blue, green, red] whose input runs from 0 to 1."""
    plain_title = "".join(each if each.isascii() and each.isprintable() and each != '"' else "_" for each in title)
    rows = "{:.6f} {:.6f} {:.6f}\n" * (cube.size // 3)
    with replacing(path) as draft:
        text = f'TITLE "{plain_title}"\nLUT_3D_SIZE {len(cube)}\n' + rows.format(*cube.ravel().tolist())
        draft.write_text(text, encoding="ascii", newline="\n")
