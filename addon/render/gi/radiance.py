"""Lights the surfels: by the lamps, then bounce after bounce along their kept rays. Nothing is traced here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from ... import device
from ...device import Image, Texture, Uniform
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
from .transfer import HIT_TEXELS, SKY_ENTRIES, Transfer, transfer
from .voxels import Voxels, voxels

LIGHT_BLOCKS = 512  # of a level; as in voxels/cull_lights.frag.glsl
WHOLE_SCENE_CELLS = 400  # in a scene up to this many voxels across, one cascade of shadows is finer than they are


@dataclass(frozen=True, eq=False)
class Radiance:
    """The light on the surfels in one state of the scene. What a method does not ask for is never computed."""

    transfer: Transfer
    sources: Bindings  # the sky, the emitters, and the lamps' light on each patch
    carries_lamps: bool  # not where the lamps have a method of their own
    ambient: Texture  # for each surfel: what a white one reflects of all but the lamps' light. Then the sky

    @property
    def voxels(self) -> Voxels:
        return self.transfer.voxels

    def surfels(self, context: Context, emission: bool = True, lamps: bool = True) -> Texture:
        """For each surfel, the light that leaves it: with or without its own, and the lamps' first bounce."""
        return _surfel_light(context, self, emission=emission, lamps=lamps)

    def harmonics(self, frame: Frame, emission: bool = True) -> Bindings:
        """For probes/lookup.glsl, without `view`."""
        return _harmonics(frame, self, probes(frame), emission=emission)

    def bounce(self, bounces: int) -> None:
        """Fill `ambient`. Only the last bounce takes all of a surfel's rays: it evens out the noise of the others."""
        seen, latest, spare = self.transfer, Texture(self.ambient.size), Texture(self.ambient.size)
        self._fill("sky", {}, {}, {"out_radiance": latest})
        rays = {"surfel_hits": seen.hits} | ({"surfel_tints": seen.tints} if seen.tints else {})
        for left in reversed(range(bounces)):
            params = {
                "lamps": float(self.carries_lamps),
                "first_texel": left % HIT_TEXELS,
                "texels": 1 if left else HIT_TEXELS,
                "is_last": not left,
            }
            self._fill("bounce", rays | {"earlier": latest}, params, {"out_radiance": spare})
            latest, spare = spare, latest
        for direction, (noisy, smooth) in enumerate(((latest, spare), (spare, self.ambient))):
            inputs = {"noisy": noisy, "surfel_neighbours": seen.neighbours}
            self._fill("smooth", inputs, {"direction": direction}, {"out_ambient": smooth})

    def relight(self, radiance: Texture, emission: bool, lamps: bool) -> None:
        params = {"emission": float(emission), "lamps": float(lamps)}
        self._fill("relight", {"surfel_ambient": self.ambient}, params, {"out_radiance": radiance})

    def _fill(self, shader: str, inputs: device.Inputs, params: Mapping[str, Uniform], outputs: device.Outputs) -> None:
        bindings = self.voxels.surfels | self.sources | Bindings(inputs)
        fill(
            f"voxels/{shader}.frag.glsl", with_params(bindings, {"surfels": 2 * self.voxels.patches, **params}), outputs
        )


@once_per_frame
def radiance(frame: Frame) -> Radiance:
    captured, lights, settings, geometry = voxels(frame), light_table(frame), frame.settings.gi, frame.scene.geometry
    # With one cascade, the light on the surfels does not depend on the camera.
    needs_one_cascade = geometry.diagonal < WHOLE_SCENE_CELLS * captured.finest_cell
    maps = Keyed(lasting_shadows(frame, needs_one_cascade), shadows(frame))
    lamps = _lamp_light(frame, captured, lights, maps, needs_one_cascade)
    translucency = Bindings(defines={"TRANSLUCENCY": Feature.TRANSLUCENCY in geometry.models.features})
    sources = sky(frame).bindings | (emitters(frame) or Bindings()) | lamps | translucency
    return _bounced(frame, transfer(frame, captured), sources, settings.bounces, settings.method not in ("RSM", "LPV"))


@cached
def _lamp_light(
    context: Context, captured: Voxels, lights: LightTable, maps: Keyed[Bindings], is_whole_scene: bool
) -> Bindings:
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
        bindings = with_params(
            captured.surfels | lamps, {"patches": captured.patches, "is_whole_scene": is_whole_scene}
        )
        fill("voxels/inject.frag.glsl", bindings, {"out_upper": upper, "out_lower": lower}, count * device.LIGHT_COST)

    context.graph.add("surfel lamps", [], [upper, lower], run)
    return Bindings({"upper_light": upper, "lower_light": lower})


@cached
def _bounced(context: Context, seen: Transfer, sources: Bindings, bounces: int, carries_lamps: bool) -> Radiance:
    device.counters["relights"] += 1
    lit = Radiance(seen, sources, carries_lamps, table(2 * seen.voxels.patches + SKY_ENTRIES))
    context.graph.add("surfel bounces", [], [lit.ambient], partial(lit.bounce, bounces))
    return lit


@cached
def _surfel_light(context: Context, lit: Radiance, *, emission: bool, lamps: bool) -> Texture:
    result = Texture(lit.ambient.size)
    context.graph.add("surfel light", [], [result], partial(lit.relight, result, emission, lamps))
    return result


@cached
def _harmonics(context: Context, lit: Radiance, placed: Probes, *, emission: bool) -> Bindings:
    harmonics = table(9 * placed.count)
    rays: device.Inputs = {
        "view": lit.voxels.view.block,
        "probes": placed.block,
        "probe_hits": placed.hits,
        "probe_directions": placed.directions,
        "surfel_radiance": lit.surfels(context, emission, lit.carries_lamps),
        "out_harmonics": Image(harmonics),
    }
    run = partial(store, "probes/project.frag.glsl", Bindings(rays), placed.count)
    context.graph.add("probe harmonics", [], [harmonics], run)
    inputs = {"probe_places": placed.places, "probe_depths": placed.depths, "probe_harmonics": harmonics}
    return Bindings({"probes": placed.block, **inputs})
