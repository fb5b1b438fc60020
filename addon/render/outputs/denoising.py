"""Denoising Data: what the compositor's Denoise node needs."""

from ...device import Inputs, Texture
from .. import pipeline
from ..core.frame import Frame
from ..optics import blurred
from ..path_tracing.integrator import is_path_traced
from ..transparency.parts import Part
from .output import Output
from .parts import whole_part
from .surface import of_first_surfaces

SWITCH = "cycles.denoising_store_passes"


def _albedo(frame: Frame) -> Texture:
    reads = {
        "albedo": pipeline.guides(frame).albedo if is_path_traced(frame) else whole_part(frame, Part.ALBEDO),
        "emission": whole_part(frame, Part.EMISSION),
        "environment": whole_part(frame, Part.ENVIRONMENT),
    }
    result = frame.texture()
    frame.graph.draw("render passes", "outputs/albedo.frag.glsl", reads, {"result": result})
    return blurred(frame, result)


def _normal(frame: Frame) -> Texture:
    normals = pipeline.guides(frame).normal if is_path_traced(frame) else of_first_surfaces("NORMAL", frame)
    reads: Inputs = {"view": frame.view.block, "normals": normals}
    result = frame.texture()
    frame.graph.draw("render passes", "outputs/camera_normal.frag.glsl", reads, {"result": result})
    return result


NOISY_IMAGE = Output("Noisy Image", "RGBA", "COLOR", pipeline.combined, SWITCH)
NORMAL = Output("Denoising Normal", "XYZ", "VECTOR", _normal, SWITCH)
OUTPUTS = (
    NOISY_IMAGE,
    Output("Denoising Albedo", "RGB", "COLOR", _albedo, SWITCH),
    NORMAL,
    Output("Denoising Depth", "Z", "VALUE", lambda frame: of_first_surfaces("DISTANCE", frame), SWITCH),
)
