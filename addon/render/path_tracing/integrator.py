"""Lights a G-buffer by path tracing: the opaque surfaces, or a transparent layer.

Each surface draws light from the sources, and sends a path over the baked materials. Where it is a mirror or glass, its
ray is followed to the next surface's own material instead, and that surface is lit in the same way.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ... import device
from ...device import Source, Texture, Uniform
from ...scene.materials import Feature, Material
from ..bvh.baked import baked_materials
from ..bvh.materials import AT_DEPTH, FIRST_MATERIAL, depth_block
from ..bvh.tables import is_tracing
from ..bvh.triangles import entries
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_image
from ..core.tables import with_params
from ..core.view import View
from ..denoising.denoiser import Guides
from ..geometry.measured import measured_tables
from ..passes.ambient import Sources
from ..passes.ao import ambient_occlusion
from ..passes.gbuffer import BACKGROUND_DEPTH, GBuffer, as_gbuffer, blank_targets, scene_features, uses_classic_model
from ..passes.lighting import SurfaceLight
from ..rays.hits import MISSED, HitBuffer, RayMask
from ..volumes.transport import volumes_along_rays
from . import radiance_cache
from .sources import light_sources
from .subsurface import Exits

MARK = Source("path_tracing/mark.frag.glsl", writes_depth=True)
DIRECT, SCATTER, FOLLOW = (
    Source(f"path_tracing/{name}.frag.glsl", AT_DEPTH) for name in ("direct", "scatter", "follow")
)
RAY_FORMATS = dict.fromkeys(("origins", "directions", "weights"), "RGBA32F")
RAYS_FOR_ONE_PATH = 4  # the setting Rays counts those of four pixels
READS_CACHE, FILLS_CACHE = 1, 2  # as in path_tracing/path.glsl
EXIT_STREAMS = 32  # the first of a layer's streams of random numbers that is for subsurface scattering
MAX_CROSSINGS = 24  # of glass and cut-outs, in one path
# Times white: the most that one bounce may add to a sample, at 16 samples. A light cove loses energy under any less.
FIREFLY_LIMIT = 4000.0


@dataclass(frozen=True)
class TracedLight:
    light: SurfaceLight
    guides: Guides


def is_path_traced(frame: Frame) -> bool:
    return frame.settings.gi.enabled and frame.settings.gi.method == "AUTO" and is_tracing(frame)


@cache
def _ranks(count: int) -> list[int]:
    """An order of the samples whose first half or quarter is spread evenly over the pixel, and over time."""
    bits = (count - 1).bit_length()
    upper = -1 << (bits + 1) // 2
    keys = [index ^ int(f"{index:0{bits}b}"[::-1], 2) & upper for index in range(count)]
    return list(np.argsort(np.argsort(keys)).tolist())


@cached
def _flags(context: Context, materials: tuple[Material, ...], *, flags: tuple[bool, ...]) -> Texture:
    return entries(np.array(flags, dtype=np.float32)[:, None, None], "R32F")


@once_per_image
def _filled_cache(frame: Frame) -> Bindings:
    """Its paths start at the camera, so the G-buffer that their shader also knows is a stand-in."""
    targets, _ = blank_targets(frame, {"depth": "RG32F", "emission": "RGBA16F"})
    frame.graph.add("radiance cache", [], targets.values(), lambda: targets["depth"].clear(BACKGROUND_DEPTH, 0))
    return _Integrator(frame, as_gbuffer(frame, targets), ~Sources(0), 0, True).fill_cache()


def trace_light(
    frame: Frame,
    surfaces: GBuffer,
    sources: Sources,
    skips: Callable[[Material], bool] = lambda _: False,
    layer: int = 0,
    is_empty: Callable[[], bool] = bool,
    refracts: bool = True,
) -> TracedLight:
    """Materials that it `skips` stay black. `layer` numbers the transparent layers from 1.

    `is_empty` is asked once `surfaces` are drawn. Unless it `refracts`, what they refract is left out.
    """
    skipped = _flags(frame, frame.scene.geometry.materials, flags=tuple(map(skips, frame.scene.geometry.materials)))
    integrator = _Integrator(frame, surfaces, sources, layer, refracts)
    if radiance_cache.plan_cache(frame).side:
        integrator.bindings |= _filled_cache(frame)

    def run() -> None:
        for texture in integrator.outputs.values():
            texture.clear()
        if not is_empty():
            integrator.run(Bindings({**surfaces.shapes.inputs, "skipped_materials": skipped}))

    writes = [*integrator.outputs.values(), *integrator.scratch]
    frame.graph.add("path tracing", integrator.bindings.inputs.values(), writes, run)
    diffuse, specular, transmitted, albedo, normal = integrator.outputs.values()
    is_translucent = Feature.TRANSLUCENCY in scene_features(frame)
    return TracedLight(SurfaceLight(diffuse, specular, transmitted if is_translucent else None), Guides(albedo, normal))


class _Integrator:
    def __init__(self, frame: Frame, surfaces: GBuffer, sources: Sources, layer: int, refracts: bool) -> None:
        self._refracts = refracts
        self._frame, self._layer, settings, materials = frame, layer, frame.settings, frame.scene.geometry.materials
        self._counted = [
            float(each in sources) for each in (Sources.LAMPS, Sources.SKY, Sources.EMISSION, Sources.BOUNCE)
        ]
        has_mirrors = settings.reflections.enabled and any(each.may_mirror for each in materials)
        self._steps = (
            settings.rays.depth if has_mirrors or (layer and Feature.REFRACTION in scene_features(frame)) else 0
        )
        # For a pixel, in all samples.
        self._paths = math.ceil(frame.sample.count * settings.gi.rays / RAYS_FOR_ONE_PATH)
        self._hits, self._sources = HitBuffer(frame, frame.size), light_sources(frame)
        self._queues = [{name: frame.texture(format) for name, format in RAY_FORMATS.items()} for _ in range(2)]
        self.outputs = {
            f"out_{name}": frame.texture() for name in ("diffuse", "specular", "transmitted", "albedo", "normal")
        }
        self.scratch = (
            [*self._hits.textures, *self._queues[0].values(), *self._queues[1].values()]
            if self._steps
            else [self._hits.depth]
        )
        self._exits = Exits(frame) if Feature.SUBSURFACE in scene_features(frame) else None
        self.scratch += self._exits.textures if self._exits else []

        # Every step binds the same names, so that all share their shaders. What a step does not read is a stand-in.
        depth, colors = surfaces.depth, surfaces.bindings.inputs["gbuffer_colors"]
        stand_ins = {"gbuffer_transmission": colors, **{f"ray_{name}": depth for name in ("hits", *RAY_FORMATS)}}
        features = {str(each.name): each in scene_features(frame) for each in (Feature.SECOND_LOBE, Feature.ANISOTROPY)}
        defines = {**features, "CLASSIC_MODELS": any(map(uses_classic_model, materials))}
        self.bindings = Bindings(stand_ins, defines) | self._hits.tables | baked_materials(frame).bindings
        self.bindings |= self._sources.bindings | surfaces.bindings | volumes_along_rays(frame) | measured_tables(frame)
        self._plan = radiance_cache.plan_cache(frame)
        self.bindings |= radiance_cache.empty_cache(frame)
        if settings.ao.enabled and settings.ao.strength > 1 and not layer:  # the rays measure it once already
            self.bindings |= Bindings({"occlusion": ambient_occlusion(frame)}, {"OCCLUSION": 1})

    def fill_cache(self) -> Bindings:
        frame, size = self._frame, (self._plan.side,) * 2
        records = {name: frame.graph.texture(size, "RGBA32F") for name in list(self.outputs)[:3]}
        sums, checks = Texture(radiance_cache.SLOTS, "RGBA32F"), Texture(radiance_cache.SLOTS, "R32F")
        # The three records of a path have one bounce more than a pixel's path has left, as many, and one fewer.
        bounces = frame.settings.gi.bounces + 2
        params = self._params(0) | {"cache_use": FILLS_CACHE}
        params |= {"bounces": bounces, "max_vertices": bounces + 1 + MAX_CROSSINGS}
        own = Bindings({"view": View(frame.camera.uncropped(), size).block})
        bindings = with_params(self.bindings | own, params) | Bindings({"level": depth_block(0)})
        points = radiance_cache.record_points(frame, self._plan.side**2)

        def run() -> None:
            device.fullscreen(SCATTER, bindings.inputs, records, bindings.defines, cost=self._path_cost)
            radiance_cache.splat(points, list(records.values()), sums, checks)

        frame.graph.add("radiance cache", bindings.inputs.values(), [*records.values(), sums, checks], run)
        return Bindings({"cache_sums": sums, "cache_checks": checks})

    @property
    def _path_cost(self) -> float:
        first, last = self._sources.bounce_slots
        return (self._frame.settings.gi.bounces + 1) * (1 + last - first) * device.BVH_RAY_COST

    def run(self, marking: Bindings) -> None:
        bindings = self.bindings
        with device.target({}, self._hits.depth, depth_test="ALWAYS"):
            device.cover(MARK, marking.inputs, {})
        for step in range(self._steps + 1):
            self._light(self._hits, bindings, self._params(step))
            if self._exits:
                params = self._params(step) | {"stream": 64 * self._layer + EXIT_STREAMS + step}
                exits = self._exits.find(self._hits, with_params(bindings, params))
                self._light(self._exits, bindings | exits, params | {"is_exit": True})
            rays = self._queues[step % 2]
            if step == self._steps or not self._follow(step, bindings, rays):
                break
            inputs = {f"gbuffer_{name}": each for name, each in self._hits.surfaces.items()}
            inputs |= {f"ray_{name}": each for name, each in (rays | {"hits": self._hits.hits}).items()}
            bindings |= Bindings({name: each for name, each in inputs.items() if name in bindings.inputs})

    def _light(self, points: RayMask, bindings: Bindings, params: dict[str, Uniform]) -> None:
        sample, sources = self._frame.sample, self._sources
        points.add_light(
            DIRECT, with_params(bindings, params), self.outputs, MISSED, sources.slots[1] * device.BVH_RAY_COST
        )
        outputs, rank = dict(list(self.outputs.items())[:3]), _ranks(sample.count)[sample.index]
        each = -(-self._paths // sample.count)
        for draw in range(rank * each, min((rank + 1) * each, self._paths)):
            own = with_params(bindings, params | {"draw": draw})
            points.add_light(SCATTER, own, outputs, FIRST_MATERIAL, self._path_cost)

    def _follow(self, step: int, bindings: Bindings, rays: dict[str, Texture]) -> bool:
        rays["directions"].clear()
        outputs = {f"out_{name}": each for name, each in rays.items()}
        self._hits.draw(FOLLOW, with_params(bindings, self._params(step)), outputs, FIRST_MATERIAL)
        return self._hits.trace(rays["origins"], rays["directions"])

    def _params(self, step: int) -> dict[str, Uniform]:
        frame = self._frame
        settings, sample, (lamps, sky, emission, bounce) = frame.settings, frame.sample, self._counted
        strength, reflects = float(settings.gi.strength), float(settings.reflections.enabled)
        passing, onward = (lamps, sky, emission, bounce), (bounce,) * 4
        scale_x, scale_y, left, bottom = frame.optics.window_from_uv
        return {
            "step": step,
            "is_exit": False,
            "stream": 64 * self._layer + step,
            "corner": (round(left / scale_x * frame.size[0]), round(bottom / scale_y * frame.size[1])),
            "rank": _ranks(sample.count)[sample.index],
            "sample_bits": (sample.count - 1).bit_length(),
            "path_bits": (self._paths - 1).bit_length(),
            "draw": 0,
            "draws": self._paths,
            "path_rate": self._paths / sample.count,
            "may_follow": step < self._steps,
            "mirrors": reflects,
            "refracts": float(self._refracts or step > 0),
            "has_transmission": bool(step or self._layer),
            "diffuse_gains": onward if step else (lamps, sky, emission * strength, bounce * strength),
            "specular_gains": onward if step else (lamps, sky, emission * reflects, bounce * reflects),
            "passing_gains": onward if step else passing,
            "arriving_gains": onward if step > 1 else passing,
            "occlusion_power": 0.0 if step else 1 - 1 / max(float(settings.ao.strength), 1),
            "slots": self._sources.slots,
            "bounce_slots": self._sources.bounce_slots,
            "bounce_samples_sky": self._sources.bounce_samples_sky,
            "bounces": settings.gi.bounces,
            "max_vertices": settings.gi.bounces + 1 + MAX_CROSSINGS,
            "cell_sizes": self._plan.cell_sizes,
            "cache_use": READS_CACHE if self._plan.side else 0,
            "firefly_limit": FIREFLY_LIMIT * math.sqrt(sample.count / 16) / 2**frame.scene.film.exposure,
        }
