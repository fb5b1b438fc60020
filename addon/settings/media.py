"""Settings for fog and for rays traced against the geometry."""

from dataclasses import dataclass

from .declaration import Color, color, integer, number, section, toggle


@dataclass(frozen=True)
class HeightFog:
    enabled: bool = toggle(False, "Height Fog", "Fog that thins out upward, with no nodes")
    color: Color = color((0.9, 0.9, 0.9), "Color", "The fog's color. Dark colors give smoke, and light ones mist")
    density: float = number(
        0.04,
        "Density",
        "How thick the fog is: the share of the light that each meter takes away",
        (0, 1e3),
        soft_range=(0, 1),
    )
    base_height: float = number(
        0,
        "Base Height",
        "The height at which the fog has that density. Above it, the fog thins out",
        (-1e6, 1e6),
        soft_range=(-50, 50),
        unit="DISTANCE",
    )
    falloff: float = number(
        0.2, "Falloff", "How fast it thins with each meter of height; 0 is even", (0, 1e3), soft_range=(0, 2)
    )
    anisotropy: float = number(0.3, "Anisotropy", "Above 0, it glows most toward a light", (-0.99, 0.99))


@dataclass(frozen=True)
class Volumes:
    enabled: bool = toggle(
        True, "Volumes", "Draw the volume shaders of the world, of closed meshes and of volume objects"
    )
    bounced_light: bool = toggle(
        False,
        "Bounced Light",
        "Besides the sky and emitters, let lit surfaces light the fog. With Volume Bounces above 0 they always do",
    )
    steps: int = integer(6, "Steps", "Steps toward each light's shafts in each Final sample", (1, 64))
    slices: int = integer(64, "Slices", "Steps in depth at which the volumes' nodes are evaluated", (8, 256))
    resolution: float = number(1, "Resolution", "Scales the grid across the image", (0.25, 4), advanced=True)
    height_fog: HeightFog = section(HeightFog, "Height Fog", "Fog that lies low")


@dataclass(frozen=True)
class Rays:
    enabled: bool = toggle(
        True,
        "Traced Rays",
        "At Final quality, follow light, shadows, mirrors and glass against the real geometry",
    )
    depth: int = integer(
        4,
        "Depth",
        "How many surfaces in a row show their full materials in mirrors and through glass",
        (1, 32),
        soft_range=(1, 12),
    )
    shadows: bool = toggle(
        False, "Exact Shadows", "Also trace the shadows that Final takes from maps, such as those of cel shading"
    )
    occlusion: bool = toggle(False, "Exact Occlusion", "Trace ambient occlusion instead of using the screen's depth")


@dataclass(frozen=True)
class MediaSettings:
    rays: Rays = section(Rays, "Traced Rays", "Rays against the real geometry, in Final")
    volumes: Volumes = section(Volumes, "Volumes", "Fog and light shafts")
