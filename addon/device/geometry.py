"""Vertex data on the GPU, and drawing it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import gpu
import numpy as np

from ..arrays import Floats, Ints
from . import commands
from .lifetime import GpuResource
from .program import Program
from .statistics import counters


class VertexBuffer(GpuResource):
    """One float attribute, from an array of (vertices, components)."""

    def __init__(self, name: str, values: Floats) -> None:
        layout = gpu.types.GPUVertFormat()
        layout.attr_add(id=name, comp_type="F32", len=values.shape[1], fetch_mode="FLOAT")
        self.buffer: Any = gpu.types.GPUVertBuf(layout, len(values))
        data: Any = np.ascontiguousarray(values, dtype=np.float32)
        self.buffer.attr_fill(name, data)
        counters["vertex uploads"] += 1


class IndexBuffer(GpuResource):
    """Triangles, from an array of (triangles, 3)."""

    def __init__(self, triangles: Ints) -> None:
        indices: Any = np.ascontiguousarray(triangles, dtype=np.int32)
        self.buffer: Any = gpu.types.GPUIndexBuf(type="TRIS", seq=indices)


class Batch(GpuResource):
    """Something to draw. It belongs to the GPU context that first draws it."""

    def __init__(
        self, vertices: Sequence[VertexBuffer], indices: IndexBuffer | None = None, primitive: Any = "TRIS"
    ) -> None:
        elements = {"elem": indices.buffer} if indices else {}
        self._batch: Any = gpu.types.GPUBatch(type=primitive, buf=vertices[0].buffer, **elements)
        self._is_points = primitive == "POINTS"
        for more in vertices[1:]:
            self._batch.vertbuf_add(more.buffer)

    def draw(self, program: Program, instances: int = 1) -> None:
        draw = (commands.draw, (self._batch, program.shader, instances))
        if self._is_points:  # or they would have whatever size Blender last drew points with
            sized = gpu.state.program_point_size_set
            commands.submit((sized, (True,)), draw, (sized, (False,)))
        else:
            commands.submit(draw)


@cache
def screen_triangle() -> Batch:
    """One triangle that covers the viewport."""
    return Batch([VertexBuffer("corner", np.array([[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]]))])


def numbered_points(count: int) -> Batch:
    """Points whose attribute `entry` counts from 0."""
    return Batch([VertexBuffer("entry", np.arange(count, dtype=np.float32)[:, None])], primitive="POINTS")
