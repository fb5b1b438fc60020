"""The GPU context and what it can do."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import gpu

from ..errors import PenumbraError
from .texture import Texture


@dataclass(frozen=True)
class Limits:
    texture_size: int
    samplers: int


def ensure_context() -> None:
    """Start the GPU in a Blender without a window. Render engines and draw handlers already have a context."""
    try:
        gpu.init()
    except (SystemError, RuntimeError) as error:
        raise PenumbraError(
            f"No usable GPU ({error}). Install a graphics driver, or Mesa's EGL and software rasteriser"
        ) from error


def description() -> str:
    return f"{gpu.platform.backend_type_get()} on {gpu.platform.renderer_get()}, {gpu.platform.version_get()}"


@cache
def limits() -> Limits:
    return Limits(gpu.capabilities.max_texture_size_get(), gpu.capabilities.max_textures_frag_get())


def wait_for(texture: Texture) -> None:
    """Block until what was drawn into `texture` is done. Drawing is queued, so timing needs this."""
    if texture.is_depth or texture.is_integer or texture.layers or len(texture.size) == 3:
        texture.storage.read()
        return
    frame_buffer: Any = gpu.types.GPUFrameBuffer(color_slots=texture.storage)
    with frame_buffer.bind():
        frame_buffer.read_color(0, 0, 1, 1, 4, 0, "FLOAT")
