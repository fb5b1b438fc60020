"""Screen-space reflections, and what stands in where the screen has no answer."""

from dataclasses import dataclass

from ...device import Texture
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..core.masks import Mask
from ..core.pyramid import pyramid
from ..geometry.gpu_scene import gpu_scene
from ..gi.lookup import has_bounces, voxel_light
from ..lights.sky import sky
from ..rays.mirrors import add_traced, traces_mirrors
from ..rays.paths import Rays
from .gbuffer import gbuffer
from .gi_gather import Lattice

MOST_STEPS = 160
UNTRACED = {"out_around": (0, 0, 0, -1)}


@dataclass(frozen=True)
class Traced:
    """The outputs of ssr/trace.frag.glsl."""

    around: Texture
    hits: Texture


def miss_bindings(frame: Frame, emission: bool) -> Bindings:
    """For ssr/miss.glsl."""
    return voxel_light(frame, emission) if has_bounces(frame) else Bindings()


def reflection_lattice(frame: Frame) -> Lattice:
    return Lattice(frame, 2 if frame.settings.reflections.half_resolution else 1)


def trace_reflections(frame: Frame, image: Texture, emission: bool) -> Traced:
    """`image` holds the lit surfaces."""
    settings, lattice = frame.settings.reflections, reflection_lattice(frame)
    bounds, columns = _depth_bounds(frame)
    shared = {**lattice.params, "max_roughness": float(settings.max_roughness)}
    params = {
        **shared,
        "columns": columns,
        "steps": MOST_STEPS,
        "reach": frame.scene.geometry.diagonal,
        "thickness": float(settings.thickness),
        "thickness_pixels": 2.0,
    }
    inputs = {
        "depth_bounds": bounds,
        "lit_image": image,
        "lit_pyramid": pyramid(frame.graph, "reflection pyramid", image),
        "instances": gpu_scene(frame).instances,
    }
    surfaces = gbuffer(frame).bindings | sky(frame).bindings
    bindings = surfaces | miss_bindings(frame, emission) | Bindings(inputs)
    around, hits = frame.graph.texture(lattice.size), frame.graph.texture(lattice.size, "RG16F")
    writes = {"out_around": around, "out_hit": hits}
    missed = Rays(*(frame.graph.texture(lattice.size, "RGBA32F") for _ in range(2))) if traces_mirrors(frame) else None
    if missed:
        writes |= {"out_origin": missed.origins, "out_direction": missed.directions}
        bindings |= Bindings(defines={"TRACED_MISSES": 1})
    mask = Mask(frame.graph, "reflections", "ssr/mark.frag.glsl", lattice.size, surfaces, shared)
    mask.draw("reflections", "ssr/trace.frag.glsl", bindings, params, writes, UNTRACED)
    if missed:
        around = add_traced(frame, around, missed, hits, emission)

    is_draft = frame.sample.is_draft
    for direction in ((1, 0), (0, 1)):
        noisy, around = around, frame.graph.texture(lattice.size)
        blur = {"direction": direction, "radius": 3 if is_draft else 2, "blur": 3.0 if is_draft else 1.5}
        bindings = surfaces | Bindings({"traced": noisy, "hits": hits})
        mask.draw(
            "reflection denoise", "ssr/denoise.frag.glsl", bindings, shared | blur, {"out_around": around}, UNTRACED
        )
    return Traced(around, hits)


@once_per_frame
def _depth_bounds(frame: Frame) -> tuple[Texture, tuple[int, int]]:
    """The hierarchy of hiz/levels.frag.glsl, and the columns at which its coarser levels start."""
    widths, height = [-(-frame.size[0] // side) for side in (4, 16, 64)], -(-frame.size[1] // 4)
    fine, levels = (frame.graph.texture((width, height), "RG32F") for width in (widths[0], sum(widths)))
    columns = (widths[0], widths[0] + widths[1])
    depth = {"view": frame.view.block, "gbuffer_depth": gbuffer(frame).depth}
    name = "reflection depth pyramid"
    frame.graph.draw(name, "hiz/reduce.frag.glsl", depth, {"out_bounds": fine})  # type: ignore[arg-type]
    frame.graph.draw(name, "hiz/levels.frag.glsl", {"fine_bounds": fine}, {"out_bounds": levels}, {"columns": columns})
    return levels, columns
