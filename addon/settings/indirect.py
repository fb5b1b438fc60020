"""Settings for bounced light and reflections."""

from dataclasses import dataclass

from .declaration import Option, choice, integer, number, section, toggle

_IS_ON = ("method", ("AUTO", "RSM", "LPV", "PROBES", "VOXEL"))


@dataclass(frozen=True)
class IndirectLight:
    enabled: bool = toggle(True, "Indirect Light", "Let light bounce from surface to surface")
    method: str = choice(
        "AUTO",
        "Method",
        "How light that has bounced is found",
        Option(0, "AUTO", "Automatic", "Path tracing in Final, and rays through voxels in Draft"),
        Option(1, "NONE", "None", "No bounced light: the sky reaches everywhere, less ambient occlusion"),
        Option(2, "RSM", "Reflective Shadow Maps", "One unshadowed bounce of each lamp, from virtual point lights"),
        Option(3, "LPV", "Light Propagation Volumes", "The lamps' bounce spreads through grids around the camera"),
        Option(4, "PROBES", "Probes", "Interpolated between probes, which are placed automatically"),
        Option(5, "VOXEL", "Voxels", "Cones or rays through a voxel copy of the scene"),
    )
    voxel_gather: str = choice(
        "CONES",
        "Gather",
        "How a surface collects the voxels' light",
        Option(0, "CONES", "Cones", "Wide cones through filtered voxels: smooth, but thin walls let some light in"),
        Option(1, "RAYS", "Rays", "Rays that march through the finest voxels"),
        shown_if=("method", ("VOXEL",)),
    )
    bounces: int = integer(8, "Bounces", "How many times light bounces", (1, 64), soft_range=(1, 16), shown_if=_IS_ON)
    strength: float = number(
        1,
        "Strength",
        "How bright the bounced light is. 1 is natural",
        (0, 16),
        soft_range=(0, 4),
        shown_if=_IS_ON,
    )
    resolution: int = integer(
        64,
        "Resolution",
        "The detail of the voxels and probes that hold bounced light. Raise it if light leaks in a draft",
        (16, 128),
        advanced=True,
        shown_if=_IS_ON,
    )
    rays: int = integer(
        2,
        "Rays",
        "Rays that look for bounced light, for every four pixels in each sample. More give less grain",
        (1, 16),
        shown_if=_IS_ON,
    )
    denoise: bool = toggle(True, "Denoise", "Smooth the grain of the light without crossing edges", shown_if=_IS_ON)
    denoiser: str = choice(
        "OIDN",
        "Denoiser",
        "What cleans a Final render. The viewport always uses the built-in filter",
        Option(0, "OIDN", "OpenImageDenoise", "The cleanest. Where Blender lacks it, the built-in filter stands in"),
        Option(1, "BUILT_IN", "Built-in", "A filter on the GPU: faster on large images, and the same as the viewport"),
        advanced=True,
        shown_if=("method", ("AUTO",)),
    )


@dataclass(frozen=True)
class Reflections:
    enabled: bool = toggle(True, "Reflections", "Let surfaces reflect the scene as well as the world")
    max_roughness: float = number(
        0.4,
        "Max Roughness",
        "Surfaces up to this roughness are traced across the screen; rougher ones reflect the indirect light's voxels",
        (0, 1),
        unit="FACTOR",
    )
    thickness: float = number(
        0,
        "Thickness",
        "How thick objects are taken to be. Raise it if reflections have gaps, lower it if they smear. 0 is automatic",
        (0, 1e4),
        soft_range=(0, 1),
        unit="DISTANCE",
    )
    half_resolution: bool = toggle(False, "Half Resolution", "Faster, but blurrier reflections")


@dataclass(frozen=True)
class IndirectSettings:
    gi: IndirectLight = section(IndirectLight, "Indirect Light", "Light that has bounced, with nothing to bake")
    reflections: Reflections = section(Reflections, "Reflections", "Reflections of the scene")
