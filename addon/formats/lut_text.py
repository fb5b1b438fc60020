"""Text LUTs. OpenColorIO reads them, once their spelling is tidied and their length is checked."""

import math
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import PyOpenColorIO as ocio

from ..errors import PenumbraError
from .lut import LARGEST_CUBE, LARGEST_CURVE, Lut
from .text import decode

_METADATA = re.compile(r"BEGIN\s+METADATA.*?END\s+METADATA", re.DOTALL)
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+(E[-+]?\d+)?")
_CUBE_KEYWORDS = {
    "LUT_1D_SIZE": 1,
    "LUT_3D_SIZE": 1,
    "DOMAIN_MIN": 3,
    "DOMAIN_MAX": 3,
    "LUT_1D_INPUT_RANGE": 2,
    "LUT_3D_INPUT_RANGE": 2,
}


class _Line(NamedTuple):
    number: int
    words: list[str]


def parse(data: bytes, suffix: str) -> Lut:
    # Only titles and comments may be other than ASCII, and they are dropped: so a code page never matters.
    lines = _lines(decode(data, errors="replace"))
    tidy = _FORMATS[suffix](lines)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"table{suffix}"
        path.write_text("".join(" ".join(line.words) + "\n" for line in tidy), encoding="ascii", errors="replace")
        try:
            file = ocio.FileTransform(str(path), interpolation=ocio.INTERP_BEST)
            return _from_steps(ocio.Config.CreateRaw().getProcessor(file).createGroupTransform())
        except ocio.Exception as error:
            reason = " ".join(str(error).replace(str(path), "").split())
            raise PenumbraError(f"OpenColorIO refuses it ({reason})") from error


def _lines(text: str) -> Iterator[_Line]:
    """The lines that say something, in upper case and with decimal points."""
    text = text.upper().replace("\r\n", "\n").replace("\r", "\n").replace("\N{MINUS SIGN}", "-").rstrip("\x1a\0")
    text = _METADATA.sub(lambda found: "\n" * found[0].count("\n"), text)
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].replace(";", " ").split()
        if "," in line:
            words = [part for word in words for part in _without_commas(word)]
        if words and not words[0].startswith("TITLE"):
            yield _Line(number, words)


def _without_commas(word: str) -> list[str]:
    return [word.replace(",", ".")] if _DECIMAL_COMMA.fullmatch(word) else word.replace(",", " ").split()


def _numbers(line: _Line, count: int, skip: int = 0) -> list[float]:
    try:
        values = [float(word) for word in line.words[skip:]]
    except ValueError:
        values = []
    if len(values) != count or not all(map(math.isfinite, values)):
        found = " ".join(line.words)[:60]
        raise PenumbraError(f"line {line.number} should have {count} number{'s' * (count > 1)}, but reads {found!r}")
    return values


def _size(value: float, limit: int) -> int:
    if value > limit:
        raise PenumbraError(f"its size of {value:.0f} exceeds the limit of {limit}")
    if value < 2 or value % 1:
        raise PenumbraError(f"its size of {value:g} is not a whole number of 2 or more")
    return int(value)


def _cube_rows(sizes: list[float]) -> int:
    if len(set(sizes)) > 1:
        raise PenumbraError("its three sides differ in size, which OpenColorIO does not read")
    return _size(sizes[0], LARGEST_CUBE) ** 3


def _next(lines: Iterator[_Line]) -> _Line:
    if (line := next(lines, None)) is None:
        raise PenumbraError("it is empty or truncated: it ends before its table begins")
    return line


def _table(rows: list[_Line], count: int, columns: int) -> list[_Line]:
    whole_rows = len(rows) - bool(rows and len(rows[-1].words) < columns)
    if whole_rows < count:
        raise PenumbraError(f"it is truncated: it has {whole_rows} of {count} rows")
    for row in rows:
        _numbers(row, columns)
    if len(rows) > count:
        raise PenumbraError(f"it has {len(rows)} rows, but its size calls for {count}")
    return rows


def _tidy_cube(lines: Iterator[_Line]) -> list[_Line]:
    header: dict[str, _Line] = {}
    rows: list[_Line] = []
    count = 0
    for line in lines:
        keyword = line.words[0]
        if keyword in _CUBE_KEYWORDS:
            if keyword in header:
                raise PenumbraError(f"line {line.number} repeats {keyword}")
            header[keyword] = line
            first, *_ = _numbers(line, _CUBE_KEYWORDS[keyword], skip=1)
            if keyword.endswith("SIZE"):
                line.words[1] = str(size := _size(first, LARGEST_CURVE if "1D" in keyword else LARGEST_CUBE))
                count += size if "1D" in keyword else size**3
        elif keyword[0].isalpha() and not rows:
            raise PenumbraError(f"line {line.number} has the unknown keyword {keyword[:40]!r}")
        else:
            rows.append(line)
    if not count:
        raise PenumbraError("it has neither LUT_3D_SIZE nor LUT_1D_SIZE")
    return [*header.values(), *_table(rows, count, 3)]


def _tidy_3dl(lines: Iterator[_Line]) -> list[_Line]:
    """Flame's and Lustre's words, such as 3DMESH and gamma, say nothing that the numbers do not."""
    numeric = (line for line in lines if not line.words[0].startswith(("3DMESH", "MESH", "LUT", "GAMMA", "<")))
    first = _next(numeric)
    if len(first.words) > 3:
        _numbers(first, _size(len(first.words), LARGEST_CURVE))
        inputs, rows = [first], list(numeric)
    else:
        inputs, rows = [], [first, *numeric]
    # The line of inputs gives the least size, unless it is long enough to be a shaper.
    least = len(first.words) if inputs and len(first.words) <= LARGEST_CUBE else 2
    size = max(least, math.ceil(len(rows) ** (1 / 3) - 1e-9))
    return [*inputs, *_table(rows, _cube_rows([size]), 3)]


def _tidy_csp(lines: Iterator[_Line]) -> list[_Line]:
    header = [_next(lines), _next(lines)]
    if header[0].words != ["CSPLUTV100"] or header[1].words not in (["1D"], ["3D"]):
        raise PenumbraError("it does not begin with CSPLUTV100 and then 1D or 3D")
    for _channel in range(3):
        header.append(_next(lines))
        points = _size(_numbers(header[-1], 1)[0], LARGEST_CURVE)
        for _inputs_then_outputs in range(2):
            header.append(_next(lines))
            _numbers(header[-1], points)
    sizes = _next(lines)
    is_cube = header[1].words == ["3D"]
    count = _cube_rows(_numbers(sizes, 3)) if is_cube else _size(_numbers(sizes, 1)[0], LARGEST_CURVE)
    return [*header, sizes, *_table(list(lines), count, 3)]


def _tidy_spi3d(lines: Iterator[_Line]) -> list[_Line]:
    header = [_next(lines), _next(lines), _next(lines)]
    if header[0].words[0] != "SPILUT":
        raise PenumbraError("it does not begin with SPILUT")
    count = _cube_rows(_numbers(header[2], 3))
    return [*header, *_table(list(lines), count, 6)]


_FORMATS: dict[str, Callable[[Iterator[_Line]], list[_Line]]] = {
    ".cube": _tidy_cube,
    ".3dl": _tidy_3dl,
    ".csp": _tidy_csp,
    ".spi3d": _tidy_spi3d,
}
SUFFIXES = tuple(_FORMATS)


def _from_steps(steps: Any) -> Lut:
    """OpenColorIO gives these formats as: [scale] [curves] [[scale] cube]."""
    scale, offset = np.ones(3), np.zeros(3)
    curves = cube = None
    for step in steps:
        if isinstance(step, ocio.Lut3DTransform):
            size = step.getGridSize()
            cube = np.array(step.getData()).reshape(size, size, size, 3).transpose(2, 1, 0, 3).copy()
        elif isinstance(step, ocio.Lut1DTransform):
            table = np.array(step.getData()).reshape(-1, 3)
            if curves is not None:  # a .csp with a shaper before its 1D table
                places = np.linspace(0, 1, len(table))
                table = np.stack([np.interp(curves[:, each], places, table[:, each]) for each in range(3)], axis=1)
            curves = table
        else:
            factor, shift = np.array(step.getMatrix())[:11:5], np.array(step.getOffset())[:3]
            if not (np.isfinite(factor).all() and (factor > 0).all()):
                raise PenumbraError("its input range is empty")
            if curves is None:
                scale, offset = scale * factor, offset * factor + shift
            else:
                curves = curves * factor + shift
    return Lut(cube, curves, tuple((-offset / scale).tolist()), tuple(((1 - offset) / scale).tolist()))
