"""`penumbra post`: the camera and film effects on image files."""

import argparse
import math
from pathlib import Path
from typing import Any

from .console import quiet_blender
from .render import frame_range
from .startup import start_blender


def _positive(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number above 0")
    return value


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "post",
        help="run the camera and film effects on image files",
        description="Run the camera and film effects on PNG, JPEG, TIFF and EXR files.",
        epilog="example: penumbra post shot.####.exr -o out/####.png --set bloom.enabled=true --set tone.curve=AGX",
    )
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add("images", metavar="IMAGE", nargs="+", type=Path, help="files, or a sequence such as shot.####.exr")
    add("-o", "--output", metavar="OUT", required=True, help="a file, a name with #### for the frame, or a folder")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="change a setting, which turns its effect on")
    add("--frames", metavar="A-B", type=frame_range, help="write only these; earlier ones are still remembered")
    add("--fps", type=_positive, default=24.0, help="frames per second, for exposure and trails (default: 24)")
    add("--layer", metavar="NAME", help="the EXR layer to work on (default: the finished image)")
    add("--input-space", metavar="NAME", help="the input's colour space (default: sRGB, or linear for floats)")
    add("--bits", type=int, choices=(8, 16, 32), help="bits for each channel of the output, where its format has them")
    add("--keep-glow", action="store_true", help="in a PNG or TIFF, raise alpha to hold flames and bloom")
    add = parser.add_argument_group(
        "camera", "--focus or --f-stop turns depth of field on, and --shutter motion blur."
    ).add_argument
    add("--focus", metavar="DISTANCE", type=_positive, help="in metres (default: the depth at the centre)")
    add("--f-stop", metavar="N", type=_positive, help="default: 2.8")
    add("--focal-length", metavar="MM", type=_positive, help="default: 50")
    add("--sensor", metavar="MM", type=_positive, help="the sensor's longer side (default: 36)")
    add("--blades", metavar="N", type=int, choices=(0, *range(3, 17)), help="3 to 16, or 0 for round (default: 0)")
    add("--shutter", metavar="FRAMES", type=_positive, help="how long the shutter is open (default: 0.5)")


def _run(args: argparse.Namespace) -> None:
    with quiet_blender():
        start_blender(with_engine=False)
        from . import post_batch
    post_batch.run(args)
