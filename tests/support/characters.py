"""Hair for tests."""

import bpy
import numpy as np

from support import stage


def strands(points, radius, surface, **values):
    """`points` is (strands, points, 3)."""
    curves = bpy.data.hair_curves.new("Hair")
    curves.add_curves([points.shape[1]] * len(points))
    curves.attributes["position"].data.foreach_set("vector", points.ravel())
    curves.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", [radius] * (points.size // 3))
    curves.materials.append(surface)
    return stage.add(curves, **values)


def wig(surface, count=600, radius=0.008, **values):
    """Strands that hang around a ball of radius 0.5."""
    generator = np.random.default_rng(1)
    turns, starts, lifts = generator.uniform((0, 0.05, 0.03), (2 * np.pi, 1.1, 0.25), (count, 3)).T[..., None]
    way = np.linspace(0, 1, 6)
    slopes, reach = starts + 1.5 * way, 0.5 + lifts * np.sqrt(way)
    out = reach * np.sin(np.minimum(slopes, np.pi / 2))
    heights = reach * np.where(slopes < np.pi / 2, np.cos(slopes), np.pi / 2 - slopes)
    turns = turns + generator.normal(0, 0.15, (count, 1)) * way
    return strands(np.stack([out * np.cos(turns), out * np.sin(turns), heights], axis=-1), radius, surface, **values)
