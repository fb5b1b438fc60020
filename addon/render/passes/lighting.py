"""Deferred lighting of the G-buffer: by the lamps, by the sky, and their sum."""

from dataclasses import dataclass

from ...device import BVH_RAY_COST, LIGHT_COST, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..geometry.gpu_scene import gpu_scene
from ..geometry.measured import measured_tables
from ..lights.sky import background, sky
from ..lights.table import light_table
from ..shadows.denoise import denoise_shadows
from ..shadows.maps import SHADOW_RAYS, has_noisy_shadows, traced_shadows
from .ao import ambient_occlusion
from .gbuffer import gbuffer, scene_features, uses_classic_model
from .light_culling import lamps


@dataclass(frozen=True)
class SurfaceLight:
    """The parts of a Reflected (lib/surface.glsl), for each pixel."""

    diffuse: Texture  # not yet multiplied by the diffuse colour
    specular: Texture
    transmitted: Texture | None  # only if the scene has translucency

    @classmethod
    def blank(cls, frame: Frame) -> "SurfaceLight":
        is_translucent = Feature.TRANSLUCENCY in scene_features(frame)
        return cls(frame.texture(), frame.texture(), frame.texture() if is_translucent else None)

    def named(self, prefix: str) -> dict[str, Texture]:
        parts = {"diffuse": self.diffuse, "specular": self.specular, "transmitted": self.transmitted}
        return {f"{prefix}_{name}": texture for name, texture in parts.items() if texture}


def _darkness(frame: Frame, name: str) -> SurfaceLight:
    light = SurfaceLight.blank(frame)
    for texture in light.named("out").values():
        frame.graph.add(name, [], [texture], texture.clear)
    return light


def _light_pass(frame: Frame, name: str, shader: str, bindings: Bindings, cost: float = 0) -> SurfaceLight:
    light, bindings = SurfaceLight.blank(frame), gbuffer(frame).bindings | bindings
    more = {"out_penumbras": frame.texture()} if bindings.defines.get("PENUMBRAS") else {}
    frame.graph.draw(name, shader, bindings.inputs, light.named("out") | more, defines=bindings.defines, cost=cost)
    if more:
        smooth = denoise_shadows(frame, gbuffer(frame).shapes, light.diffuse, light.specular, *more.values())
        return SurfaceLight(*smooth, light.transmitted)
    return light


@once_per_frame
def direct_light(frame: Frame) -> SurfaceLight:
    """From the lamps and the world's sun. The alpha of `diffuse` is the share of their light that is not shadowed."""
    if not light_table(frame).lights:
        return _darkness(frame, "direct light")
    is_classic = any(map(uses_classic_model, frame.scene.geometry.materials))
    own = Bindings(
        {"instances": gpu_scene(frame).instances}, {"CLASSIC_MODELS": is_classic, "PENUMBRAS": has_noisy_shadows(frame)}
    )
    return _light_pass(
        frame,
        "direct light",
        "lighting/deferred.frag.glsl",
        lamps(frame, gbuffer(frame).depth) | traced_shadows(frame) | measured_tables(frame) | own,
        light_table(frame).per_pixel * (SHADOW_RAYS * BVH_RAY_COST if traced_shadows(frame).inputs else LIGHT_COST),
    )


@once_per_frame
def sky_light(frame: Frame) -> SurfaceLight:
    """From the world, less what ambient occlusion hides."""
    if not sky(frame).mean.any():
        return _darkness(frame, "sky light")
    bindings = sky(frame).bindings
    if frame.settings.ao.enabled:
        bindings |= Bindings({"occlusion": ambient_occlusion(frame)}, {"OCCLUSION": 1})
    return _light_pass(frame, "sky light", "lighting/sky.frag.glsl", bindings)


def combine(frame: Frame, direct: SurfaceLight, ambient: SurfaceLight | None = None) -> Texture:
    """The opaque scene in front of its background."""
    surfaces, is_transparent = gbuffer(frame).bindings, frame.scene.film.is_transparent
    reads = {**surfaces.inputs, **direct.named("direct"), **(ambient.named("ambient") if ambient else {})}
    if not is_transparent:
        reads["background"] = background(frame)
    color = frame.texture()
    defines = {**surfaces.defines, "TRANSPARENT_FILM": is_transparent, "HAS_AMBIENT": bool(ambient)}
    frame.graph.draw("combine", "lighting/combine.frag.glsl", reads, {"color": color}, defines=defines)
    return color
