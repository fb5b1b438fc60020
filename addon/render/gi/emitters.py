"""Points on the emitting surfels, drawn by their power, for gi/emitters.glsl, and their light on all surfels."""

import numpy as np

from ...device import VOXEL_RAY_COST, Block, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..core.tables import fill, table, with_params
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
    powers, points = table(count, "R32F"), Texture((3, POINTS), "RGBA32F")
    params = {"surfels": max(count, 1), "back_share": BACK_SHARE}
    fill("voxels/power.frag.glsl", with_params(captured.surfels, params), {"out_power": powers})
    power = powers.read().ravel()[:count].astype(np.float64)
    surfels = np.flatnonzero(power > 0)
    if not len(surfels):
        return None
    surfels = surfels[np.argsort(surfels % 2, kind="stable")]  # those that face the same way stay together
    running = np.cumsum(power[surfels])
    chosen = surfels[np.searchsorted(running, (np.arange(POINTS) + 0.5) / POINTS * running[-1])]
    listed = Bindings({"chosen": Texture.from_array(chosen.astype(np.float32).reshape(-1, 1, 1), "R32F")})
    fill("voxels/emitter_points.frag.glsl", captured.surfels | listed, {"out_point": points})
    block = Block({"power": float(running[-1]), "back_share": BACK_SHARE, "candidates": CANDIDATES})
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
