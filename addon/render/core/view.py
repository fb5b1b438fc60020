"""A camera with an image size: the `view` block of lib/view.glsl."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from ...device import Block
from ...scene.camera import Camera
from .sampling import Sample


class RayType(IntEnum):
    """What the Light Path node reports."""

    CAMERA = 0
    SHADOW = 1
    DIFFUSE = 2
    GLOSSY = 3


@dataclass(frozen=True)
class View:
    camera: Camera
    size: tuple[int, int]
    ray: RayType = RayType.CAMERA
    sample: Sample = Sample()
    reads_mipmaps: bool = True  # not where neighbouring pixels show unrelated points

    @cached_property
    def block(self) -> Block:
        camera = self.camera
        rotation = camera.world_from_view.copy()
        rotation[:3, 3] = 0
        return Block(
            {
                "clip_from_position": camera.clip_from_view @ rotation.T,
                "world_from_view": camera.world_from_view,
                "unproject": camera.unproject,
                "window_from_uv": camera.window_from_uv,
                "origin": camera.origin,
                "size": (float(self.size[0]), float(self.size[1])),
                "near": camera.clip_range[0],
                "far": camera.clip_range[1],
                "is_orthographic": camera.is_orthographic,
                "ray_type": int(self.ray),
                "sample_index": self.sample.index,
                "sample_count": self.sample.count,
                "sample_offset": self.sample.noise_offset,
                # n samples resolve sqrt(n) times the detail, and the pixel filter then does the blurring.
                "texture_bias": -0.5 * math.log2(self.sample.count) if self.reads_mipmaps else -16.0,
            }
        )
