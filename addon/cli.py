"""The `penumbra` command."""

import argparse
import sys
from collections.abc import Sequence

from .commands import post, render
from .errors import PenumbraError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="penumbra", description="A real-time renderer for Blender scenes.")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (render, post):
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
