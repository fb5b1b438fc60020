"""Settings for sampling, direct light, shadows and occlusion."""

from dataclasses import dataclass

from .declaration import Option, choice, integer, number, section, toggle


@dataclass(frozen=True)
class Sampling:
    render: int = integer(16, "Render", "Samples for each pixel of a Final render", (1, 4096), soft_range=(1, 256))
    viewport: int = integer(
        16, "Viewport", "Samples that a resting viewport gathers at Final quality", (1, 4096), soft_range=(1, 256)
    )
    smooth_draft: bool = toggle(True, "Smooth Draft Edges", "Anti-aliasing for images that have only one sample")
    edge_method: str = choice(
        "MLAA",
        "Edge Method",
        "How a draft's edges are smoothed",
        Option(0, "MLAA", "Morphological", "From the steps in the picture: the fastest"),
        Option(1, "SRAA", "Subpixel", "From the surfaces at nine points of each pixel, which keeps wires and fences"),
        shown_if=("smooth_draft", (True,)),
    )
    max_triangles: int = integer(
        2_000_000,
        "Max Triangles",
        "How many triangles adaptive subdivision may add to the scene. Beyond that, it is coarser than asked",
        (1000, 12_000_000),
        advanced=True,
    )
    memory_limit: int = integer(
        2000,
        "Memory Limit",
        "Megabytes of textures for a render, besides the scene's images. A frame that needs more is rendered in tiles",
        (256, 500_000),
        soft_range=(1000, 32000),
        advanced=True,
    )


@dataclass(frozen=True)
class Lights:
    threshold: float = number(
        0.001,
        "Threshold",
        "In a scene with more than eight lamps, each one stops where its light on a white surface falls below this",
        (0, 1),
        soft_range=(0, 0.05),
    )
    world_sun: bool = toggle(
        True, "Sun from World", "Turn a sun in the world's image into a light, so that it casts a shadow"
    )


@dataclass(frozen=True)
class Shadows:
    enabled: bool = toggle(True, "Shadows", "Let lights cast shadows")
    filter: str = choice(
        "PCSS",
        "Filter",
        "How a shadow's edge is softened",
        Option(0, "HARD", "Hard", "No filter: the fastest"),
        Option(1, "PCF", "PCF", "An edge of even softness"),
        Option(2, "PCSS", "PCSS", "Sharp at a contact and softer with distance, from the light's real size"),
    )
    softness: float = number(
        2, "Softness", "Radius of the PCF filter, in shadow map texels", (0.5, 16), shown_if=("filter", ("PCF",))
    )
    resolution: float = number(
        1, "Resolution", "Scales the size of the shadow maps, which otherwise follows the image's size", (0.125, 4)
    )


@dataclass(frozen=True)
class AmbientOcclusion:
    enabled: bool = toggle(True, "Ambient Occlusion", "Darken ambient light where nearby surfaces hide it")
    method: str = choice(
        "COUNT",
        "Method",
        "How much an occluder darkens",
        Option(0, "COUNT", "Count", "Every occluder within the distance counts in full, as in Cycles"),
        Option(1, "DISTANCE", "By Distance", "An occluder counts for less the farther it is"),
    )
    distance: float = number(
        0,
        "Distance",
        "How far to look for occluders. 0 follows the view, so that it suits a scene of any size",
        (0, 1e5),
        soft_range=(0, 10),
        unit="DISTANCE",
    )
    strength: float = number(1, "Strength", "1 is the measured occlusion; more is darker", (0, 4))
    denoise: bool = toggle(True, "Denoise", "Smooth the occlusion without crossing edges", advanced=True)


@dataclass(frozen=True)
class Transparency:
    layers: int = integer(
        4,
        "Layers",
        "How many transparent surfaces behind each other are sorted exactly; the rest are averaged",
        (1, 16),
    )


@dataclass(frozen=True)
class LightingSettings:
    quality: str = choice(
        "FINAL",
        "Quality",
        "How much work goes into an image",
        Option(0, "DRAFT", "Draft", "One sample: what the viewport shows while it moves"),
        Option(1, "FINAL", "Final", "Many samples, through the film's pixel filter"),
    )
    sampling: Sampling = section(Sampling, "Sampling", "How many samples make an image")
    lights: Lights = section(Lights, "Lights", "Which lights are shaded where")
    shadows: Shadows = section(Shadows, "Shadows", "Shadow maps and their filter")
    ao: AmbientOcclusion = section(AmbientOcclusion, "Ambient Occlusion", "Screen-space ambient occlusion")
    transparency: Transparency = section(Transparency, "Transparency", "Blended and refracting surfaces")
