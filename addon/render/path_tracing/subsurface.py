"""Subsurface scattering by rays: each pixel's path goes under its surface, and is lit where it comes out."""

from ... import device
from ...device import Outputs, Source
from ..bvh.materials import AT_DEPTH, FIRST_MATERIAL, depth_block
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..rays.hits import MARK, HitBuffer

WALK = Source("path_tracing/subsurface.frag.glsl", AT_DEPTH)
WALK_COST = 32 * device.BVH_RAY_COST  # a walk has many steps, but each is short


class Exits:
    """Its textures are transient, as those of a HitBuffer are. path_tracing/exits.glsl has their layout."""

    def __init__(self, frame: Frame) -> None:
        self._parts = {name: frame.texture("RGBA32F") for name in ("origins", "directions", "weights")}
        self._depth = frame.texture("DEPTH_COMPONENT32F")
        self.textures = [*self._parts.values(), self._depth]

    def find(self, entries: HitBuffer, bindings: Bindings) -> Bindings:
        """Returns what to bind in place of the rays that led to `entries`."""
        self._parts["directions"].clear()
        outputs = {f"out_{name}": each for name, each in self._parts.items()}
        entries.draw(WALK, bindings, outputs, FIRST_MATERIAL, WALK_COST)
        with device.target({}, self._depth, depth_test="ALWAYS"):
            device.cover(MARK, {"ray_directions": self._parts["directions"]}, {})
        return Bindings({f"ray_{name}": each for name, each in self._parts.items()})

    def add_light(self, source: Source, bindings: Bindings, outputs: Outputs, least: int, cost: float) -> None:
        """Add to `outputs` where a path has come out."""
        with device.target(outputs, self._depth, blend="ADDITIVE_PREMULT", depth_write=False):
            device.cover(source, {**bindings.inputs, "level": depth_block(least)}, outputs, bindings.defines, cost)
