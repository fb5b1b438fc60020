"""The render passes, under Blender's names and in Cycles' conventions."""

from .. import pipeline
from . import denoising, drawn, light, motion, parts, shadow_catcher, style, surface, volume
from .drawn import aov_output
from .output import Output

__all__ = ["COMBINED", "CYCLES_OUTPUTS", "OUTPUTS", "Output", "aov_output"]

COMBINED = Output("Combined", "RGBA", "COLOR", pipeline.combined, tooltip="The finished image", is_noisy=True)
OUTPUTS = {
    output.name: output
    for output in (
        COMBINED,
        *surface.OUTPUTS,
        motion.VECTOR,
        *drawn.OUTPUTS,
        *parts.OUTPUTS,
        *light.OUTPUTS,
        *volume.OUTPUTS,
        *style.OUTPUTS,
    )
}
# Their switches belong to the Cycles add-on, which may be turned off.
CYCLES_OUTPUTS = (parts.VOLUME_DIRECT, shadow_catcher.SHADOW_CATCHER, *denoising.OUTPUTS)
