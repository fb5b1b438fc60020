"""Finds the windows of a room that has no portals, so that the sky's shadow rays can aim at them.

Diffuse rays from what the camera sees give a box, which is about the room. Where those that reach the sky leave that
box, its faces are open. A wrong guess only costs noise: the other rays still find all of the sky.
"""

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Texture
from ..bvh.tables import bvh_tables
from ..bvh.triangles import entries
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_image
from ..core.tables import with_params
from ..core.view import View
from ..lights.sky import sky
from .distribution import draw_evenly

RAYS_ACROSS = 160
MIN_SAMPLES = 4 * RAYS_ACROSS**2  # in the whole image. With fewer, looking would take longer than it saves
CELLS = 32  # along a face of the box; as in path_tracing/portals.glsl
LISTED = 4096
BEYOND_WALLS = 0.03  # the share of the hits that may lie outside of the box on each side: ground, recesses
MAX_OPEN = 0.3  # the share of the rays that may get out of what is still a room


@once_per_image
def openings(frame: Frame) -> Bindings | None:
    """For path_tracing/portals.glsl. None in the open, and in a sealed room."""
    if frame.whole_pixels * frame.sample.count < MIN_SAMPLES:
        return None
    bindings = bvh_tables(frame) | sky(frame).bindings
    camera = frame.camera.uncropped()  # so that regions rendered apart join
    bindings = with_params(bindings | Bindings({"view": View(camera, (RAYS_ACROSS,) * 2).block}), {"rays": 2})

    def find() -> Bindings | None:
        outputs = {name: Texture((RAYS_ACROSS,) * 2, "RGBA32F") for name in ("out_start", "out_ray")}
        device.fullscreen("path_tracing/openings.frag.glsl", bindings.inputs, outputs, bindings.defines)
        starts, rays = (np.nan_to_num(each.read()).reshape(-1, 4).astype(np.float64) for each in outputs.values())
        is_ray = starts[:, 3] > 0
        return _tables(starts[is_ray, :3], rays[is_ray, :3], rays[is_ray, 3], camera.origin)

    return frame.graph.run_now("openings", find)


def _tables(starts: Floats, directions: Floats, ends: Floats, origin: Floats) -> Bindings | None:
    is_hit, gets_out = ends > 0, ends < 0
    if not 0 < gets_out.sum() < MAX_OPEN * len(ends) or not is_hit.any():
        return None
    hits = starts[is_hit] + directions[is_hit] * ends[is_hit, None]
    low, high = np.quantile(hits, [BEYOND_WALLS, 1 - BEYOND_WALLS], axis=0)
    margin = 0.02 * (high - low).max() + 1e-9  # the walls themselves must be inside
    low, high = low - margin, high + margin
    is_counted = gets_out & ((starts > low) & (starts < high)).all(axis=1)
    power = _power_through_faces(
        (starts[is_counted] - low) / (high - low), directions[is_counted] / (high - low), -ends[is_counted]
    )
    if not power.any():
        return None
    chosen, shares = draw_evenly(power, LISTED)
    inputs: device.Inputs = {
        "room": Block({"low": low + origin, "size": high - low, "listed": LISTED}),
        "openings": entries(np.concatenate([chosen, shares], dtype=np.float32)[:, None, None], "R32F"),
    }
    return Bindings(inputs, {"HAS_OPENINGS": 1})


def _power_through_faces(starts: Floats, directions: Floats, luminances: Floats) -> Floats:
    """(faces, cells, cells) for rays in the unit cube. A face is twice its axis, and 1 more at the high end."""
    with np.errstate(divide="ignore"):
        distances = np.abs(((directions > 0) - starts) / directions)
    axis, rays = distances.argmin(axis=1), np.arange(len(starts))
    cells = np.clip(((starts + directions * distances[rays, axis, None]) * CELLS).astype(int), 0, CELLS - 1)
    power = np.zeros((6, CELLS + 2, CELLS + 2))
    face = 2 * axis + (directions[rays, axis] > 0)
    np.add.at(power, (face, cells[rays, (axis + 2) % 3] + 1, cells[rays, (axis + 1) % 3] + 1), luminances)
    # Few rays fall into each cell, so it shares them with its neighbours.
    power = power[:, :-2] + 4 * power[:, 1:-1] + power[:, 2:]
    return np.asarray(power[:, :, :-2] + 4 * power[:, :, 1:-1] + power[:, :, 2:])
