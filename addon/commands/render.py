"""`penumbra render`: a .blend file or a model to images."""

import argparse
import re
from pathlib import Path
from typing import Any

from ..errors import PenumbraError
from ..settings import Settings, overrides
from .console import quiet_blender
from .startup import start_blender

IMPORTERS = {
    **dict.fromkeys((".gltf", ".glb"), "import_scene.gltf"),
    **{f".{kind}": f"wm.{kind}_import" for kind in ("obj", "fbx", "stl", "ply")},
    **dict.fromkeys((".usd", ".usda", ".usdc", ".usdz"), "wm.usd_import"),
    ".abc": "wm.alembic_import",
}
INPUTS = (".blend", *IMPORTERS)
FORMATS = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".tif": "TIFF", ".tiff": "TIFF", ".exr": "OPEN_EXR"}


def _size(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"(\d+)[xX](\d+)", text)) or min(map(int, found.groups())) < 4:
        raise argparse.ArgumentTypeError(f"'{text}' is not a size such as 1920x1080")
    return int(found[1]), int(found[2])


def frame_range(text: str) -> range:
    if not (found := re.fullmatch(r"(-?\d+)(?:(?:-|\.\.)(-?\d+))?", text)) or int(found[2] or found[1]) < int(found[1]):
        raise argparse.ArgumentTypeError(f"'{text}' is neither a frame, such as 6, nor a range, such as 1-24")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "render",
        help="render a .blend file or a model",
        description="Render a .blend, glTF, OBJ, FBX, USD, Alembic, STL or PLY file. "
        "One without a camera or a light is given them.",
        epilog="example: penumbra render shot.blend -o out/####.png --frames 1-24 --set quality=DRAFT",
    )
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add("file", metavar="FILE", type=Path)
    add("-o", "--output", metavar="OUT", type=Path, required=True, help="a PNG, JPEG, TIFF or EXR; #### is the frame")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="change a setting under scene.penumbra")
    add("--preset", metavar="NAME", help="a look such as Anime, one that you saved, or its .json file; before --set")
    add("--scene", metavar="NAME", help="default: the one that was open when the file was saved")
    add("--camera", metavar="NAME", help="a camera object, for all frames (default: the scene's)")
    add("--size", metavar="WxH", type=_size, help="in pixels (default: the file's, or 1280x960 for a model)")
    add("--frames", metavar="A-B", type=frame_range, help="default: the file's current frame")
    add("--skip-existing", action="store_true", help="leave frames that are already written")
    add("--verbose", action="store_true", help="show Blender's own output")


def _run(args: argparse.Namespace) -> None:
    """What can be checked without Blender is, so that a slip is reported at once."""
    if not args.file.is_file():
        raise PenumbraError(f"{args.file}: {'it is a folder' if args.file.is_dir() else 'no such file'}")
    if args.file.suffix.lower() not in INPUTS:
        raise PenumbraError(f"{args.file}: only {', '.join(INPUTS)} files can be rendered")
    if args.output.suffix.lower() not in FORMATS:
        raise PenumbraError(f"{args.output}: the output must end in one of {', '.join(FORMATS)}")
    if args.frames and len(args.frames) > 1 and "#" not in args.output.name:
        raise PenumbraError(f"{args.output}: several frames need #### in the name")
    settings = dict(overrides.parse(Settings, each) for each in args.set)
    with quiet_blender(enabled=not args.verbose) as console:
        start_blender()
        from . import render_job

        render_job.run(args, settings, FORMATS[args.output.suffix.lower()], console.say)
