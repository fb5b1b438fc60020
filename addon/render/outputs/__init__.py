"""The render passes, under Blender's names and in Cycles' conventions."""

from .. import pipeline
from . import drawn, light, motion, style, surface, volume
from .drawn import aov_output
from .output import Output

__all__ = ["COMBINED", "OUTPUTS", "Output", "aov_output"]

COMBINED = Output("Combined", "RGBA", "COLOR", pipeline.combined, tooltip="The finished image", is_noisy=True)
OUTPUTS = {
    output.name: output
    for output in (
        COMBINED,
        *surface.OUTPUTS,
        motion.VECTOR,
        *drawn.OUTPUTS,
        *light.OUTPUTS,
        *volume.OUTPUTS,
        *style.OUTPUTS,
    )
}
