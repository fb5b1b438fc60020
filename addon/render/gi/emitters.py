"""Points on the emitting surfels, drawn by their power, for gi/emitters.glsl, and their light on all surfels."""

from ...device import VOXEL_RAY_COST, Block, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..core.tables import fill, table, with_params
from .sum_tree import sum_tree
from .voxels import Voxels, voxels

POINTS = 4096
CANDIDATES = 8
SURFEL_RAYS = 4
BACK_SHARE = 0.15  # most backs are inside a solid


def emitters(frame: Frame) -> Bindings | None:
    """None if nothing emits."""
    if Feature.EMISSION not in frame.scene.geometry.models.features:
        return None
    return _emitters(frame, voxels(frame))


@cached
def _emitters(context: Context, captured: Voxels) -> Bindings | None:
    return context.graph.run_now("emitter sampling", lambda: _draw_points(captured))


def _draw_points(captured: Voxels) -> Bindings | None:
    count = 2 * captured.patches
    powers, points = table(captured.patches, "RG32F"), Texture((3, POINTS), "RGBA32F")
    params = {"patches": captured.patches, "back_share": BACK_SHARE}
    fill("voxels/power.frag.glsl", with_params(captured.surfels, params), {"out_power": powers})
    sums, totals = sum_tree(powers, captured.patches)
    upper, lower = totals[:2].tolist()
    if upper + lower <= 0:
        return None
    drawing = with_params(captured.surfels | sums, {**params, "points": POINTS, "powers": (upper, lower)})
    fill("voxels/emitter_points.frag.glsl", drawing, {"out_point": points})
    block = Block({"power": upper + lower, "back_share": BACK_SHARE, "candidates": CANDIDATES})
    sampled = Bindings(
        {"emitter_points": points, "emitters": block, "surfel_materials": captured.surfel_materials},
        {"HAS_EMITTERS": 1},
    )
    light, params = table(count), {"surfels": count, "rays": SURFEL_RAYS}
    fill(
        "voxels/inject_emitters.frag.glsl",
        with_params(captured.surfels | sampled, params),
        {"out_light": light},
        SURFEL_RAYS * VOXEL_RAY_COST,
    )
    return sampled | Bindings({"emitter_light": light})
