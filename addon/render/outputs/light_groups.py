"""A light group's pass is the image of a scene in which every other lamp, emitter and world is dark."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...device import Texture
from ...scene.geometry import LIGHT_GROUP_SHIFT, Flags, Geometry
from ...scene.materials import Feature, Material
from ...scene.scene import Scene
from .. import bvh, geometry, pipeline
from ..core.cache import Context, cached
from ..core.frame import Frame
from .output import Output

_SHARED = (geometry.__name__, bvh.__name__)  # the meshes and their trees are the same for every group


@cached
def _geometry(context: Context, whole: Geometry, *, group: int) -> Geometry:
    may_emit = whole.with_feature(Feature.EMISSION) | whole.with_feature(Feature.VOLUME)
    is_muted = may_emit & (whole.flags >> LIGHT_GROUP_SHIFT != group)
    return whole.with_flags(whole.flags | np.where(is_muted, Flags.MUTED, 0)) if is_muted.any() else whole


@cached
def _dark(context: Context, world: Material) -> Material:
    return world.without_emission()


@cached
def _scene(context: Context, whole: Scene, *, group: int) -> Scene:
    return replace(
        whole,
        geometry=_geometry(context, whole.geometry, group=group),
        lights=tuple(light for light in whole.lights if light.group == group),
        world=whole.world if whole.world_group == group else _dark(context, whole.world),
    )


def _build(group: int, frame: Frame) -> Texture:
    return pipeline.combined(frame.variant(("light group", group), _scene(frame, frame.scene, group=group), _SHARED))


def light_group_output(name: str, group: int) -> Output:
    """The view layer's groups are numbered from 1."""
    return Output(f"Combined_{name}", "RGB", "COLOR", partial(_build, group), is_noisy=True)
