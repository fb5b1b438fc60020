"""Evaluates the scene's volumes on a grid."""

import itertools
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import device
from ...arrays import Floats, Mask
from ...device import Block, Layer, Texture
from ...scene.camera import Camera, placed
from ...scene.geometry import Flags
from ...scene.lights import Light, Shape
from ...scene.materials import Feature, Material
from ...settings.declaration import uniforms
from ...settings.media import HeightFog
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame
from ..geometry.gpu_scene import INSTANCES_PER_ROW, GpuScene, gpu_scene, table_texture
from ..geometry.meshes import MeshPass, draw_scene
from ..geometry.node_trees import draw_tree
from .slices import Slices

PARTS = ("scattering", "extinction", "emission", "phase")
ATTENUATION_CELLS = 32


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


@once_per_frame
def scene_media(frame: Frame) -> Media | None:
    """None if there is no fog."""
    settings, scene = frame.settings.volumes, frame.scene
    has_any = settings.height_fog.enabled or Feature.VOLUME in scene.world.features | scene.geometry.models.features
    return Media(gpu_scene(frame), scene.world, settings.height_fog) if settings.enabled and has_any else None


def voxelize_media(context: Context, media: Media, slices: Slices, flag: Flags, medium: dict[str, Texture]) -> None:
    """Draw the volumes into `medium`, which has an array texture for each of PARTS: of meshes, those with `flag`."""
    scene, fog, world = media.scene, media.height_fog, media.world
    instances = media.instances & scene.geometry.having(flag)
    centres, halves = scene.geometry.boxes
    deepest = (centres - slices.camera.origin) @ slices.camera.forward + halves @ np.abs(slices.camera.forward)
    view = slices.view(float(deepest[instances].max(initial=0)))
    chosen = scene.draw_list(instances)
    boxes = scene.geometry.per_instance(
        np.array([each.mesh.bounds for each in scene.geometry.models]).reshape(-1, 2, 3)
    )
    mesh_bounds = table_texture(np.pad(boxes, ((0, 0), (0, 0), (0, 1))), INSTANCES_PER_ROW)
    for texture in medium.values():
        texture.clear()
    for index, depths in enumerate(itertools.pairwise(slices.edges.tolist())):
        outputs = {f"out_{part}": Layer(texture, index) for part, texture in medium.items()}
        params = Block({"depths": depths})
        if instances.any():
            bindings = Bindings({"params": params, "mesh_bounds": mesh_bounds})

            def if_volume(material: Material, bindings: Bindings = bindings) -> Bindings | None:
                return bindings if Feature.VOLUME in material.features else None

            with device.target(outputs, blend="ADDITIVE_PREMULT"):
                draw_scene(
                    context,
                    scene,
                    view,
                    chosen,
                    MeshPass("media/mesh.frag.glsl", outputs, if_volume, draws_volumes=True),
                )
        if Feature.VOLUME in world.features:
            draw_tree(
                context, world, "World", "media/world.frag.glsl", view, outputs, {"depths": depths}, "ADDITIVE_PREMULT"
            )
        if fog.enabled:
            inputs = {"view": view.block, "params": params, "fog": Block(uniforms(fog))}
            device.fullscreen("media/height_fog.frag.glsl", inputs, outputs, blend="ADDITIVE_PREMULT")


def attenuation(frame: Frame) -> Bindings:
    """For media/attenuation.glsl; nothing if there are no volumes."""
    if (media := scene_media(frame)) is None:
        return Bindings()
    return _attenuation(frame, media, frame.scene.lights if media.fills_the_world else ())


def _extent(media: Media, lights: tuple[Light, ...]) -> tuple[Floats, Floats]:
    """Fog without end dims light only within the scene's own box, or no sun would get through it."""
    geometry = media.scene.geometry
    centres, halves = (each[media.instances] for each in geometry.boxes)
    corners: list[Floats] = [centres - halves, centres + halves]
    if media.fills_the_world:
        lamps = [light.position for light in lights if light.shape != Shape.SUN]
        corners += [geometry.bounds, np.array(lamps).reshape(-1, 3)]
    low, high = np.concatenate(corners).min(axis=0), np.concatenate(corners).max(axis=0)
    return low, np.maximum(high, low + 1e-4 * max(float((high - low).max()), 1e-3))


@cached
def _attenuation(context: Context, media: Media, lights: tuple[Light, ...]) -> Bindings:
    low, high = _extent(media, lights)
    size = high - low
    from_above = Camera(placed(np.eye(3), np.append((low + high)[:2] / 2, high[2])), np.diag([*(2 / size[:2]), -1, 1]))
    slices = Slices(from_above, (ATTENUATION_CELLS,) * 2, ATTENUATION_CELLS, 0, float(size[2]))
    medium = {part: Texture(slices.size, layers=slices.count) for part in PARTS}
    fill = partial(voxelize_media, context, media, slices, Flags.CASTS_SHADOW, medium)
    context.graph.run_now("fog attenuation", fill)
    block = Block({"low": low, "high": high, "taps": 3})
    return Bindings({"attenuation": block, "attenuation_grid": medium["extinction"]}, {"ATTENUATION": 1})
