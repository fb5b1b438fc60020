"""The GPU context and what it can do."""

import ctypes
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from typing import Any

import gpu

from ..errors import PenumbraError
from . import commands
from .texture import Texture
from .texture_slots import sampler_count


@dataclass(frozen=True)
class Limits:
    texture_size: int
    samplers: int
    is_software: bool  # then waiting for the GPU costs nothing
    orders_fragments: bool  # a pixel's fragments run one after another, so their image stores cannot race


@cache
def ensure_context() -> None:
    """Start the GPU in a Blender without a window. Render engines and draw handlers already have a context."""
    advice = "Install a graphics driver, or Mesa's EGL and its software rasteriser"
    # Without a driver gpu.init() crashes instead of raising, so a doubtful machine tries it in another process first.
    if sys.platform == "linux" and not _has_egl_display():
        trial = subprocess.run([sys.executable, "-c", "import bpy, gpu; gpu.init()"], capture_output=True)
        if trial.returncode < 0:
            raise PenumbraError(f"No usable GPU was found. {advice}")
    try:
        gpu.init()
    except (SystemError, RuntimeError) as error:
        raise PenumbraError(f"No usable GPU was found ({error}). {advice}") from error


def has_context() -> bool:
    """Blender drops its context when a window closes, and after rendering a second scene for the compositor."""
    try:
        return Texture((1, 1)).storage is not None
    except PenumbraError:
        return False


def _has_egl_display() -> bool:
    surfaceless_platform = 0x31DD
    try:
        egl = ctypes.CDLL("libEGL.so.1")
        egl.eglGetPlatformDisplay.restype = ctypes.c_void_p
    except (OSError, AttributeError):
        return False
    display = egl.eglGetPlatformDisplay(surfaceless_platform, None, None)
    return bool(display and egl.eglInitialize(ctypes.c_void_p(display), None, None))


def description() -> str:
    return f"{gpu.platform.backend_type_get()} on {gpu.platform.renderer_get()}, {gpu.platform.version_get()}"


def capabilities() -> dict[str, str]:
    """For a bug report."""
    about, most = gpu.platform, gpu.capabilities
    return {
        "Back end": about.backend_type_get(),
        "GPU": f"{about.renderer_get()}, by {about.vendor_get()} ({about.device_type_get()})",
        "Driver": about.version_get(),
        "Largest texture": f"{most.max_texture_size_get()} a side, {most.max_texture_layers_get()} layers",
        "Bound at once": f"{most.max_textures_frag_get()} textures, {most.max_images_get()} images",
        "Largest work group": " x ".join(str(most.max_work_group_size_get(axis)) for axis in range(3)),
    }


@cache
def limits() -> Limits:
    sizes = gpu.capabilities.max_texture_size_get(), sampler_count()
    return Limits(
        *sizes,
        is_software=gpu.platform.device_type_get() == "SOFTWARE",
        orders_fragments="llvmpipe" in gpu.platform.renderer_get(),
    )


def finish() -> None:
    """Block until all that was drawn is done. A GPU works in order, so one more texel's read-back tells."""
    marker = Texture((1, 1), "RGBA8")
    marker.clear()
    wait_for(marker)


def wait_for(texture: Texture) -> None:
    """Block until what was drawn into `texture` is done. Drawing is queued, so timing needs this."""
    commands.flush()
    if texture.is_depth or texture.is_integer or texture.layers or len(texture.size) == 3:
        texture.storage.read()
        return
    frame_buffer: Any = gpu.types.GPUFrameBuffer(color_slots=texture.storage)
    with frame_buffer.bind():
        frame_buffer.read_color(0, 0, 1, 1, 4, 0, "FLOAT")
