"""The `penumbra` command, which is also `blender --command penumbra`."""

import argparse
import sys
from collections.abc import Sequence
from typing import Any

from .commands import check, post, render
from .errors import PenumbraError
from .version import version

COMMANDS = (render, post, check)

_registered: list[Any] = []


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="penumbra", description="A real-time renderer for Blender scenes.")
    parser.add_argument("--version", action="version", version=f"penumbra {version()}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in COMMANDS:
        command.add_parser(subparsers)
    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except PenumbraError as error:
        print(f"penumbra: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def register() -> None:
    import bpy

    _registered.append(bpy.utils.register_cli_command("penumbra", main))


def unregister() -> None:
    import bpy

    bpy.utils.unregister_cli_command(_registered.pop())
