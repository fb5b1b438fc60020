"""Ink, occlusion and shadows as one layer, to lay over another renderer's picture."""

from ...device import Texture
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from ..passes.ao import ambient_occlusion
from ..passes.gbuffer import gbuffer
from ..passes.light_culling import lamps
from ..shadows.maps import shadow_plan
from ..style.lines import ink


def effects(lines: bool, occlusion: float, shadows: float, frame: Frame) -> Texture:
    """Premultiplied. `occlusion` and `shadows` are how dark each gets."""
    if lines and not (occlusion or shadows):
        return ink(frame)
    surfaces, layer = gbuffer(frame), frame.texture()
    bindings = surfaces.shapes
    if lines:
        bindings |= Bindings({"ink": ink(frame)}, {"INK": 1})
    if occlusion:
        bindings |= Bindings({"occlusion": ambient_occlusion(frame)}, {"OCCLUSION": 1})
    shader = "overlay/shade.frag.glsl"
    if shadows and shadow_plan(frame):
        bindings |= lamps(frame, surfaces.depth) | Bindings({"instances": gpu_scene(frame).instances})
        shader = "overlay/shadowed.frag.glsl"
    elif shadows:
        frame.problems.warnings["No lamp casts a shadow"] = None
    params = {"occlusion": float(occlusion), "shadows": float(shadows)}
    frame.graph.draw("overlay", shader, bindings.inputs, {"layer": layer}, params, bindings.defines)
    return layer
