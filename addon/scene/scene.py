"""Everything that one image is made from, apart from the camera and the settings."""

from dataclasses import dataclass

from ..arrays import Mask
from .geometry import Geometry
from .lights import Light
from .materials import Material


@dataclass(frozen=True)
class FilmSettings:
    """Blender's own settings that shape the image and its passes."""

    is_transparent: bool
    filter_size: float
    exposure: float
    alpha_threshold: float
    mist: tuple[float, float, float]  # start, depth, exponent
    occlusion_distance: float
    eevee_thickness: float = 0.25  # of occluders, for its Ambient Occlusion node
    volume_bounces: int = 0


@dataclass(frozen=True)
class ProbeVolume:
    """A Light Probe Volume: the cube from -1 to 1, and how many probes it has along each axis."""

    world_from_object: tuple[tuple[float, ...], ...]
    counts: tuple[int, int, int]


@dataclass(frozen=True, eq=False)
class GiFreeze:
    """While the artist drags something, bounced light stays that of the geometry at the drag's start."""

    geometry: Geometry
    moving: Mask  # the instances that move, and take no part in it


@dataclass(frozen=True, eq=False)
class Scene:
    geometry: Geometry
    lights: tuple[Light, ...]
    world: Material
    film: FilmSettings
    frame: float
    warnings: tuple[str, ...]
    probe_volumes: tuple[ProbeVolume, ...] = ()
    gi_freeze: GiFreeze | None = None
    world_group: int = 0  # as Light.group

    @property
    def gi_geometry(self) -> Geometry | GiFreeze:
        """What caches of bounced light depend on."""
        return self.gi_freeze or self.geometry
