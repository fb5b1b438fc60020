"""All the light on the opaque surfaces that is not the lamps' own."""

from dataclasses import dataclass
from enum import Flag, auto

from ...device import Texture, Uniform
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..gi.lookup import cached_light, has_bounces, open_sky
from ..lights.sky import sky
from .ao import ambient_occlusion
from .gbuffer import gbuffer
from .gi_gather import gather, gather_grid
from .lighting import SurfaceLight, sky_light
from .ssr import SsrResult, ssr_grid, trace_ssr


class Sources(Flag):
    """Where light on a surface has come from. ambient() always counts BOUNCE, and never LAMPS."""

    LAMPS = auto()
    SKY = auto()
    EMISSION = auto()
    BOUNCE = auto()


@dataclass(frozen=True)
class Ambient:
    light: SurfaceLight
    reflections: SsrResult | None = None


def ambient(frame: Frame, lamps: SurfaceLight, sources: Sources, whole: SurfaceLight | None = None) -> Ambient:
    """`whole` is the light from all sources, if these are fewer: what is reflected is lit by all of them."""
    settings = frame.settings
    if not (has_bounces(frame) or settings.reflections.enabled) and Sources.SKY in sources:
        return Ambient(sky_light(frame))
    light, specular_radiance = SurfaceLight.blank(frame), frame.texture()
    image = frame.texture() if settings.reflections.enabled else None
    _resolve(
        frame,
        lamps,
        sources,
        whole,
        {
            "diffuse": light.diffuse,
            "transmitted": light.transmitted,
            "specular_radiance": specular_radiance,
            "image": image,
        },
    )

    traced = trace_ssr(frame, image, Sources.EMISSION in sources) if image else None
    inputs = {"gathered_specular_radiance": specular_radiance, "ambient_diffuse": light.diffuse} | (
        {"traced": traced.specular_radiance} if traced else {}
    )
    defines = {"REFLECTED": bool(traced), "HALF_RESOLUTION": bool(traced) and settings.reflections.half_resolution}
    bindings = gbuffer(frame).bindings | sky(frame).bindings | Bindings(inputs, defines)
    params = {
        **ssr_grid(frame).params,
        "max_roughness": float(settings.reflections.max_roughness),
        "sky": float(Sources.SKY in sources),
    }
    writes = {"out_specular": light.specular}
    frame.graph.draw(
        "ambient specular", "ambient/specular.frag.glsl", bindings.inputs, writes, params, bindings.defines
    )
    return Ambient(light, traced)


def _resolve(
    frame: Frame, lamps: SurfaceLight, sources: Sources, whole: SurfaceLight | None, outputs: dict[str, Texture | None]
) -> None:
    ao, emission = frame.settings.ao, Sources.EMISSION in sources
    bindings = gbuffer(frame).bindings | (cached_light(frame) if outputs["transmitted"] else open_sky(frame))
    params: dict[str, Uniform] = {"sky": float(Sources.SKY in sources), "emission": float(emission)}
    if has_bounces(frame):
        bindings |= Bindings(gather(frame, lamps, emission), {"GATHERED": 1})
        params |= gather_grid(frame).params
    # A method's own rays have measured the occlusion once. Only a strength above 1 asks for more.
    if ao.enabled and (ao.strength > 1 if has_bounces(frame) else sky(frame).mean.any()):
        bindings |= Bindings({"occlusion": ambient_occlusion(frame)}, {"OCCLUSION": 1})
        params["occlusion_power"] = 1 - 1 / ao.strength if has_bounces(frame) else 1.0
    if outputs["image"]:
        bindings |= Bindings(lamps.named("direct"), {"REFLECTED": 1})
        bindings |= Bindings({"whole_diffuse": whole.diffuse}, {"HAS_WHOLE": 1}) if whole else Bindings()
    writes = {f"out_{name}": texture for name, texture in outputs.items() if texture}
    frame.graph.draw("ambient diffuse", "ambient/diffuse.frag.glsl", bindings.inputs, writes, params, bindings.defines)
