"""Follows one ray for each pixel from surface to surface, and lights them from the shadow maps and the caches."""

from dataclasses import dataclass

from ... import device
from ...device import Block, Inputs, Source, Texture
from ..bvh.materials import AT_DEPTH, FIRST_MATERIAL
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..gi.lookup import cached_light
from ..lights.sky import sky
from ..lights.table import light_table
from ..shadows.maps import shadows
from .hits import HitBuffer

MISS, SHADE = (Source(f"rays/{name}.frag.glsl", AT_DEPTH) for name in ("miss", "shade"))


@dataclass(frozen=True)
class RayBuffer:
    """See bvh/ray.glsl."""

    origins: Texture
    directions: Texture


def trace_paths(
    frame: Frame, name: str, first: RayBuffer, depth: int, *, emission: bool = True, sky_in_alpha: bool = False
) -> Texture:
    """The light that comes back along each ray, with a negative alpha where there was none.

    With `sky_in_alpha`, a ray that meets nothing at all gives an alpha of 1 instead of the sky's light.
    """
    size, graph = first.origins.size, frame.graph
    hits, radiance = HitBuffer(frame, size), graph.texture(size)
    lighting = light_table(frame).bindings | shadows(frame) | cached_light(frame, emission)
    lighting |= Bindings({"view": hits.view.block, "instances": hits.tables.inputs["instances"]})
    queues = [{part: graph.texture(size, "RGBA32F") for part in ("origins", "directions", "weights")} for _ in range(2)]

    def run() -> None:
        radiance.clear(0, 0, 0, -1)
        queues[0]["weights"].clear(1, 1, 1, 1)
        rays = {"origins": first.origins, "directions": first.directions, "weights": queues[0]["weights"]}
        for step in range(depth):
            if not hits.trace(rays["origins"], rays["directions"], merges_lobes=True):
                break
            values = {"step": step, "is_last": step == depth - 1, "ways": 3, "emission": float(emission)}
            known: Inputs = {f"ray_{part}": each for part, each in rays.items()} | {
                "ray_hits": hits.hits,
                "params": Block.shared(values | {"sky_in_alpha": sky_in_alpha and step == 0}),
            }
            seen = sky(frame).bindings | Bindings({**known, "view": hits.view.block})
            hits.add_light(MISS, seen, {"out_radiance": radiance})
            rays = queues[(step + 1) % 2]
            for texture in rays.values():
                texture.clear()
            outputs = {"out_radiance": radiance} | {f"out_{part}": each for part, each in rays.items()}
            surfaces = {
                f"hit_{part}": hits.surfaces[part] for part in ("geometry", "colors", "emission", "transmission")
            }
            hits.add_light(
                SHADE,
                lighting | Bindings({**known, **surfaces}),
                outputs,
                FIRST_MATERIAL,
                light_table(frame).per_pixel * device.LIGHT_COST,
            )

    scratch = [*hits.textures, *queues[0].values(), *queues[1].values()]
    graph.add(name, [first.origins, first.directions, *lighting.inputs.values()], [radiance, *scratch], run)
    return radiance
