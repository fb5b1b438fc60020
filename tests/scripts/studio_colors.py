"""Renders into the folder that it is given, under the $OCIO that Blender read when it started."""

import sys
from pathlib import Path

import conftest  # noqa: F401

# isort: split
import bpy
import numpy as np
import OpenImageIO as oiio

from support import rendering, stage

folder = Path(sys.argv[1])
stage.clear((16, 8))
stage.top_camera(2)
oiio.ImageBuf(np.full((2, 2, 3), (204, 102, 51), np.uint8)).write(str(folder / "paint.png"))
paint = bpy.data.images.load(str(folder / "paint.png"))
paint.colorspace_settings.name = "sRGB - Texture"
for x, kind, inputs, values in ((-0.5, "TexImage", {}, {"image": paint}), (0.5, "Blackbody", {0: 3000}, {})):
    surface = stage.emission()
    stage.connect(surface.node_tree.nodes["Emission"], {0: stage.node(surface, kind, inputs, **values).outputs[0]})
    stage.plane(1, surface, (x, 0, 0))
brighter = {"grade__enabled": True, "exposure__enabled": True, "exposure__mode": "MANUAL", "exposure__stops": 1}
pictures = {"cycles": rendering.cycles(1), "ours": rendering.direct_only("DRAFT")}
pictures["graded"] = rendering.direct_only("DRAFT", **brighter)
np.savez(folder / "pictures.npz", **pictures)
try:
    rendering.direct_only("DRAFT", tone__curve="AGX")
except RuntimeError as error:
    (folder / "refusal.txt").write_text(str(error))
