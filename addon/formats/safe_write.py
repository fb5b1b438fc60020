"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import PenumbraError


def suffixed(path: Path, suffix: str) -> Path:
    return path.with_stem(path.stem + suffix)


@contextmanager
def replacing(path: Path, suffixes: Sequence[str] = ("",)) -> Iterator[Path]:
    """A hidden file to write, which takes the place of `path` if the block ends well.

    Blender writes a file for each stereo view, with one of `suffixes` before the extension.
    """
    draft = path.with_name(f".{path.name[:100]}.{os.urandom(4).hex()}.part")  # a farm's workers may share a process id
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        for suffix in suffixes:
            suffixed(draft, suffix).replace(suffixed(path, suffix))
    except OSError as error:
        raise PenumbraError(f"Cannot write {path}: {error.strerror}") from error
    finally:
        for suffix in suffixes:
            with suppress(OSError):
                suffixed(draft, suffix).unlink()
