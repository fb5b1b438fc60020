"""Where paths end: the mean light that other paths have found beyond the same place.

It is made anew for each image, from paths that start all over the frame, so regions rendered apart join. More samples
bring more of those paths and smaller cells, so it sets no floor under the error.
"""

import math
from dataclasses import dataclass

import numpy as np

from ... import device
from ...device import Batch, Source, Texture
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame

SLOTS = (1024, 512)  # as in path_tracing/radiance_cache.glsl
SAMPLES_FOR_ONE_PATH = 48
MIN_PATHS, MAX_PATHS = 100_000, 1 << 19  # with fewer, the cells would be coarse, and their light would flicker
MIN_SAMPLES = 2 * MIN_PATHS  # in the whole image. With fewer, filling the cache would take longer than it saves
MIN_BOUNCES = 3  # shorter paths are not worth ending
PATHS_ALONG_CELL = 4  # where a cell is in view
WIDEST_VIEW = 1.5  # the frame's width at a distance of 1, beyond which cells grow no more
SPLAT = Source(
    "path_tracing/splat.frag.glsl",
    "path_tracing/splat.vert.glsl",
    attributes=(("FLOAT", "entry"),),
    varyings=(("FLAT VEC4", "light"),),
)


@dataclass(frozen=True)
class CachePlan:
    side: int  # of the square of paths that fill it; 0 if there is no cache
    cell_sizes: tuple[float, float]  # at the camera, and for each metre from it


def plan_cache(frame: Frame) -> CachePlan:
    (scale_x, scale_y, _, _), samples = frame.optics.window_from_uv, frame.whole_pixels * frame.sample.count
    if samples < MIN_SAMPLES or frame.settings.gi.bounces < MIN_BOUNCES:
        return CachePlan(0, (1.0, 0.0))
    paths = min(max(samples / SAMPLES_FOR_ONE_PATH, MIN_PATHS), MAX_PATHS)
    side, extent = round(math.sqrt(paths)), float(np.abs(frame.optics.unproject[:2] / (scale_x, scale_y)).max())
    share = PATHS_ALONG_CELL / side
    is_flat = frame.optics.is_orthographic
    return CachePlan(side, (extent * share, 0.0) if is_flat else (0.0, min(extent, WIDEST_VIEW) * share))


@cached
def empty_cache(context: Context) -> Bindings:
    blank = Texture.from_array(np.zeros((1, 1, 4)))
    return Bindings({"cache_sums": blank, "cache_checks": blank})


@cached
def record_points(context: Context, count: int) -> Batch:
    return device.numbered_points(count)


def splat(points: Batch, records: list[Texture], sums: Texture, checks: Texture) -> None:
    """Each texel of `records` is light, and in alpha 1 more than its key."""
    outputs = {"out_sums": sums, "out_checks": checks}
    sums.clear()
    checks.clear()
    with device.target(outputs, blend="ADDITIVE_PREMULT"):
        for each in records:
            points.draw(device.program(SPLAT, {"records": each}, outputs, {}))
