"""Subsurface scattering by rays: each pixel's path goes under its surface, and is lit where it comes out."""

from ... import device
from ...device import Source
from ..bvh.materials import AT_DEPTH, FIRST_MATERIAL
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..rays.hits import HitBuffer, RayMask

WALK = Source("path_tracing/subsurface.frag.glsl", AT_DEPTH)
WALK_COST = 32 * device.BVH_RAY_COST  # a walk has many steps, but each is short


class Exits(RayMask):
    """Its textures are transient, as those of a HitBuffer are. path_tracing/exits.glsl has their layout."""

    def __init__(self, frame: Frame) -> None:
        self._parts = {name: frame.texture("RGBA32F") for name in ("origins", "directions", "weights")}
        super().__init__(frame.texture("DEPTH_COMPONENT32F"))
        self.textures = [*self._parts.values(), self.depth]

    def find(self, entries: HitBuffer, bindings: Bindings) -> Bindings:
        """Returns what to bind in place of the rays that led to `entries`."""
        self._parts["directions"].clear()
        outputs = {f"out_{name}": each for name, each in self._parts.items()}
        entries.draw(WALK, bindings, outputs, FIRST_MATERIAL, WALK_COST)
        self.mark(self._parts["directions"])
        return Bindings({f"ray_{name}": each for name, each in self._parts.items()})
