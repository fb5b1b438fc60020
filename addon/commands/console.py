"""Keeps Blender's chatter out of the command's output."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple, TextIO


class Console(NamedTuple):
    """The streams that still reach the user."""

    out: TextIO
    err: TextIO

    def say(self, message: str) -> None:
        print(message, file=self.err, flush=True)


@contextmanager
def quiet_blender(enabled: bool = True, log: Path | None = None) -> Iterator[Console]:
    """Blender writes to the file descriptors, past sys.stdout, so those are pointed at `log`, or at nothing.

    Python's own streams are replaced too: on Windows, a console's stream raises once its descriptor is another file's.
    """
    if not enabled:
        yield Console(sys.stdout, sys.stderr)
        return
    _flush()
    with ExitStack() as undo:
        sink = undo.enter_context((log or Path(os.devnull)).open("a", encoding="utf-8", errors="backslashreplace"))
        streams = []
        for descriptor, stream in ((1, sys.stdout), (2, sys.stderr)):
            encoding = getattr(stream, "encoding", None)
            # A file's name may have letters that the code page of a pipe lacks.
            user = undo.enter_context(os.fdopen(os.dup(descriptor), "w", encoding=encoding, errors="backslashreplace"))
            undo.callback(os.dup2, user.fileno(), descriptor)
            os.dup2(sink.fileno(), descriptor)
            streams.append(user)
        undo.enter_context(redirect_stdout(sink))
        undo.enter_context(redirect_stderr(sink))
        undo.callback(_flush)
        yield Console(*streams)


def _flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    with suppress(OSError):  # C's own buffers
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
