"""All sources of light for path_tracing/sources.glsl, and how shadow rays are shared among them."""

import itertools
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...device import Block, Texture, Uniform
from ...scene.lights import Light
from ..bvh.triangles import entries
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame
from ..core.tables import rows
from ..lights.sky import Sky, sky
from ..lights.table import light_table
from . import emitters
from .distribution import draw_evenly
from .lamps import LampList, list_lamps
from .openings import openings

MAX_SLOTS, MAX_PORTALS = 16, 16
SKY_CELLS, SKY_DIRECTIONS = (128, 64), 1 << 15


class Slot(IntEnum):
    """As in path_tracing/next_event.glsl."""

    LAMPS = 0
    LAMP_TREE = 1
    EMITTERS = 2
    SKY = 3


@dataclass(frozen=True)
class _Effort:
    sun_rays: int
    lamp_rays: int
    candidates: int  # for each ray
    sky_candidates: int


# What the camera sees gets more than the surfaces that only light it.
SEEN, BOUNCE = _Effort(2, 2, 4, 2), _Effort(1, 1, 2, 2)


@dataclass(frozen=True, eq=False)
class LightSources:
    bindings: Bindings
    slots: tuple[int, int]  # for a surface that the camera sees
    bounce_slots: tuple[int, int]
    bounce_samples_sky: bool


@once_per_frame
def light_sources(frame: Frame) -> LightSources:
    table, world, emitting = light_table(frame), sky(frame), emitters.emitter_list(frame)
    has_shadows, has_sky = frame.settings.shadows.enabled, bool(world.mean.any())
    lamps = list_lamps(frame, table, has_shadows)
    portals = _portals(frame.scene.lights) if has_sky else []
    found = openings(frame) if has_sky and not portals else None
    has_windows = bool(portals or found)
    guides_sky = has_windows or world.coarse is not None
    slots = [_lamp_slots(lamps, effort) for effort in (SEEN, BOUNCE)]
    for own, effort in zip(slots, (SEEN, BOUNCE), strict=True):
        own += [[Slot.EMITTERS, 0, 0, effort.candidates]] if emitting else []
        if has_sky and (has_windows or effort is SEEN):  # in the open, the ray that a path sends anyway does as well
            own.append([Slot.SKY, 0, 0, effort.sky_candidates if guides_sky else 1])
    values: dict[str, Uniform] = {
        "slots": rows([*slots[0], *slots[1]] or [[0] * 4], MAX_SLOTS),
        "tree_depth": lamps.tree_depth,
        "first_visible": lamps.visible.start,
        "visible_lamps": len(lamps.visible),
        "found_lamps": lamps.found,
        "emitter_count": emitters.COUNT,
        "emitter_power": emitting.power if emitting else 1.0,
        "sky_size": SKY_CELLS,
        "sky_count": SKY_DIRECTIONS,
        "sky_worth": 2.0 if guides_sky else 1.0,
        "portals": rows(portals or [[0] * 4], 3 * MAX_PORTALS),
        "portal_count": len(portals) // 3,
    }
    inputs: dict[str, Texture | Block] = {"sources": Block(values), "lamp_list": lamps.texture}
    if emitting:
        inputs["emitter_list"] = emitting.texture
    inputs |= _sky_tables(frame, world)
    defines = {
        # These cost little, and a define for each would have an artist wait for a compile at every new lamp.
        "SUN_LIGHTS": True,
        "SPOT_LIGHTS": True,
        "LAMP_TREE": any(slot[0] == Slot.LAMP_TREE for slot in slots[1]),
        "HAS_EMITTERS": bool(emitting),
        "HAS_PORTALS": bool(portals),
    }
    seen, total = len(slots[0]), len(slots[0]) + len(slots[1])
    return LightSources(
        table.bindings | world.bindings | Bindings(inputs, defines) | (found or Bindings()),
        (0, seen),
        (seen, total),
        has_windows,
    )


def _lamp_slots(lamps: LampList, effort: _Effort) -> list[list[float]]:
    """Suns have rays of their own: indoors they would outshine every lamp as candidates, and then be in shadow."""
    slots = _listed(lamps.suns, effort.sun_rays)
    if len(lamps.local) <= effort.lamp_rays * effort.candidates:
        return slots + _listed(lamps.local, effort.lamp_rays)
    return slots + [[Slot.LAMP_TREE, ray, effort.lamp_rays, effort.candidates] for ray in range(effort.lamp_rays)]


def _listed(lamps: range, rays: int) -> list[list[float]]:
    ends = sorted({lamps.start + len(lamps) * ray // rays for ray in range(rays + 1)})
    return [[Slot.LAMPS, first, 0, last - first] for first, last in itertools.pairwise(ends)]


def _portals(lights: tuple[Light, ...]) -> list[list[float]]:
    """Three rows for each of the largest."""
    portals = sorted((it for it in lights if it.is_portal), key=lambda it: -it.half_size[0] * it.half_size[1])
    vectors = [(it.position, *(it.axes[:, :2] * it.half_size).T) for it in portals[:MAX_PORTALS]]
    return [[*vector, 0] for vector in itertools.chain(*vectors)]


@cached
def _sky_tables(context: Context, world: Sky) -> dict[str, Texture]:
    """Cells of one solid angle, listed as often as their brightness asks, and the density that this gives each."""
    if (radiance := world.coarse) is None:
        return {}
    width, height = SKY_CELLS
    brightness = radiance.mean(axis=2, dtype=np.float64).reshape(len(radiance), width, -1).mean(axis=2)
    edges = np.sin(np.linspace(-np.pi / 2, np.pi / 2, len(radiance) + 1))
    below = np.vstack([np.zeros(width), np.cumsum(brightness * np.diff(edges)[:, None], axis=0)])
    cells = np.diff([np.interp(np.linspace(-1, 1, height + 1), edges, column) for column in below.T]).T
    chosen, shares = draw_evenly(cells + 1e-30, SKY_DIRECTIONS)
    listed = np.concatenate([chosen, shares * cells.size / (4 * np.pi)], dtype=np.float32)
    return {"sky_cells": entries(listed[:, None, None], "R32F")}
