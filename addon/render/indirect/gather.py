"""Gathers indirect light for the G-buffer at a reduced rate, and denoises it."""

from ...device import Texture, Uniform
from ..bindings import Bindings
from ..frame import Frame
from ..gpu_scene import gpu_scene
from ..passes.gbuffer import gbuffer
from ..passes.lighting import SurfaceLight
from .cache import cached_light, open_sky, uses_cones, voxel_light

BLOCK_ORDER = ((0, 0), (1, 1), (1, 0), (0, 1))


class Lattice:
    """One pixel of each block, another in each sample; see indirect/lattice.glsl."""

    def __init__(self, frame: Frame, stride: int) -> None:
        x, y = BLOCK_ORDER[frame.sample.index % 4]
        offset = (stride // 2,) * 2 if frame.sample.is_draft else (x * (stride // 2), y * (stride // 2))
        self.params: dict[str, Uniform] = {"stride": stride, "offset": offset}
        self.size = (-(-frame.size[0] // stride), -(-frame.size[1] // stride))


def gather_lattice(frame: Frame) -> Lattice:
    return Lattice(frame, 3 if frame.sample.is_draft else 2)


def gather(frame: Frame, lamps: SurfaceLight, emission: bool) -> dict[str, Texture]:
    """The inputs of indirect/gathered.glsl."""
    settings, ao, lattice = frame.settings.gi, frame.settings.ao, gather_lattice(frame)
    is_traced = settings.method in ("AUTO", "VOXEL")
    rays = settings.rays * (4 if frame.sample.is_draft else 1)
    if is_traced:
        far = open_sky(frame) | voxel_light(frame, emission, aims=not uses_cones(frame))
    else:
        far = cached_light(frame, emission) | voxel_light(frame, emission) | Bindings(defines={"INTERLEAVED": 1})
    params = {
        **lattice.params,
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
    parts = ["diffuse", "lean", "glossy", *([] if bindings.defines["PLAIN_SKY"] else ["sky"])]
    guide = frame.graph.texture(lattice.size, "RGBA32F")
    light = {part: frame.graph.texture(lattice.size) for part in parts}
    writes = {"out_guide": guide, **_named("out", light)}
    frame.graph.draw("indirect gather", "indirect/gather.glsl", bindings.inputs, writes, params, bindings.defines)
    if settings.denoise:
        light = _denoise(frame, guide, light, lattice)
    return _named("gathered", {"guide": guide, **light})


def _named(prefix: str, parts: dict[str, Texture]) -> dict[str, Texture]:
    return {f"{prefix}_{part}": texture for part, texture in parts.items()}


def _denoise(frame: Frame, guide: Texture, light: dict[str, Texture], lattice: Lattice) -> dict[str, Texture]:
    shapes = {"view": frame.view.block, "gbuffer_depth": gbuffer(frame).depth, "gathered_guide": guide}
    for direction in ((1, 0), (0, 1)):
        noisy, light = light, {part: frame.graph.texture(lattice.size) for part in light}
        frame.graph.draw(
            "indirect denoise",
            "indirect/denoise.glsl",
            {**shapes, **_named("gathered", noisy)},  # type: ignore[dict-item]
            _named("out", light),
            {**lattice.params, "direction": direction, "softness": 4 if frame.sample.is_draft else 2},
            {"PLAIN_SKY": "sky" not in light},
        )
    return light
