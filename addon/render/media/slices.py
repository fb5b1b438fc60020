"""A view's frustum cut into slices, as in media/slices.glsl."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats
from ...device import Block
from ...scene.camera import Camera, orthographic, perspective
from ..core.view import View

EVEN = 0.01  # a bend that is as good as none


@dataclass(frozen=True)
class Slices:
    camera: Camera
    size: tuple[int, int]
    count: int
    near: float
    far: float
    bend: float = EVEN  # the last slice is exp(bend) times as deep as the first

    @property
    def edges(self) -> Floats:
        return np.asarray(
            self.near
            + (self.far - self.near) * np.expm1(self.bend * np.linspace(0, 1, self.count + 1)) / np.expm1(self.bend)
        )

    def view(self, deepest: float) -> View:
        """It clips nothing up to `deepest`: a volume's back faces count wherever they are."""
        far = 2 * abs(max(deepest, self.far)) + 1
        if self.camera.is_orthographic:
            depth_row = orthographic(np.zeros(2), 1, self.near - 1, far)[2]
        else:
            depth_row = perspective(1, self.near / 2, far)[2]
        projection = self.camera.clip_from_view.copy()
        projection[2] = depth_row
        return View(dataclasses.replace(self.camera, clip_from_view=projection), self.size)

    @cached_property
    def block(self) -> Block:
        camera = self.camera
        position_from_view = np.eye(4)
        position_from_view[:3, :3] = camera.world_from_view[:3, :3]
        return Block(
            {
                "clip_from_position": camera.clip_from_view @ position_from_view.T,
                "origin": camera.origin,
                "forward": camera.forward,
                "near": float(self.near),
                "far": float(self.far),
                "bend": float(self.bend),
                "count": self.count,
            }
        )
