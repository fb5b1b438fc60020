"""The command's streams, under what Windows makes of them."""

import io
import os
import sys

import pytest

from penumbra.addon.commands.console import quiet_blender


class ConsoleStream(io.TextIOBase):
    """Like CPython's on Windows: it writes with the console's own call, which fails on any other file."""

    encoding = "cp1252"

    def __init__(self, descriptor):
        self.descriptor, self.console, self.waiting = descriptor, os.fstat(descriptor), ""

    def write(self, text):
        self.waiting += text
        self.flush()

    def flush(self):
        if self.waiting and not os.path.samestat(os.fstat(self.descriptor), self.console):
            raise OSError(22, "The handle is invalid")
        os.write(self.descriptor, self.waiting.encode())
        self.waiting = ""


def test_a_consoles_streams_are_never_written_while_their_descriptors_are_away(capfd, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", ConsoleStream(1))
        patch.setattr(sys, "stderr", ConsoleStream(2))
        with quiet_blender() as console:
            print("an importer's chatter")
            print("its warning", file=sys.stderr)
            os.write(1, b"Blender's own")
            console.say("Wrote 筆.png")
        print("afterwards")
    assert capfd.readouterr() == ("afterwards\n", "Wrote \\u7b46.png\n")


def test_the_descriptors_come_back_after_a_failure(capfd):
    with pytest.raises(ValueError, match="closed file"), quiet_blender():
        print("lost")
        sys.stdout.close()
    os.write(1, b"out")
    os.write(2, b"err")
    assert capfd.readouterr() == ("out", "err")
