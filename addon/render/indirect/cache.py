"""The scene's light at points that have no pixel, as each method keeps it."""

from ...device import Block
from ..bindings import Bindings
from ..frame import Frame
from ..passes.sky import sky
from .radiance import radiance


def has_bounces(frame: Frame) -> bool:
    return frame.settings.gi.method != "NONE" and len(frame.scene.geometry) > 0


def uses_cones(frame: Frame) -> bool:
    return frame.settings.gi.method == "VOXEL"


def open_sky(frame: Frame) -> Bindings:
    """For indirect/cached.glsl, where only the sky is wanted of it."""
    settings = frame.settings
    block = Block({"strength": float(settings.gi.strength), "reflects": float(settings.reflections.enabled)})
    return sky(frame).bindings | Bindings({"indirect": block}, includes=("indirect/cached.glsl",))


def cached_light(frame: Frame, emission: bool = True) -> Bindings:
    """For indirect/cached.glsl, with any method. Without `emission`, emitters count only once they have bounced."""
    if not has_bounces(frame):
        return open_sky(frame)
    return open_sky(frame) | radiance(frame).harmonics(frame, emission) | Bindings(defines={"HAS_PROBES": 1})


def voxel_light(frame: Frame, emission: bool = True) -> Bindings:
    """For voxels/light.glsl, without `view`. There must be bounces."""
    lit = radiance(frame)
    inputs = {"surfel_radiance": lit.surfels(frame, emission), "surfel_ambient": lit.ambient}
    return lit.probes.voxels.bindings | Bindings(inputs, {"HAS_VOXELS": 1})
