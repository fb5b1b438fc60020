"""Lamps, in Blender's units."""

import math
from typing import Any

import numpy as np

from ..arrays import Floats
from ..scene.camera import axes_around
from ..scene.lights import Light, Shape, Spot
from ..scene.materials import Material
from .linking import LinkSets


def light_group(view_layer: Any, owner: Any, instancer: Any = None) -> int:
    """Of an object or a world: its number among the view layer's, from 1. Without one, it takes its instancer's."""
    name = (owner and owner.lightgroup) or (instancer and instancer.lightgroup)
    return int(view_layer.lightgroups.find(name)) + 1 if name else 0


def read_light(obj: Any, world_from_light: Floats, tree: Material | Floats, links: LinkSets, group: int) -> Light:
    """`tree` is what its nodes compiled to: a pattern, or a plain colour."""
    data = obj.data
    scale = [max(math.hypot(*axis), 1e-12) for axis in world_from_light[:3, :3].T.tolist()]
    shape, half_size, per_watt = _shape_of(data, scale)
    color = np.array(data.color[:]) * (data.temperature_color[:] if data.use_temperature else 1)
    color = color if isinstance(tree, Material) else color * tree
    is_portal = data.type == "AREA" and bool(getattr(getattr(data, "cycles", None), "is_portal", False))
    spot = None
    if data.type == "SPOT":
        spot = Spot(data.spot_size / 2, data.spot_blend, (scale[0] / scale[2], scale[1] / scale[2]))
    return Light(
        obj.name_full,
        shape,
        world_from_light[:3, 3],
        axes_around(world_from_light[:3, 2], world_from_light[:3, 0]),
        color * (data.energy * 2**data.exposure * per_watt * (not is_portal)),
        half_size,
        casts_shadow=data.use_shadow,
        spot=spot,
        half_spread=data.spread / 2 if data.type == "AREA" else math.pi / 2,
        cutoff=max(data.cutoff_distance, 1e-6) if data.use_custom_distance else math.inf,
        diffuse_factor=data.diffuse_factor * obj.visible_diffuse,
        specular_factor=data.specular_factor * obj.visible_glossy,
        volume_factor=data.volume_factor * obj.visible_volume_scatter,
        receiver_set=links.receivers.bit_of(obj.original.light_linking.receiver_collection),
        blocker_set=links.blockers.bit_of(obj.original.light_linking.blocker_collection),
        pattern=tree if isinstance(tree, Material) else None,
        scale=(scale[0], scale[1], scale[2]),
        is_portal=is_portal,
        group=group,
        is_shadow_catcher=obj.is_shadow_catcher,
    )


def _shape_of(data: Any, scale: list[float]) -> tuple[Shape, tuple[float, float], float]:
    """The shape, its half size, and the intensity along its axis for each watt."""
    if data.type == "SUN":
        half_angle = min(data.angle / 2, 1.5)
        area = math.pi * math.sin(half_angle) ** 2 or 1
        return Shape.SUN, (math.tan(half_angle),) * 2, 1 if data.normalize else area
    if data.type == "AREA":
        is_round = data.shape in ("DISK", "ELLIPSE")
        sizes = data.size, data.size if data.shape in ("SQUARE", "DISK") else data.size_y
        half_x, half_y = (max(float(size * factor) / 2, 1e-6) for size, factor in zip(sizes, scale, strict=False))
        area = half_x * half_y * (math.pi if is_round else 4)
        return (
            Shape.ELLIPSE if is_round else Shape.RECTANGLE,
            (half_x, half_y),
            (1 if data.normalize else area) / math.pi,
        )
    radius = data.shadow_soft_size
    area = 4 * math.pi * radius**2 or 4
    shape = Shape.SOFT_SPHERE if data.use_soft_falloff else Shape.SPHERE
    return shape, (radius, radius), (1 if data.normalize else area) / (4 * math.pi)
