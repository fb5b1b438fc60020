"""`penumbra check`: tests this machine's GPU and driver."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

from .console import quiet_blender
from .startup import start_blender


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "check",
        help="test this machine's GPU and driver",
        description="Render small scenes whose answers are known, run every effect, and print a report to paste into "
        "a bug report. The exit status is 0 if all is well.",
    )
    parser.set_defaults(run=_run)
    parser.add_argument("--only", metavar="TEST", nargs="+", default=[], help="the names in the report's brackets")


def _run(args: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder) / "blender.log"
        with quiet_blender(log=log) as console:
            start_blender()
            from ..check import report

            report.run(args.only, console.out, log)
