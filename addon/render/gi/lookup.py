"""The scene's light at points that have no pixel, as each method keeps it."""

from ...device import Block
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..lights.sky import sky
from ..lights.table import light_table
from .cones import filtered_voxels
from .emitters import emitters
from .lpv import lpv_light
from .radiance import radiance
from .rsm import vpls


def has_bounces(frame: Frame) -> bool:
    return frame.settings.gi.enabled and frame.settings.gi.method != "NONE" and len(frame.scene.geometry) > 0


def uses_cones(frame: Frame) -> bool:
    return frame.settings.gi.method == "VOXEL" and frame.settings.gi.voxel_gather == "CONES"


def open_sky(frame: Frame) -> Bindings:
    """For gi/lookup.glsl, where only the sky is wanted of it."""
    settings = frame.settings
    block = Block.shared({"strength": float(settings.gi.strength), "reflects": float(settings.reflections.enabled)})
    return sky(frame).bindings | Bindings({"indirect": block}, includes=("gi/lookup.glsl",))


def cached_light(frame: Frame, emission: bool = True) -> Bindings:
    """For gi/lookup.glsl, with any method. Without `emission`, emitters count only once they have bounced."""
    if not has_bounces(frame):
        return open_sky(frame)
    bindings = open_sky(frame) | radiance(frame).harmonics(frame, emission) | Bindings(defines={"HAS_PROBES": 1})
    of_lamps = {"RSM": vpls, "LPV": lpv_light}.get(frame.settings.gi.method)
    return bindings | of_lamps(frame) if of_lamps and light_table(frame).lights else bindings


def voxel_light(frame: Frame, emission: bool = True, samples_emitters: bool = False) -> Bindings:
    """For voxels/light.glsl, without `view`; with `samples_emitters`, for gi/emitters.glsl too. GI must be on."""
    lit = radiance(frame)
    sampled = emitters(frame) if samples_emitters and emission else None
    surfels = lit.surfels(frame, emission and not sampled)
    bindings = lit.voxels.bindings | Bindings(
        {"surfel_radiance": surfels, "surfel_ambient": lit.ambient}, {"HAS_VOXELS": 1}
    )
    return bindings | (sampled or Bindings()) | (filtered_voxels(frame, emission) if uses_cones(frame) else Bindings())
