"""For draw handlers: what Blender has drawn so far, and text."""

from typing import Any

import blf
import gpu
import numpy as np

from .texture import Texture

FONT = 0


def copy_of_target() -> Texture:
    """The bound frame buffer's 8-bit colours, as they are stored. Python can reach them only by way of the CPU."""
    state: Any = gpu.state
    x, y, width, height = state.viewport_get()
    texels = gpu.types.Buffer("UBYTE", width * height * 4)
    state.active_framebuffer_get().read_color(x, y, width, height, 4, 0, "UBYTE", data=texels)
    pixels = np.multiply(np.asarray(texels), np.float32(1 / 255), dtype=np.float32)
    return Texture.from_array(pixels.reshape(height, width, 4), "RGBA16F")


def write(text: str, x: float, y: float, size: float, ends_at_x: bool = False) -> None:
    """White, with a dark outline that keeps it legible on any picture."""
    font: Any = blf
    font.size(FONT, size)
    font.color(FONT, 1, 1, 1, 1)
    font.enable(FONT, font.SHADOW)
    font.shadow(FONT, 6, 0, 0, 0, 1)
    font.shadow_offset(FONT, 0, 0)
    font.position(FONT, round(x - font.dimensions(FONT, text)[0] * ends_at_x), round(y), 0)
    font.draw(FONT, text)
    font.disable(FONT, font.SHADOW)
