"""Intel's Open Image Denoise, which Blender ships as a shared library, through its C interface."""

import ctypes
from ctypes import c_bool, c_char_p, c_float, c_int, c_size_t, c_void_p
from functools import cache

import numpy as np

from ...arrays import Floats

# Blender has loaded it already, so the bare name finds it.
LIBRARIES = (
    "libOpenImageDenoise.so.2",
    "libOpenImageDenoise.2.dylib",
    "libOpenImageDenoise.dylib",
    "OpenImageDenoise.dll",
)
CPU_DEVICE, FLOAT3, HIGH_QUALITY = 1, 3, 6
MAX_MEGABYTES = 1500  # it works in tiles beyond this
MARGIN = 16  # mirrored pixels: the network takes the outside for black, and tints the outermost pixels by up to 20%
_SIGNATURES = {
    "oidnNewDevice": (c_void_p, [c_int]),
    "oidnCommitDevice": (None, [c_void_p]),
    "oidnSetDeviceBool": (None, [c_void_p, c_char_p, c_bool]),
    "oidnGetDeviceError": (c_int, [c_void_p, c_void_p]),
    "oidnNewFilter": (c_void_p, [c_void_p, c_char_p]),
    "oidnSetSharedFilterImage": (None, [c_void_p, c_char_p, c_void_p, c_int, *[c_size_t] * 5]),
    "oidnSetFilterBool": (None, [c_void_p, c_char_p, c_bool]),
    "oidnSetFilterInt": (None, [c_void_p, c_char_p, c_int]),
    "oidnSetFilterFloat": (None, [c_void_p, c_char_p, c_float]),
    "oidnCommitFilter": (None, [c_void_p]),
    "oidnExecuteFilter": (None, [c_void_p]),
    "oidnReleaseFilter": (None, [c_void_p]),
}


@cache
def _device() -> tuple[ctypes.CDLL, int] | None:
    """On the processor, so that every machine of a farm gives the same picture."""
    for name in LIBRARIES:
        try:
            library = ctypes.CDLL(name)
            for function, (result, arguments) in _SIGNATURES.items():
                getattr(library, function).restype, getattr(library, function).argtypes = result, arguments
        except (OSError, AttributeError):
            continue
        if device := library.oidnNewDevice(CPU_DEVICE):
            library.oidnSetDeviceBool(device, b"setAffinity", False)  # it shares Blender's threads
            library.oidnCommitDevice(device)
            return None if library.oidnGetDeviceError(device, None) else (library, device)
    return None


def is_available() -> bool:
    return _device() is not None


def denoise(color: Floats, albedo: Floats, normal: Floats) -> Floats | None:
    """All are (height, width, 4), of which the last channel is left as it is. None if the library fails."""
    if (found := _device()) is None:
        return None
    library, device = found
    images = {b"color": np.maximum(color, 0), b"albedo": np.clip(albedo, 0, 1), b"normal": np.clip(normal, -1, 1)}
    images = {name: _with_margin(each) for name, each in (images | {b"output": color}).items()}
    height, width, _ = images[b"output"].shape
    denoiser = library.oidnNewFilter(device, b"RT")
    for name, image in images.items():
        library.oidnSetSharedFilterImage(denoiser, name, image.ctypes.data, FLOAT3, width, height, 0, 16, 16 * width)
    library.oidnSetFilterBool(denoiser, b"hdr", True)
    library.oidnSetFilterBool(denoiser, b"cleanAux", True)
    library.oidnSetFilterInt(denoiser, b"quality", HIGH_QUALITY)
    library.oidnSetFilterInt(denoiser, b"maxMemoryMB", MAX_MEGABYTES)
    library.oidnCommitFilter(denoiser)
    library.oidnExecuteFilter(denoiser)
    library.oidnReleaseFilter(denoiser)
    return (
        None if library.oidnGetDeviceError(device, None) else images[b"output"][MARGIN:-MARGIN, MARGIN:-MARGIN].copy()
    )


def _with_margin(image: Floats) -> Floats:
    return np.ascontiguousarray(np.pad(image, ((MARGIN, MARGIN), (MARGIN, MARGIN), (0, 0)), "reflect"), np.float32)
