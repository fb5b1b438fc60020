"""What the benchmark's modules share."""

import statistics
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy
import flip_evaluator
import numpy as np
import OpenImageIO as oiio

from ...addon.arrays import Floats


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]

    def __str__(self) -> str:
        lines = [self.columns, ["---"] * len(self.columns), *self.rows]
        return "\n".join([self.title, "", *("| " + " | ".join(map(str, line)) + " |" for line in lines)])


@dataclass(frozen=True)
class Timing:
    first: float  # seconds, with shader compilation and uploads
    later: float  # the median of the other frames
    image: Floats  # the first frame, linear RGB


def animate(frames: int = 4) -> Timing:
    """Render the current scene as an animation in which the camera and every light move."""
    scene: Any = bpy.context.scene
    scene.frame_start, scene.frame_end = 1, frames
    for obj in (obj for obj in scene.objects if obj.type in ("CAMERA", "LIGHT")):
        for frame in range(1, frames + 1):
            obj.delta_location.x, obj.delta_rotation_euler.z = 0.01 * (frame - 1), 0.002 * (frame - 1)
            obj.keyframe_insert("delta_location", frame=frame)
            obj.keyframe_insert("delta_rotation_euler", frame=frame)
    scene.render.image_settings.media_type, scene.render.image_settings.file_format = "IMAGE", "OPEN_EXR"
    handlers: Any = bpy.app.handlers.render_post
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder) / "#")
        ends = [time.perf_counter()]
        handlers.append(lambda *_: ends.append(time.perf_counter()))
        bpy.ops.render.render(animation=True)
        handlers.pop()
        image = oiio.ImageBuf(str(Path(folder) / "1.exr")).get_pixels(oiio.FLOAT)[..., :3]
    first, *later = np.diff(ends).tolist()
    return Timing(first, statistics.median(later or [first]), image)


def to_display(linear: Floats) -> Floats:
    """RGB after Reinhard's curve and sRGB encoding."""
    rgb = np.maximum(linear[..., :3], 0)
    mapped = rgb / (1 + rgb)
    return np.array(np.where(mapped < 0.0031308, 12.92 * mapped, 1.055 * mapped ** (1 / 2.4) - 0.055), np.float32)


def error(image: Floats, reference: Floats) -> float:
    """The mean FLIP error (Andersson et al. 2020) between two linear images."""
    return float(flip_evaluator.evaluate(to_display(reference), to_display(image), "LDR")[1])
