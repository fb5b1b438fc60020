"""A view's frustum cut into slices, as in media/slices.glsl."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Mask
from ...device import Block, Texture
from ...scene.camera import Camera, orthographic, perspective
from ...scene.geometry import Geometry
from ..core.bindings import Bindings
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
    columns: Texture | None = None  # if each column of cells has cuts of its own

    @property
    def bindings(self) -> Bindings:
        columns = {"fog_columns": self.columns} if self.columns else {}
        return Bindings({"slices": self.block, **columns}, {"FOCUSED": bool(columns)})

    def view_of(self, geometry: Geometry, instances: Mask) -> View:
        centres, halves = (each[instances] for each in geometry.boxes)
        depths = (centres - self.camera.origin) @ self.camera.forward + halves @ np.abs(self.camera.forward)
        return self.view(float(depths.max(initial=0)))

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
                "right": camera.world_from_view[:3, 0] * camera.unproject[0],  # for a uv of 1, at a depth of 1
                "up": camera.world_from_view[:3, 1] * camera.unproject[1],
                "near": float(self.near),
                "far": float(self.far),
                "bend": float(self.bend),
                "count": self.count,
            }
        )
