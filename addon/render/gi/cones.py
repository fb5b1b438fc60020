"""The voxels, filtered into ever coarser copies for cones; voxels/filtered.glsl has the layout."""

import itertools
import math

from ...device import Block, Image, Texture
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..core.tables import rows, store, with_params
from .clipmap import MAX_LEVELS
from .radiance import Radiance, radiance

MIPS = 5
MAX_STEPS = 96


def filtered_voxels(frame: Frame, emission: bool) -> Bindings:
    """For voxels/cones.glsl."""
    return _filtered(frame, radiance(frame), emission=emission)


@cached
def _filtered(context: Context, lit: Radiance, *, emission: bool) -> Bindings:
    captured, surfels = lit.voxels, lit.surfels(context, emission)
    coarsest = 1 << MIPS - 1
    rooms = (2 * coarsest * math.ceil(level.size[2] / coarsest) for level in captured.levels)
    *starts, depth = 0, *itertools.accumulate(rooms)
    block = Block({"starts": rows([[start, 0, 0, 0] for start in starts], MAX_LEVELS), "steps": MAX_STEPS})
    width, height = (max(level.size[axis] for level in captured.levels) for axis in (0, 1))
    volume = Texture((6 * width, height, depth))

    def run() -> None:
        volume.clear()  # filtering reads the gaps, with a weight of zero that NaN would survive
        bindings = captured.surfels | Bindings({"cones": block, "surfel_radiance": surfels, "filtered": Image(volume)})
        for (index, level), mip in itertools.product(enumerate(captured.levels), range(MIPS)):
            own = with_params(Bindings(defines={"FROM_SURFELS": mip == 0}), {"level": index, "mip": mip})
            store("voxels/filter.frag.glsl", bindings | own, math.prod(math.ceil(side / 2**mip) for side in level.size))

    context.graph.add("voxel filter", [], [volume], run)
    return Bindings({"cones": block, "filtered": volume}, {"VOXEL_CONES": 1})
