"""Screen-space ambient occlusion."""

from ...device import Texture
from ..frame import Frame, once_per_frame
from .gbuffer import gbuffer

VIEW_SHARE = 0.25  # of the image's longer side: the reach when no distance is set


@once_per_frame
def ambient_occlusion(frame: Frame) -> Texture:
    """The share of ambient light that arrives, as the settings ask."""
    settings = frame.settings.ao
    return measure_occlusion(frame, settings.distance, settings.method == "DISTANCE", settings.strength)


def measure_occlusion(frame: Frame, distance: float, fades: bool = False, strength: float = 1.0) -> Texture:
    inputs = gbuffer(frame).shapes.inputs
    whole_frame = max(side / share for side, share in zip(frame.size, frame.camera.window_from_uv, strict=False))
    is_draft = frame.sample.is_draft
    visibility = frame.texture("R16F")
    params = {
        "distance": float(distance),
        "reach_pixels": VIEW_SHARE * whole_frame,
        "fades": fades,
        "slices": 3 if is_draft else 1,
    }
    frame.graph.draw("ambient occlusion", "ao/gather.glsl", inputs, {"occlusion": visibility}, params)
    radius = (3 if is_draft else 2) if frame.settings.ao.denoise else 0
    # The estimate is noisy but unbiased, so strength waits until after the blur.
    for direction in ((1, 0), (0, 1)):
        noisy, visibility = visibility, frame.texture("R16F")
        frame.graph.draw(
            "ambient occlusion denoise",
            "ao/denoise.glsl",
            {**inputs, "noisy": noisy},
            {"occlusion": visibility},
            {"direction": direction, "radius": radius, "is_last": direction[1], "strength": float(strength)},
        )
    return visibility
