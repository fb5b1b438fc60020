"""The fog's light as a pass."""

from ...device import Texture
from ..core.frame import Frame
from ..volumes.fog import fog
from .output import Output


def _build(frame: Frame) -> Texture:
    if found := fog(frame):
        return found.light
    nothing = frame.texture()
    frame.graph.add("render passes", [], [nothing], nothing.clear)
    return nothing


_TOOLTIP = "The light that fog adds; alpha is how much it hides, so Alpha Over lays it on an image"
OUTPUTS = (Output("Volume Light", "RGBA", "COLOR", _build, "penumbra.volume_light", _TOOLTIP, sections=("volumes",)),)
