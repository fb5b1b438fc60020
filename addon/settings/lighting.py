"""Settings for sampling, direct light, shadows and occlusion."""

from dataclasses import dataclass

from .declaration import Option, choice, integer, number, section, toggle


@dataclass(frozen=True)
class Sampling:
    render: int = integer(
        16, "Render", "Samples in a Final render. More give less noise, and take longer", (1, 4096), soft_range=(1, 256)
    )
    viewport: int = integer(
        16,
        "Viewport",
        "How many samples the viewport adds once you stop moving, at Final quality",
        (1, 4096),
        soft_range=(1, 256),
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
        "Ignore a lamp where its light is fainter than this. Raise it for speed. Only for more than eight lamps",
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
        Option(0, "HARD", "Hard", "A crisp edge, whatever the lamp's size. The fastest"),
        Option(1, "PCF", "PCF", "An edge of even softness"),
        Option(2, "PCSS", "PCSS", "Sharp at a contact and softer with distance, from the light's real size"),
    )
    softness: float = number(
        2,
        "Softness",
        "How wide the soft edge is, in pixels of the shadow map",
        (0.5, 16),
        shown_if=("filter", ("PCF",)),
    )
    resolution: float = number(
        1, "Resolution", "Raise it if shadows look blocky, or lower it to save memory and time", (0.125, 4)
    )


@dataclass(frozen=True)
class AmbientOcclusion:
    enabled: bool = toggle(True, "Ambient Occlusion", "Darken ambient light where nearby surfaces hide it")
    method: str = choice(
        "COUNT",
        "Method",
        "How much a nearby surface darkens",
        Option(0, "COUNT", "Count", "Everything within the distance darkens in full, as in Cycles"),
        Option(1, "DISTANCE", "By Distance", "Things darken less the farther they are, which looks softer"),
    )
    distance: float = number(
        0,
        "Distance",
        "How far away a surface can be and still darken. At 0 it is chosen to suit the view",
        (0, 1e5),
        soft_range=(0, 10),
        unit="DISTANCE",
    )
    strength: float = number(1, "Strength", "How dark creases get. 1 is natural, and more exaggerates them", (0, 4))
    denoise: bool = toggle(True, "Denoise", "Smooth the occlusion without crossing edges", advanced=True)


@dataclass(frozen=True)
class Transparency:
    layers: int = integer(
        4,
        "Layers",
        "Raise it if see-through surfaces look muddy where many lie behind each other",
        (1, 16),
    )


@dataclass(frozen=True)
class LightingSettings:
    quality: str = choice(
        "FINAL",
        "Quality",
        "Whether to render a quick preview or a finished picture",
        Option(0, "DRAFT", "Draft", "Fast and approximate, as the viewport is while you move"),
        Option(1, "FINAL", "Final", "Slower, with accurate light and smooth edges"),
    )
    sampling: Sampling = section(Sampling, "Sampling", "How many samples make an image")
    lights: Lights = section(Lights, "Lights", "Faint lamps, and the sun in the world's image")
    shadows: Shadows = section(Shadows, "Shadows", "How soft and how detailed the lamps' shadows are")
    ao: AmbientOcclusion = section(AmbientOcclusion, "Ambient Occlusion", "Darkening in creases and where things touch")
    transparency: Transparency = section(Transparency, "Transparency", "See-through surfaces")
