"""The lamps as `lamp_list` of path_tracing/sources.glsl: a tree over those that have a place, then plain lists."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...device import Texture
from ...scene.lights import Shape
from ..bvh.triangles import entries
from ..core.cache import Context, cached
from ..lights.table import LightTable, importance

# Every ray is tested against the first number of area lamps, and every ray through glass against the second of all.
MAX_FOUND, MAX_VISIBLE = 16, 64


@dataclass(frozen=True, eq=False)
class LampList:
    texture: Texture
    tree_depth: int
    local: range  # these are rows
    suns: range
    visible: range
    found: int  # how many of `visible` any ray can find


@cached
def list_lamps(context: Context, table: LightTable, has_shadows: bool) -> LampList:
    lights = table.lights
    casts = [has_shadows and light.casts_shadow for light in lights]
    areas = [index for index, light in enumerate(lights) if light.is_area and casts[index] and not light.blocker_set]
    found = sorted(areas, key=lambda index: -lights[index].half_size[0] * lights[index].half_size[1])[:MAX_FOUND]
    others = sorted(set(range(len(lights))) - set(found), key=lambda it: importance(lights[it]), reverse=True)
    visible = [*found, *others][:MAX_VISIBLE]
    suns = [index for index, light in enumerate(lights) if light.shape == Shape.SUN]

    rows = np.zeros((len(lights) + 1, 3, 4))  # the last is no lamp
    for index, light in enumerate(lights):
        rows[index, 0] = *light.position, importance(light)[1]
        rows[index, 1, :2] = max(light.half_size), table.ranges[index]
        rows[index, 2] = index, index in found, casts[index], light.blocker_set
    local = np.setdiff1d(np.arange(len(lights)), suns)
    depth = max(len(local) - 1, 0).bit_length()
    tree = _tree(rows, local, depth)
    listed = np.concatenate([tree, rows[local], rows[suns], rows[visible]])
    ends = np.cumsum([len(tree), len(local), len(suns), len(visible)]).tolist()
    return LampList(entries(listed), depth, range(*ends[:2]), range(*ends[1:3]), range(*ends[2:]), len(found))


def _tree(rows: Floats, lamps: Ints, depth: int) -> Floats:
    """Complete: the root is row 1, and the children of row n are 2n and 2n + 1. Each splits its widest axis in half."""
    leaves = np.full(1 << depth, -1)
    leaves[np.arange(len(lamps)) * len(leaves) // max(len(lamps), 1)] = lamps
    stand_ins = leaves[np.maximum.accumulate(np.where(leaves >= 0, np.arange(len(leaves)), 0))]
    for level in range(depth):
        places = rows[stand_ins, 0, :3].reshape(1 << level, -1, 3)
        keys = np.take_along_axis(places, np.ptp(places, axis=1).argmax(axis=1)[:, None, None], axis=2)[..., 0]
        order = (np.argsort(keys, axis=1, kind="stable") + np.arange(0, len(leaves), keys.shape[1])[:, None]).ravel()
        leaves, stand_ins = leaves[order], stand_ins[order]
    levels = [rows[leaves]]
    for level in reversed(range(depth)):
        members = levels[-1].reshape(1 << level, -1, 3, 4)
        places, powers = members[:, :, 0, :3], members[:, :, 0, 3]
        nodes = np.zeros((1 << level, 3, 4))
        nodes[:, 0, 3] = powers.sum(axis=1)
        nodes[:, 0, :3] = (places * powers[..., None]).sum(axis=1) / np.maximum(nodes[:, 0, 3:], 1e-30)
        away = np.linalg.norm(places - nodes[:, None, 0, :3], axis=2) * (powers > 0)
        nodes[:, 1, :2] = (away[..., None] + members[:, :, 1, :2]).max(axis=1)
        levels.insert(0, nodes)
    return np.concatenate([rows[-1:], *levels])
