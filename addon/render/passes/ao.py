"""Screen-space ambient occlusion."""

from dataclasses import replace

from ...device import BVH_RAY_COST, Inputs, Texture
from ...settings.lighting import AmbientOcclusion
from ..bvh.tables import bvh_tables, is_tracing
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..core.graph import FrameGraph
from .gbuffer import gbuffer

VIEW_SHARE = 0.25  # of the image's longer side: the reach when no distance is set


@once_per_frame
def ambient_occlusion(frame: Frame) -> Texture:
    """The share of ambient light that arrives, as the settings ask."""
    settings = frame.settings.ao
    return measure_occlusion(frame, settings.distance, settings.method == "DISTANCE", settings.strength)


def measure_occlusion(frame: Frame, distance: float, fades: bool = False, strength: float = 1.0) -> Texture:
    settings = replace(frame.settings.ao, distance=distance, method="DISTANCE" if fades else "COUNT", strength=strength)
    inputs = gbuffer(frame).shapes.inputs
    tables = bvh_tables(frame) if frame.settings.rays.occlusion and is_tracing(frame) else None
    return occlusion_passes(frame.graph, inputs, frame.size, frame.longer_side, frame.sample.is_draft, settings, tables)


def occlusion_passes(
    graph: FrameGraph,
    inputs: Inputs,
    size: tuple[int, int],
    whole_frame: float,
    is_draft: bool,
    settings: AmbientOcclusion,
    tables: Bindings | None = None,
) -> Texture:
    """`inputs` are those of gbuffer/normals.glsl, and `whole_frame` is the frame's longer side in pixels.

    With the `tables` of bvh/traverse.glsl, occlusion is traced.
    """
    visibility = graph.texture(size, "R16F")
    params = {
        "distance": float(settings.distance),
        "reach_pixels": VIEW_SHARE * whole_frame,
        "fades": settings.method == "DISTANCE",
        "slices": 3 if is_draft else 1,
    }
    shader = "rays/occlusion.frag.glsl" if tables else "ao/gather.frag.glsl"
    cost = 2 * params["slices"] * BVH_RAY_COST if tables else 0
    reads = Bindings(inputs) | (tables or Bindings())
    graph.draw("ambient occlusion", shader, reads.inputs, {"occlusion": visibility}, params, reads.defines, cost=cost)
    radius = (3 if is_draft else 2) if settings.denoise else 0
    # The estimate is noisy but unbiased, so strength waits until after the blur.
    for direction in ((1, 0), (0, 1)):
        noisy, visibility = visibility, graph.texture(size, "R16F")
        graph.draw(
            "ambient occlusion denoise",
            "ao/denoise.frag.glsl",
            {**inputs, "noisy": noisy},
            {"occlusion": visibility},
            {"direction": direction, "radius": radius, "is_last": direction[1], "strength": float(settings.strength)},
        )
    return visibility
