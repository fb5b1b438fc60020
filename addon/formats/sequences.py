"""Numbered files: shot.0001.exr, shot.0002.exr and so on, also written shot.####.exr or shot.%04d.exr."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from ..errors import PenumbraError

_PLACEHOLDER = re.compile(r"#+|%0?(\d*)d")
_LAST_NUMBER = re.compile(r"(.*?)(\d{1,7})(\D*)")


def is_pattern(path: Path) -> bool:
    return bool(_PLACEHOLDER.search(path.name))


def numbered(pattern: Path, frame: int) -> Path:
    def digits(found: re.Match[str]) -> str:
        return str(frame).zfill(len(found[0]) if found[0][0] == "#" else int(found[1] or 0))

    return pattern.with_name(_PLACEHOLDER.sub(digits, pattern.name))


def _matching(pattern: Path) -> dict[int, Path]:
    name = re.compile(r"(-?\d+)".join(map(re.escape, _PLACEHOLDER.split(pattern.name)[::2])))
    matches = ((name.fullmatch(path.name), path) for path in pattern.parent.glob("*"))
    frames = {int(found[1]): path for found, path in matches if found and numbered(pattern, int(found[1])) == path}
    if not frames:
        raise PenumbraError(f"No file matches {pattern}")
    return frames


def _expanded(path: Path) -> list[Path]:
    """Windows' shells leave * and ? to the program."""
    if path.exists() or not set("*?") & set(str(path)):
        return [path]
    pattern = str(path.relative_to(path.anchor)).replace("[", "[[]")
    if not (matches := sorted(each for each in Path(path.anchor).glob(pattern) if not each.name.startswith("."))):
        raise PenumbraError(f"No file matches {path}")
    return matches


def gather(paths: Iterable[Path]) -> list[dict[int, Path]]:
    """Files by their frames, in one dictionary for each sequence. A file without a number is frame 1 of its own."""
    sequences: defaultdict[object, dict[int, Path]] = defaultdict(dict)
    for path in (match for each in paths for match in _expanded(each)):
        if is_pattern(path) and not path.exists():
            sequences[path] = _matching(path)
        elif found := _LAST_NUMBER.fullmatch(path.stem):
            sequence = sequences[path.parent, found[1], found[3], path.suffix]
            is_taken = sequence.get(int(found[2]), path) != path  # a1.png beside a01.png
            (sequences[path] if is_taken else sequence)[int(found[2])] = path
        else:
            sequences[path] = {1: path}
    return [dict(sorted(frames.items())) for frames in sequences.values()]
