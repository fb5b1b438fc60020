"""Render targets, drawing state, and the ways to run a program over an image."""

from functools import cache
from typing import Any

import gpu

from . import commands
from .geometry import screen_triangle
from .program import Defines, Inputs, Outputs, Source, fragment_source, program
from .splitting import bands
from .texture import Layer, Texture

__all__ = ["Inputs", "Outputs"]

type Region = tuple[int, int, int, int]  # x, y, width, height


def _attachment(output: Texture | Layer) -> Any:
    return {"texture": output.texture.storage, "layer": output.index} if isinstance(output, Layer) else output.storage


class _Drawing:
    """Sets the drawing state, and a frame buffer if there are attachments, for the length of a `with` block."""

    def __init__(self, attachments: dict[str, Any], state: commands.State, region: Region | None = None) -> None:
        self._attachments, self._state, self._region = attachments, state, region

    def __enter__(self) -> None:
        frame_buffer = gpu.types.GPUFrameBuffer(**self._attachments) if self._attachments else None
        self._commands = commands.command_list().__enter__()
        self._commands.begin(frame_buffer, self._attachments, self._state)
        if self._region:
            self._commands.waiting.append((gpu.state.viewport_set, self._region))

    def __exit__(self, *error: object) -> None:
        try:
            self._commands.end()
        finally:
            self._commands.__exit__(*error)


def target(
    outputs: Outputs,
    depth: Texture | Layer | None = None,
    *,
    blend: str = "NONE",
    depth_test: str = "LESS_EQUAL",
    depth_write: bool = True,
    region: Region | None = None,
) -> _Drawing:
    """Draw into `outputs` inside this `with` block. `blend` and `depth_test` take gpu.state's names."""
    colors = list(map(_attachment, outputs.values())) or None
    attachments = {"depth_slot": _attachment(depth) if depth else None, "color_slots": colors}
    return _Drawing(attachments, (blend, depth_test, depth_write) if depth else (blend, "NONE", False), region)


def cover(
    shader: str | Source, inputs: Inputs, outputs: Outputs, defines: Defines | None = None, cost: float = 0
) -> None:
    """Run a fragment shader all over the target that is bound. It receives `screen_uv`, from 0 to 1.

    A heavy one gives its `cost` for each texel of `outputs`: see splitting.py.
    """
    source = fragment_source(shader) if isinstance(shader, str) else shader
    if not cost:
        screen_triangle().draw(program(source, inputs, outputs, defines or {}))
        return
    first = next(iter(outputs.values()))
    for _ in bands((first.texture if isinstance(first, Layer) else first).size, cost):
        screen_triangle().draw(program(source, inputs, outputs, defines or {}))


def fullscreen(
    shader: str | Source,
    inputs: Inputs,
    outputs: Outputs,
    defines: Defines | None = None,
    *,
    blend: str = "NONE",
    region: Region | None = None,
    cost: float = 0,
) -> None:
    """Run a fragment shader on every texel of `outputs`."""
    with target(outputs, blend=blend, region=region):
        cover(shader, inputs, outputs, defines, cost)


def clear_depth(depth: Texture, region: Region) -> None:
    """Set a part of a depth texture to the far plane."""
    with target({}, depth, depth_test="ALWAYS", region=region):
        cover("lib/nothing.frag.glsl", {}, {})


def present(shader: Source, inputs: Inputs, defines: Defines | None = None, *, blend: str = "ALPHA_PREMULT") -> None:
    """Run a fragment shader, whose output is `color`, over the frame buffer that Blender has bound."""
    with _Drawing({}, (blend, "ALWAYS" if shader.writes_depth else "NONE", shader.writes_depth)):
        cover(shader, inputs, {"color": Texture((1, 1))}, defines)


@cache
def _compute_source(shader: str, group_size: tuple[int, int, int]) -> Source:
    return Source(compute=shader, group_size=group_size)


def compute(
    shader: str,
    inputs: Inputs,
    size: tuple[int, int, int],
    defines: Defines | None = None,
    group_size: tuple[int, int, int] = (4, 4, 4),
) -> None:
    """Run a compute shader at least `size` times: the last groups may reach beyond it."""
    groups = [-(-count // group) for count, group in zip(size, group_size, strict=True)]
    with commands.command_list():
        compiled = program(_compute_source(shader, group_size), inputs, {}, defines or {})
        commands.submit((commands.dispatch, (compiled.shader, *groups)))
