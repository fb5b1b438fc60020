"""Evaluates the scene's volumes on a grid."""

import itertools
from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats, Mask
from ...device import Block, Layer, Texture
from ...scene.camera import Camera, placed
from ...scene.geometry import Flags
from ...scene.lights import Shape
from ...scene.materials import Feature, Material
from ...settings.declaration import uniforms
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..geometry.gpu_scene import INSTANCES_PER_ROW, gpu_scene, table_texture
from ..geometry.meshes import MeshPass, draw_meshes
from ..geometry.node_trees import draw_tree
from .slices import Slices

PARTS = ("scattering", "extinction", "emission", "phase")
ATTENUATION_CELLS = 32


@dataclass(frozen=True)
class SceneVolumes:
    """Which volumes a frame has."""

    instances: Mask
    fills_the_world: bool


@once_per_frame
def volumes(frame: Frame) -> SceneVolumes | None:
    settings, geometry = frame.settings.volumes, frame.scene.geometry
    if not settings.enabled:
        return None
    is_everywhere = settings.height_fog.enabled or Feature.VOLUME in frame.scene.world.features
    if not is_everywhere and Feature.VOLUME not in geometry.models.features:
        return None
    return SceneVolumes(geometry.with_feature(Feature.VOLUME), is_everywhere)


def voxelize_media(frame: Frame, slices: Slices, instances: Mask, medium: dict[str, Texture]) -> None:
    """Draw every volume into `medium`, which has an array texture for each of PARTS."""
    scene, fog, world = gpu_scene(frame), frame.settings.volumes.height_fog, frame.scene.world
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
                draw_meshes(
                    frame, view, chosen, MeshPass("media/mesh.frag.glsl", outputs, if_volume, draws_volumes=True)
                )
        if Feature.VOLUME in world.features:
            draw_tree(
                frame, world, "World", "media/world.frag.glsl", view, outputs, {"depths": depths}, "ADDITIVE_PREMULT"
            )
        if fog.enabled:
            inputs = {"view": view.block, "params": params, "fog": Block(uniforms(fog))}
            device.fullscreen("media/height_fog.frag.glsl", inputs, outputs, blend="ADDITIVE_PREMULT")


def attenuation(frame: Frame) -> Bindings:
    """For media/attenuation.glsl; nothing if there are no volumes."""
    if (found := volumes(frame)) is None:
        return Bindings()
    scene = frame.scene
    depends_on = (scene.geometry, scene.world, frame.settings.volumes, found.fills_the_world and scene.lights)
    return frame.cache.get("volume attenuation", depends_on, lambda: _attenuation(frame, found))


def _extent(frame: Frame, found: SceneVolumes) -> tuple[Floats, Floats]:
    """Fog without end dims light only within the scene's own box, or no sun would get through it."""
    centres, halves = (each[found.instances] for each in frame.scene.geometry.boxes)
    corners: list[Floats] = [centres - halves, centres + halves]
    if found.fills_the_world:
        lamps = [light.position for light in frame.scene.lights if light.shape != Shape.SUN]
        corners += [frame.scene.geometry.bounds, np.array(lamps).reshape(-1, 3)]
    low, high = np.concatenate(corners).min(axis=0), np.concatenate(corners).max(axis=0)
    return low, np.maximum(high, low + 1e-4 * max(float((high - low).max()), 1e-3))


def _attenuation(frame: Frame, found: SceneVolumes) -> Bindings:
    low, high = _extent(frame, found)
    size = high - low
    from_above = Camera(placed(np.eye(3), np.append((low + high)[:2] / 2, high[2])), np.diag([*(2 / size[:2]), -1, 1]))
    slices = Slices(from_above, (ATTENUATION_CELLS,) * 2, ATTENUATION_CELLS, 0, float(size[2]))
    medium = {part: Texture(slices.size, layers=slices.count) for part in PARTS}
    voxelize_media(frame, slices, found.instances & frame.scene.geometry.having(Flags.CASTS_SHADOW), medium)
    block = Block({"low": low, "high": high, "taps": 3})
    return Bindings({"attenuation": block, "attenuation_grid": medium["extinction"]}, {"ATTENUATION": 1})
