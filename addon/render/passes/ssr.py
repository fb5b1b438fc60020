"""Screen-space reflections, and what stands in where the screen has no answer."""

from dataclasses import dataclass

from ...device import VOXEL_RAY_COST, Texture
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..core.masks import DepthMask
from ..core.pyramid import pyramid
from ..geometry.gpu_scene import gpu_scene
from ..gi.lookup import has_bounces, voxel_light
from ..lights.sky import sky
from ..rays.mirrors import add_traced, traces_mirrors
from ..rays.paths import RayBuffer
from .gbuffer import gbuffer
from .gi_gather import SubsampleGrid

MAX_STEPS = 160
UNTRACED = {"out_specular_radiance": (0, 0, 0, -1)}


@dataclass(frozen=True)
class SsrResult:
    """The outputs of ssr/trace.frag.glsl."""

    specular_radiance: Texture
    hits: Texture


def miss_bindings(frame: Frame, emission: bool) -> Bindings:
    """For ssr/miss.glsl."""
    return voxel_light(frame, emission) if has_bounces(frame) else Bindings()


def ssr_grid(frame: Frame) -> SubsampleGrid:
    return SubsampleGrid(frame, 2 if frame.settings.reflections.half_resolution else 1)


def trace_ssr(frame: Frame, image: Texture, emission: bool) -> SsrResult:
    """`image` holds the lit surfaces."""
    settings, grid = frame.settings.reflections, ssr_grid(frame)
    bounds, columns = _hiz_buffer(frame)
    shared = {**grid.params, "max_roughness": float(settings.max_roughness)}
    params = {
        **shared,
        "columns": columns,
        "steps": MAX_STEPS,
        "reach": frame.scene.geometry.diagonal,
        "thickness": float(settings.thickness),
        "thickness_pixels": 2.0,
    }
    inputs = {
        "hiz_buffer": bounds,
        "lit_image": image,
        "lit_pyramid": pyramid(frame.graph, "reflection pyramid", image),
        "instances": gpu_scene(frame).instances,
    }
    surfaces = gbuffer(frame).bindings | sky(frame).bindings
    bindings = surfaces | miss_bindings(frame, emission) | Bindings(inputs)
    specular_radiance, hits = frame.graph.texture(grid.size), frame.graph.texture(grid.size, "RG16F")
    writes = {"out_specular_radiance": specular_radiance, "out_hit": hits}
    missed = (
        RayBuffer(*(frame.graph.texture(grid.size, "RGBA32F") for _ in range(2))) if traces_mirrors(frame) else None
    )
    if missed:
        writes |= {"out_origin": missed.origins, "out_direction": missed.directions}
        bindings |= Bindings(defines={"TRACED_MISSES": 1})
    mask = DepthMask(frame.graph, "reflections", "ssr/mark.frag.glsl", grid.size, surfaces, shared)
    mask.draw("reflections", "ssr/trace.frag.glsl", bindings, params, writes, UNTRACED, cost=2 * VOXEL_RAY_COST)
    if missed:
        specular_radiance = add_traced(frame, specular_radiance, missed, hits, emission)

    is_draft = frame.sample.is_draft
    for direction in ((1, 0), (0, 1)):
        noisy, specular_radiance = specular_radiance, frame.graph.texture(grid.size)
        blur = {"direction": direction, "radius": 3 if is_draft else 2, "blur": 3.0 if is_draft else 1.5}
        bindings = surfaces | Bindings({"traced": noisy, "hits": hits})
        mask.draw(
            "reflection denoise",
            "ssr/denoise.frag.glsl",
            bindings,
            shared | blur,
            {"out_specular_radiance": specular_radiance},
            UNTRACED,
        )
    return SsrResult(specular_radiance, hits)


@once_per_frame
def _hiz_buffer(frame: Frame) -> tuple[Texture, tuple[int, int]]:
    """The hierarchy of hiz/levels.frag.glsl, and the columns at which its coarser levels start."""
    widths, height = [-(-frame.size[0] // side) for side in (4, 16, 64)], -(-frame.size[1] // 4)
    fine, levels = (frame.graph.texture((width, height), "RG32F") for width in (widths[0], sum(widths)))
    columns = (widths[0], widths[0] + widths[1])
    depth = {"view": frame.view.block, "gbuffer_depth": gbuffer(frame).depth}
    name = "reflection depth pyramid"
    frame.graph.draw(name, "hiz/reduce.frag.glsl", depth, {"out_bounds": fine})  # type: ignore[arg-type]
    frame.graph.draw(name, "hiz/levels.frag.glsl", {"fine_bounds": fine}, {"out_bounds": levels}, {"columns": columns})
    return levels, columns
