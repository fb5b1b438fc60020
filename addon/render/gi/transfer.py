"""What each surfel sees, and which of its neighbours share its light. None of it depends on the lamps or the sky."""

from dataclasses import dataclass

from ... import device
from ...device import Texture
from ..core.cache import Context, cached
from ..core.tables import fill, table, with_params
from .voxels import Voxels

RAYS_IN_TEXEL = 4
HIT_TEXELS = 2  # for each surfel; as in voxels/transfer.glsl
SKY_ENTRIES = 32**2  # likewise


@dataclass(frozen=True, eq=False)
class Transfer:
    voxels: Voxels
    hits: Texture
    tints: Texture | None  # of each ray, if there are patches that tint
    neighbours: Texture


@cached
def transfer(context: Context, captured: Voxels) -> Transfer:
    surfels = 2 * captured.patches
    hits, neighbours = table(HIT_TEXELS * surfels, "RGBA32UI"), table(surfels, "RGBA32UI")
    tints = Texture(hits.size, "RGBA32UI") if captured.bindings.defines.get("VOXEL_TINTS") else None

    def run() -> None:
        device.counters["transfer captures"] += 1
        for entries, is_linking in ((hits, False), (neighbours, True)):
            params = {"surfels": surfels, "rays": RAYS_IN_TEXEL, "is_linking": is_linking}
            outputs = {"out_entries": entries}
            if tints:
                outputs["out_tints"] = Texture(entries.size, "RGBA32UI") if is_linking else tints
            cost = RAYS_IN_TEXEL * device.VOXEL_RAY_COST
            fill("voxels/transfer.frag.glsl", with_params(captured.surfels, params), outputs, cost)

    context.graph.add("surfel transfer", [], [hits, neighbours], run)
    return Transfer(captured, hits, tints, neighbours)
