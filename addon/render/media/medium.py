"""Evaluates the scene's volumes on a grid."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import device
from ...arrays import Mask
from ...device import Block, Layer, Texture
from ...scene.materials import Feature, Material
from ...settings.declaration import uniforms
from ...settings.media import HeightFog
from ..core.bindings import Bindings
from ..core.cache import Context
from ..core.frame import Frame, once_per_frame
from ..core.tables import with_params
from ..geometry.gpu_scene import INSTANCES_PER_ROW, GpuScene, gpu_scene, table_texture
from ..geometry.meshes import MeshPass, draw_scene
from ..geometry.node_trees import draw_tree
from .slices import Slices

PARTS = ("scattering", "extinction", "emission", "phase")


@dataclass(frozen=True)
class Media:
    """All that a scene's fog is made of."""

    scene: GpuScene
    world: Material
    height_fog: HeightFog

    @property
    def instances(self) -> Mask:
        return self.scene.geometry.with_feature(Feature.VOLUME)

    @property
    def fills_the_world(self) -> bool:
        return self.height_fog.enabled or Feature.VOLUME in self.world.features

    @property
    def features(self) -> Feature:
        return self.world.features | self.scene.geometry.models.features


@dataclass(frozen=True)
class MediaPart:
    instances: Mask
    has_world: bool  # the world's volume and the height fog
    steps: int = 1  # how often the meshes' nodes are evaluated in each cell


@once_per_frame
def scene_media(frame: Frame) -> Media | None:
    """None if there is no fog."""
    settings, scene = frame.settings.volumes, frame.scene
    has_any = settings.height_fog.enabled or Feature.VOLUME in scene.world.features | scene.geometry.models.features
    return Media(gpu_scene(frame), scene.world, settings.height_fog) if settings.enabled and has_any else None


def voxelize_media(
    context: Context, media: Media, slices: Slices, part: MediaPart, medium: dict[str, Texture], first_layer: int = 0
) -> None:
    """Add a part of the volumes to `medium`, which has an array texture for each of PARTS."""
    scene, fog, world = media.scene, media.height_fog, media.world
    view, chosen, cuts = (
        slices.view_of(scene.geometry, part.instances),
        scene.draw_list(part.instances),
        slices.bindings,
    )
    boxes = scene.geometry.per_instance(scene.geometry.models.arrangement.bounds)
    mesh_bounds = table_texture(np.pad(boxes, ((0, 0), (0, 0), (0, 1))), INSTANCES_PER_ROW)
    for index in range(slices.count):
        outputs = {f"out_{name}": Layer(texture, first_layer + index) for name, texture in medium.items()}
        bindings = with_params(cuts, {"slice": index, "steps": part.steps})
        if part.instances.any():
            of_meshes = partial(if_volume, bindings | Bindings({"mesh_bounds": mesh_bounds}))
            mesh_pass = MeshPass("media/mesh.frag.glsl", outputs, of_meshes, draws_volumes=True)
            with device.target(outputs, blend="ADDITIVE_PREMULT"):
                draw_scene(context, scene, view, chosen, mesh_pass)
        if part.has_world and Feature.VOLUME in world.features:
            shader = "media/world.frag.glsl"
            draw_tree(context, world, "World", shader, view, outputs, blend="ADDITIVE_PREMULT", bindings=bindings)
        if part.has_world and fog.enabled:
            inputs = {"view": view.block, "fog": Block.shared(uniforms(fog)), **bindings.inputs}
            device.fullscreen("media/height_fog.frag.glsl", inputs, outputs, cuts.defines, blend="ADDITIVE_PREMULT")


def if_volume(bindings: Bindings, material: Material) -> Bindings | None:
    return bindings if Feature.VOLUME in material.features else None
