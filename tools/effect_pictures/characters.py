"""Series on hair and on subsurface scattering."""

from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

from ..showcase import add, ball, block, finish, material, ops
from . import sets

LOCKS, STRANDS_IN_LOCK, POINTS = 90, 70, 9


def _wig() -> Any:
    """Wavy locks that hang around a ball of radius 0.5."""
    generator, way = np.random.default_rng(1), np.linspace(0, 1, POINTS)
    locks = generator.uniform((0, 0.05, 0.04, 1.6), (2 * np.pi, 0.9, 0.18, 2.1), (LOCKS, 4)).repeat(STRANDS_IN_LOCK, 0)
    turns, starts, lifts, lengths = (locks + generator.normal(0, (0.09, 0.05, 0.012, 0.1), locks.shape)).T[..., None]
    slopes, reach = starts + lengths * way, 0.5 + lifts * np.sqrt(way)
    out = reach * np.sin(np.minimum(slopes, np.pi / 2)) + 0.035 * way * np.sin(6 * slopes + 3 * turns)
    heights = reach * np.where(slopes < np.pi / 2, np.cos(slopes), np.pi / 2 - slopes)
    turns = turns + 0.07 * way * np.sin(5 * slopes + 2 * turns)
    points = np.stack([out * np.cos(turns), out * np.sin(turns), heights], axis=-1)
    curves: Any = bpy.data.hair_curves.new("Hair")
    curves.add_curves([POINTS] * len(points))
    curves.attributes["position"].data.foreach_set("vector", points.ravel())
    radii = np.tile(0.0022 * (1 - 0.7 * way**3), len(points))
    curves.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", radii)
    return add(curves, (0, 0, 0)).data


def hair() -> Iterator[str]:
    scene = sets.empty((0.14, 0.16, 0.2), (0, -4.6, 0.9), (0, 0, -0.12), lens=56)
    ball("Head", (0, 0, 0), 0.5, material("Skin", (0.6, 0.42, 0.33), 0.6))
    sets.lamp("SUN", (-2, -3, 2.5), energy=5, angle=0.1)
    sets.lamp("SUN", (3, 3, 1.5), energy=4, angle=0.1)
    surface = material("Hair", (0, 0, 0), 1)
    shader = sets.node(surface, "BsdfHairPrincipled")
    shader.parametrization = "MELANIN"
    sets.node(surface, shader.name, Melanin=0.2, Melanin_Redness=0.5, Random_Color=0.3)
    sets.node(surface, "Material Output", Surface=shader.outputs[0])
    _wig().materials.append(surface)
    yield "blond"
    scene.penumbra.quality = "DRAFT"
    yield "draft"
    scene.penumbra.quality = "FINAL"
    sets.node(surface, shader.name, Melanin=0.65, Melanin_Redness=1, Coat=0.3)
    yield "red"


def subsurface() -> Iterator[str]:
    scene = sets.empty((0.12, 0.14, 0.18), (0.6, -6, 1.6), (0, 0, 0.95), lens=55)
    block("Floor", (0, 0, -0.1), (60, 60, 0.2), material("Floor", (0.1, 0.1, 0.11), 0.7))
    wax = material("Wax", (0.8, 0.55, 0.42), 0.4, Subsurface_Radius=(1, 0.35, 0.2), Subsurface_Scale=0.08)
    ops.mesh.primitive_monkey_add(location=(0, 0, 0.97), rotation=(0, 0, 0.3))
    modifiers = finish("Head", wax).modifiers
    modifiers.new("Smooth", "SUBSURF").render_levels = 3
    closed = modifiers.new("Close", "REMESH")
    closed.voxel_size, closed.use_smooth_shade = 0.02, True
    sets.lamp("SPOT", (-1, 4, 3), (0, 0, 1), energy=1500, shadow_soft_size=0.2)
    sets.lamp("SUN", (-4, -2, 3), energy=0.6, angle=0.3)
    yield "off"
    sets.node(wax, "Principled BSDF", Subsurface_Weight=1)
    yield "final"
    scene.penumbra.quality = "DRAFT"
    yield "draft"
