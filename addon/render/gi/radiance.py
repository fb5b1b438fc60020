"""Lights the surfels: by the lamps, then bounce after bounce through the probes. Nothing is traced here."""

from collections.abc import Callable

from ... import device
from ...device import Image, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..core.tables import fill, store, table, with_params
from ..lights.sky import sky
from ..lights.table import FEW_LIGHTS, light_table
from ..shadows.maps import lasting_shadows, shadows
from .emitters import emitters
from .probes import Probes, probes

MAX_PASSES = 4  # further bounces are extrapolated
LIGHT_BLOCKS = 512  # of a level; as in voxels/cull_lights.frag.glsl
WHOLE_SCENE_CELLS = 400  # in a scene up to this many voxels across, one cascade of shadows is finer than they are


class Radiance:
    """The light on the surfels in one state of the scene. What a method does not ask for is never computed."""

    def __init__(self, frame: Frame, transfer: Probes) -> None:
        self.probes = transfer
        self._sources = sky(frame).bindings | (emitters(frame) or Bindings())
        self._bounces = frame.settings.gi.bounces
        # Where the lamps have a method of their own, the probes carry only the sky and what is emitted.
        self._probes_carry_lamps = frame.settings.gi.method not in ("RSM", "LPV")
        self._is_translucent = Feature.TRANSLUCENCY in frame.scene.geometry.models.features
        self._lamp_light = {f"{side}_light": table(transfer.voxels.patches) for side in ("upper", "lower")}
        self._cubes = table(6 * transfer.count, "RGBA32F")
        self._textures: dict[object, Texture] = {}
        self._done: set[object] = set()
        self.ambient = table(self._entries)  # for each surfel: what a white one reflects of the probes' light

    @property
    def _entries(self) -> int:
        return 2 * self.probes.voxels.patches + self.probes.rays

    def derive(
        self, frame: Frame, key: tuple[object, ...], blank: Texture, compute: Callable[[Texture], None], *reads: Texture
    ) -> Texture:
        """A texture that follows from this light, and is computed once. `key` starts with the name of its pass."""
        texture = self._textures.setdefault(key, blank)

        def once() -> None:
            compute(texture)
            self._done.add(key)

        if key not in self._done and key not in frame.built:
            frame.built[key] = None
            frame.graph.add(str(key[0]), reads, [texture], once)
        return texture

    def surfels(self, frame: Frame, emission: bool = True, lamps: bool = True) -> Texture:
        """For each surfel, the light that leaves it: with or without its own, and the lamps' first bounce."""
        if ("probe bounces",) not in self._done:
            self._add_light_passes(frame)
        return self.derive(
            frame,
            ("surfel light", emission, lamps),
            table(self._entries),
            lambda radiance: self._relight_surfels(self._cubes, radiance, emission, lamps),
        )

    def harmonics(self, frame: Frame, emission: bool = True) -> Bindings:
        """For probes/lookup.glsl, without `view`."""
        transfer, radiance = self.probes, self.surfels(frame, emission, self._probes_carry_lamps)

        def project(harmonics: Texture) -> None:
            store(
                "probes/project.frag.glsl",
                self._seen(radiance) | Bindings({"out_harmonics": Image(harmonics)}),
                transfer.count,
            )

        harmonics = self.derive(frame, ("probe harmonics", emission), table(9 * transfer.count), project)
        inputs = {"probe_places": transfer.places, "probe_depths": transfer.depths, "probe_harmonics": harmonics}
        return Bindings({"probes": transfer.block, **inputs})

    def _add_light_passes(self, frame: Frame) -> None:
        cascades = Bindings(defines={"WHOLE_SCENE_SHADOWS": _needs_one_cascade(frame)})
        lamps = light_table(frame).bindings | shadows(frame) | cascades if light_table(frame).lights else None
        count = len(light_table(frame).lights)
        self.derive(frame, ("surfel lamps",), self._lamp_light["upper_light"], lambda _: self._inject(lamps, count))
        self.derive(frame, ("probe bounces",), self._cubes, self._bounce)

    def _inject(self, lamps: Bindings | None, count: int) -> None:
        device.counters["relights"] += 1
        captured = self.probes.voxels
        outputs = {f"out_{name.removesuffix('_light')}": texture for name, texture in self._lamp_light.items()}
        if lamps and captured.patches:
            if count > FEW_LIGHTS:
                masks = Texture((LIGHT_BLOCKS, len(captured.levels) * -(-count // 32)), "R32UI")
                fill("voxels/cull_lights.frag.glsl", captured.bindings | lamps, {"mask": masks})
                lamps |= Bindings({"light_tiles": masks}, {"TILED_LIGHTS": 1})
            fill(
                "voxels/inject.frag.glsl",
                with_params(captured.surfels | lamps, {"patches": captured.patches}),
                outputs,
                count * device.LIGHT_COST,
            )
        else:
            for texture in outputs.values():
                texture.clear()

    def _bounce(self, result: Texture) -> None:
        passes = min(self._bounces, MAX_PASSES)
        earlier = cubes = table(6 * self.probes.count, "RGBA32F")
        cubes.clear()
        radiance = table(self._entries)
        for bounce in range(1, passes + 1):
            # The sky lights surfels through the probes, which puts it one pass behind the lamps and the emitters.
            is_lit = bounce > 1 or self._bounces > passes
            self._relight_surfels(cubes, radiance, False, is_lit and self._probes_carry_lamps, is_lit)
            latest = result if bounce == passes else table(6 * self.probes.count, "RGBA32F")
            images = Bindings({"probe_cubes": cubes, "earlier_cubes": earlier, "out_cubes": Image(latest)})
            params = {"later_bounces": float(self._bounces - passes if bounce == passes else 0)}
            store("probes/bounce.frag.glsl", with_params(self._seen(radiance) | images, params), self.probes.count)
            earlier, cubes = cubes, latest

    def _seen(self, radiance: Texture) -> Bindings:
        transfer = self.probes
        inputs = {"probe_hits": transfer.hits, "probe_directions": transfer.directions, "surfel_radiance": radiance}
        return Bindings({"view": transfer.voxels.view.block, "probes": transfer.block, **inputs})

    def _relight_surfels(
        self, cubes: Texture, radiance: Texture, emission: bool, lamps: bool, emitters: bool = True
    ) -> None:
        transfer = self.probes
        inputs = {"probes": transfer.block, "probe_links": transfer.links, "probe_cubes": cubes, **self._lamp_light}
        bindings = transfer.voxels.surfels | self._sources | Bindings(inputs, {"TRANSLUCENCY": self._is_translucent})  # type: ignore[arg-type]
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


def _needs_one_cascade(frame: Frame) -> bool:
    """Then the light on the surfels does not depend on the camera."""
    return frame.scene.geometry.diagonal < WHOLE_SCENE_CELLS * probes(frame).voxels.finest_cell


@once_per_frame
def radiance(frame: Frame) -> Radiance:
    transfer, settings = probes(frame), frame.settings.gi
    shade = lasting_shadows(frame, _needs_one_cascade(frame))
    depends_on = (transfer, light_table(frame), shade, sky(frame), settings.bounces, settings.method)
    return frame.cache.get(Radiance, depends_on, lambda: Radiance(frame, transfer))
