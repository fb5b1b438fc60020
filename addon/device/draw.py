"""Render targets, drawing state, and the ways to run a program over an image."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import gpu

from .geometry import screen_triangle
from .program import Defines, Inputs, Outputs, Source, program
from .texture import Layer, Texture

__all__ = ["Inputs", "Outputs"]

type Region = tuple[int, int, int, int]  # x, y, width, height


def _attachment(output: Texture | Layer) -> Any:
    return {"texture": output.texture.storage, "layer": output.index} if isinstance(output, Layer) else output.storage


@contextmanager
def _state(blend: Any, depth_test: Any, depth_write: bool) -> Iterator[None]:
    state: Any = gpu.state
    before = state.blend_get(), state.depth_test_get(), state.depth_mask_get()
    state.blend_set(blend)
    state.depth_test_set(depth_test)
    state.depth_mask_set(depth_write)
    try:
        yield
    finally:
        state.blend_set(before[0])
        state.depth_test_set(before[1])
        state.depth_mask_set(before[2])


@contextmanager
def target(
    outputs: Outputs,
    depth: Texture | Layer | None = None,
    *,
    blend: str = "NONE",
    depth_test: str = "LESS_EQUAL",
    depth_write: bool = True,
    region: Region | None = None,
) -> Iterator[None]:
    """Draw into `outputs` inside this block. `blend` and `depth_test` take gpu.state's names."""
    frame_buffer: Any = gpu.types.GPUFrameBuffer(
        depth_slot=_attachment(depth) if depth else None,
        color_slots=[_attachment(output) for output in outputs.values()] or None,
    )
    with frame_buffer.bind(), _state(blend, depth_test if depth else "NONE", depth_write and depth is not None):
        if region:
            gpu.state.viewport_set(*region)
        yield


def fullscreen(
    shader: str | Source,
    inputs: Inputs,
    outputs: Outputs,
    defines: Defines | None = None,
    *,
    blend: str = "NONE",
    region: Region | None = None,
) -> None:
    """Run a fragment shader on every texel of `outputs`. It receives `screen_uv`, from 0 to 1."""
    source = Source(shader) if isinstance(shader, str) else shader
    with target(outputs, blend=blend, region=region):
        screen_triangle().draw(program(source, inputs, outputs, defines or {}))


def clear_depth(depth: Texture, region: Region) -> None:
    """Set a part of a depth texture to the far plane."""
    with target({}, depth, depth_test="ALWAYS", region=region):
        screen_triangle().draw(program(Source("lib/nothing.glsl"), {}, {}, {}))


def present(shader: Source, inputs: Inputs, defines: Defines | None = None, *, blend: str = "ALPHA_PREMULT") -> None:
    """Run a fragment shader, whose output is `color`, over the frame buffer that Blender has bound."""
    with _state(blend, "ALWAYS" if shader.writes_depth else "NONE", shader.writes_depth):
        screen_triangle().draw(program(shader, inputs, {"color": Texture((1, 1))}, defines or {}))


def compute(
    shader: str,
    inputs: Inputs,
    size: tuple[int, int, int],
    defines: Defines | None = None,
    group_size: tuple[int, int, int] = (4, 4, 4),
) -> None:
    """Run a compute shader at least `size` times: the last groups may reach beyond it."""
    compiled = program(Source(compute=shader, group_size=group_size), inputs, {}, defines or {})
    groups = (-(-count // group) for count, group in zip(size, group_size, strict=True))
    gpu.compute.dispatch(compiled.shader, *groups)
