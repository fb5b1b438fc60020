"""Keeps Blender's chatter out of the command's output."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path


@contextmanager
def quiet_blender(enabled: bool = True) -> Iterator[Callable[[str], None]]:
    """Gives the function that still reaches the user. Blender writes to the file descriptors, past sys.stdout."""
    if not enabled:
        yield partial(print, file=sys.stderr)
        return
    _flush()
    saved = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
    with Path(os.devnull).open("w") as nowhere, os.fdopen(os.dup(2), "w") as user:
        for descriptor in saved:
            os.dup2(nowhere.fileno(), descriptor)
        try:
            yield partial(print, file=user, flush=True)
        finally:
            _flush()
            for descriptor, original in saved.items():
                os.dup2(original, descriptor)
                os.close(original)


def _flush() -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)
