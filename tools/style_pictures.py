"""Renders the pictures of docs/toon-and-lines.md and docs/viewport-overlay.md from the showcase: make style-docs"""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
import OpenImageIO as oiio

from ..addon import device
from ..addon.arrays import Floats
from ..addon.formats.color_spaces import srgb_from_linear
from ..addon.render.inspection import inspection_output
from ..addon.render.renderer import Picture, Renderer
from ..addon.settings import Settings
from ..addon.settings.presets import PRESETS
from ..addon.sync.camera import render_camera
from ..addon.sync.scene import SceneSync
from ..addon.ui import preset_files
from . import compositing, showcase
from .checkout import ROOT

FOLDER = ROOT / "docs/images/style"
SIZE = (400, 300)
ZOOM = 1.8  # of lines and marks, which at their own share of so small a picture would not show
VIEWS = ("NORMAL", "INSTANCE", "CASCADES", "LIGHT_COUNT", "OCCLUSION", "REFLECTION_HITS", "PROBES", "VOXELS", "LPV")


def _stage() -> Any:
    scene = showcase.build(SIZE)
    scene.camera.data.lens, scene.render.compositor_device = 52, "CPU"
    return scene


def _render(scene: Any, preset: str, pattern: str = "") -> Floats:
    preset_files.apply(scene, preset)
    settings = scene.penumbra
    settings.lines.scale *= ZOOM
    settings.toon.pattern.spacing *= ZOOM
    settings.toon.pattern.kind = pattern or settings.toon.pattern.kind
    image: Floats = compositing.render_passes()["Image"]
    return image


def _inspect(scene: Any) -> list[Floats]:
    depsgraph, outputs = bpy.context.evaluated_depsgraph_get(), [inspection_output(view) for view in VIEWS]
    picture = Picture(SIZE, 1, outputs)
    Renderer().add_sample(picture, SceneSync().update(depsgraph), render_camera(depsgraph, scene.camera), Settings())
    return [picture.read(output)[::-1] for output in outputs]


def _save(name: str, tiles: Sequence[Floats]) -> None:
    sheet = np.vstack([np.hstack(tiles[first : first + 3]) for first in range(0, len(tiles), 3)])
    image = oiio.ImageBuf(np.ascontiguousarray(srgb_from_linear(sheet[..., :3].clip(0, 1)), dtype=np.float32))
    image.specmod().attribute("Compression", "jpeg:75")
    image.write(str(FOLDER / f"{name}.jpg"), "uint8")


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    device.ensure_context()
    _save("inspection", _inspect(_stage()))
    scene = _stage()
    _save("presets", [*(_render(scene, name) for name in PRESETS), _render(scene, "Ink Sketch", "STIPPLE")])
