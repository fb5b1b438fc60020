"""Lights the surfels: by the lamps, then bounce after bounce through the probes. Nothing is traced here."""

from dataclasses import dataclass
from functools import partial

from ... import device
from ...device import Image, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame, once_per_frame
from ..core.tables import fill, store, table, with_params
from ..lights.sky import sky
from ..lights.table import FEW_LIGHTS, LightTable, light_table
from ..shadows.maps import lasting_shadows, shadows
from .emitters import emitters
from .probes import Probes, probes
from .voxels import Voxels

MAX_PASSES = 4  # further bounces are extrapolated
LIGHT_BLOCKS = 512  # of a level; as in voxels/cull_lights.frag.glsl
WHOLE_SCENE_CELLS = 400  # in a scene up to this many voxels across, one cascade of shadows is finer than they are


@dataclass(frozen=True, eq=False)
class Radiance:
    """The light on the surfels in one state of the scene. What a method does not ask for is never computed."""

    probes: Probes
    sources: Bindings  # the sky, the emitters, and the lamps' light on each patch
    probes_carry_lamps: bool  # not where the lamps have a method of their own
    cubes: Texture  # each probe's ambient cube, after the last bounce
    ambient: Texture  # for each surfel: what a white one reflects of the probes' light

    def surfels(self, context: Context, emission: bool = True, lamps: bool = True) -> Texture:
        """For each surfel, the light that leaves it: with or without its own, and the lamps' first bounce."""
        return _surfel_light(context, self, emission=emission, lamps=lamps)

    def harmonics(self, context: Context, emission: bool = True) -> Bindings:
        """For probes/lookup.glsl, without `view`."""
        return _harmonics(context, self, emission=emission)

    def bounce(self, bounces: int) -> None:
        """Fill `cubes`."""
        passes = min(bounces, MAX_PASSES)
        earlier = cubes = table(6 * self.probes.count, "RGBA32F")
        cubes.clear()
        radiance = Texture(self.ambient.size)
        for bounce in range(1, passes + 1):
            # The sky lights surfels through the probes, which puts it one pass behind the lamps and the emitters.
            is_lit = bounce > 1 or bounces > passes
            self.relight(cubes, radiance, False, is_lit and self.probes_carry_lamps, is_lit)
            latest = self.cubes if bounce == passes else table(6 * self.probes.count, "RGBA32F")
            images = Bindings({"probe_cubes": cubes, "earlier_cubes": earlier, "out_cubes": Image(latest)})
            params = {"later_bounces": float(bounces - passes if bounce == passes else 0)}
            store("probes/bounce.frag.glsl", with_params(self.probe_rays(radiance) | images, params), self.probes.count)
            earlier, cubes = cubes, latest

    def probe_rays(self, radiance: Texture) -> Bindings:
        """What each ray of each probe sees of the surfels' `radiance`."""
        transfer = self.probes
        inputs = {"probe_hits": transfer.hits, "probe_directions": transfer.directions, "surfel_radiance": radiance}
        return Bindings({"view": transfer.voxels.view.block, "probes": transfer.block, **inputs})

    def relight(self, cubes: Texture, radiance: Texture, emission: bool, lamps: bool, emitters: bool = True) -> None:
        transfer = self.probes
        inputs: device.Inputs = {"probes": transfer.block, "probe_links": transfer.links, "probe_cubes": cubes}
        bindings = transfer.voxels.surfels | self.sources | Bindings(inputs)
        params = {
            "surfels": 2 * transfer.voxels.patches,
            "emission": float(emission),
            "lamps": float(lamps),
            "emitters": float(emitters),
            "sky_blur": 1.4 * transfer.rays**-0.25,  # the roughness whose lobe fills the gaps between rays
        }
        fill(
            "voxels/relight.frag.glsl",
            with_params(bindings, params),
            {"out_radiance": radiance, "out_ambient": self.ambient},
        )


@once_per_frame
def radiance(frame: Frame) -> Radiance:
    transfer, lights, settings, geometry = probes(frame), light_table(frame), frame.settings.gi, frame.scene.geometry
    # With one cascade, the light on the surfels does not depend on the camera.
    needs_one_cascade = geometry.diagonal < WHOLE_SCENE_CELLS * transfer.voxels.finest_cell
    maps = shadows(frame) | Bindings(defines={"WHOLE_SCENE_SHADOWS": needs_one_cascade})
    lamps = _lamp_light(frame, transfer.voxels, lights, Keyed(lasting_shadows(frame, needs_one_cascade), maps))
    translucency = Bindings(defines={"TRANSLUCENCY": Feature.TRANSLUCENCY in geometry.models.features})
    sources = sky(frame).bindings | (emitters(frame) or Bindings()) | lamps | translucency
    return _bounced(frame, transfer, sources, settings.bounces, settings.method not in ("RSM", "LPV"))


@cached
def _lamp_light(context: Context, captured: Voxels, lights: LightTable, maps: Keyed[Bindings]) -> Bindings:
    """On both sides of each patch."""
    upper, lower, count = table(captured.patches), table(captured.patches), len(lights.lights)

    def run() -> None:
        if not (count and captured.patches):
            upper.clear()
            lower.clear()
            return
        lamps = lights.bindings | maps.value
        if count > FEW_LIGHTS:
            masks = Texture((LIGHT_BLOCKS, len(captured.levels) * -(-count // 32)), "R32UI")
            fill("voxels/cull_lights.frag.glsl", captured.bindings | lamps, {"mask": masks})
            lamps |= Bindings({"light_tiles": masks}, {"TILED_LIGHTS": 1})
        bindings = with_params(captured.surfels | lamps, {"patches": captured.patches})
        fill("voxels/inject.frag.glsl", bindings, {"out_upper": upper, "out_lower": lower}, count * device.LIGHT_COST)

    context.graph.add("surfel lamps", [], [upper, lower], run)
    return Bindings({"upper_light": upper, "lower_light": lower})


@cached
def _bounced(context: Context, transfer: Probes, sources: Bindings, bounces: int, carries_lamps: bool) -> Radiance:
    device.counters["relights"] += 1
    cubes, ambient = table(6 * transfer.count, "RGBA32F"), table(2 * transfer.voxels.patches + transfer.rays)
    lit = Radiance(transfer, sources, carries_lamps, cubes, ambient)
    context.graph.add("probe bounces", [], [cubes], partial(lit.bounce, bounces))
    return lit


@cached
def _surfel_light(context: Context, lit: Radiance, *, emission: bool, lamps: bool) -> Texture:
    result = Texture(lit.ambient.size)
    context.graph.add("surfel light", [], [result], partial(lit.relight, lit.cubes, result, emission, lamps))
    return result


@cached
def _harmonics(context: Context, lit: Radiance, *, emission: bool) -> Bindings:
    transfer, harmonics = lit.probes, table(9 * lit.probes.count)
    rays = lit.probe_rays(lit.surfels(context, emission, lit.probes_carry_lamps))
    bindings = rays | Bindings({"out_harmonics": Image(harmonics)})
    run = partial(store, "probes/project.frag.glsl", bindings, transfer.count)
    context.graph.add("probe harmonics", [], [harmonics], run)
    inputs = {"probe_places": transfer.places, "probe_depths": transfer.depths, "probe_harmonics": harmonics}
    return Bindings({"probes": transfer.block, **inputs})
