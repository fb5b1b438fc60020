"""Gathers indirect light for the G-buffer at a reduced rate, and denoises it."""

from collections.abc import Iterator

from ...device import VOXEL_RAY_COST, Texture, Uniform
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.masks import DepthMask
from ..geometry.gpu_scene import gpu_scene
from ..gi.lookup import cached_light, open_sky, uses_cones, voxel_light
from .gbuffer import BACKGROUND_DEPTH, gbuffer
from .lighting import SurfaceLight

PARTS = ("diffuse", "irradiance_gradient", "glossy", "sky")
SPREAD_SHARE = 0.3  # of the distance to the surfaces around a point
BLOCK_ORDER = ((0, 0), (1, 1), (1, 0), (0, 1))


class SubsampleGrid:
    """One pixel of each block, another in each sample; see gi/lattice.glsl."""

    def __init__(self, frame: Frame, stride: int) -> None:
        x, y = BLOCK_ORDER[frame.sample.index % 4]
        offset = (stride // 2,) * 2 if frame.sample.is_draft else (x * (stride // 2), y * (stride // 2))
        self.stride = stride
        self.params: dict[str, Uniform] = {"stride": stride, "offset": offset}
        self.size = (-(-frame.size[0] // stride), -(-frame.size[1] // stride))


def gather_grid(frame: Frame) -> SubsampleGrid:
    return SubsampleGrid(frame, 3 if frame.sample.is_draft else 2)


def gather(frame: Frame, lamps: SurfaceLight, emission: bool) -> dict[str, Texture]:
    """The inputs of gi/gathered.glsl."""
    settings, ao, grid = frame.settings.gi, frame.settings.ao, gather_grid(frame)
    is_traced = settings.method in ("AUTO", "VOXEL")
    rays = settings.rays * (4 if frame.sample.is_draft else 1)
    if is_traced:
        far = open_sky(frame) | voxel_light(frame, emission, samples_emitters=not uses_cones(frame))
    else:
        far = cached_light(frame, emission) | voxel_light(frame, emission) | Bindings(defines={"INTERLEAVED": 1})
    params = {
        **grid.params,
        "rays": (
            rays,
            max(rays // 4, 1) if frame.settings.reflections.enabled else 0,
            rays if far.defines.get("HAS_EMITTERS") else 0,
        ),
        "emission": float(emission),
        "near_distance": float(ao.distance),
        # As far as the method itself is blind.
        "near_cells": 1.5 if is_traced and not uses_cones(frame) else 4.0,
        "near_steps": 3 if is_traced and not uses_cones(frame) and not ao.distance else 6,
        "near_strength": min(float(ao.strength), 1.0),
        "near_fades": ao.method == "DISTANCE",
    }
    own = Bindings(
        {"direct_diffuse": lamps.diffuse, "instances": gpu_scene(frame).instances},
        {"TRACED": is_traced, "NEAR_FIELD": ao.enabled},
    )
    bindings = gbuffer(frame).bindings | far | own
    shapes = gbuffer(frame).shapes
    mask = DepthMask(frame.graph, "indirect gather", "gi/mark_surfaces.frag.glsl", grid.size, shapes, grid.params)
    guide = frame.graph.texture(grid.size, "RGBA32F")
    light = {part: frame.graph.texture(grid.size) for part in PARTS}
    writes, background = {"out_guide": guide, **_named("out", light)}, {"out_guide": (0, 0, 0, BACKGROUND_DEPTH)}
    mask.draw(
        "indirect gather", "gi/gather.frag.glsl", bindings, params, writes, background, cost=3 * rays * VOXEL_RAY_COST
    )
    spare = None
    for shader, filtering in _filters(frame, grid, is_traced and not uses_cones(frame)) if settings.denoise else ():
        noisy = Bindings({**shapes.inputs, **_named("gathered", {"guide": guide, **light})})
        filtered = spare or {part: frame.graph.texture(grid.size) for part in PARTS}
        writes = _named("out", filtered)
        mask.draw("indirect denoise", shader, noisy, grid.params | filtering, writes, is_cleared=spare is not None)
        light, spare = filtered, light
    return _named("gathered", {"guide": guide, **light})


def _named(prefix: str, parts: dict[str, Texture]) -> dict[str, Texture]:
    return {f"{prefix}_{part}": texture for part, texture in parts.items()}


def _filters(frame: Frame, grid: SubsampleGrid, spreads: bool) -> Iterator[tuple[str, dict[str, Uniform]]]:
    for direction in ((1, 0), (0, 1)):
        yield "gi/denoise.frag.glsl", {"direction": direction, "softness": 4 if frame.sample.is_draft else 2}
    # Noise has a size in the scene, so a larger image takes longer strides.
    whole_frame = max(side / share for side, share in zip(grid.size, frame.optics.window_from_uv, strict=False))
    along_corners = min(12.0, 0.05 * whole_frame) * grid.stride
    reaches: dict[str, Uniform] = {"radius": 3, "share": SPREAD_SHARE, "along_corners": along_corners}
    for stride in (3, 10, 30) if spreads else ():
        if stride == 3 or stride < whole_frame / 50:
            for direction in ((stride, 0), (0, stride)):
                yield "gi/spread.frag.glsl", {"direction": direction, **reaches}
