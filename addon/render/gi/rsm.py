"""Reflective shadow maps, and the virtual point lights that are drawn from them."""

import math
from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Texture, Uniform
from ...scene.camera import Camera, orthographic, placed
from ...scene.lights import Light, Shape
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..core.tables import with_params
from ..core.view import RayType, View
from ..geometry.gpu_scene import GpuScene, gpu_scene
from ..geometry.meshes import MeshPass, draw_scene
from ..lights.table import LightTable, importance, light_table
from ..shadows import projections
from .clipmap import ClipmapLevel
from .voxels import Voxels, voxels

NAME = "reflective shadow maps"
MAX_LIGHTS = 64
TEXELS = 128 << 10  # of all maps together, unless the lights are very many
SMALLEST_SIDE, LARGEST_SIDE = 16, 256
VPL_COUNT = 8192  # a power of two
FALLOFF = 4.0  # VPLs are half as dense at a quarter of a level's reach
EVERYWHERE, NOWHERE = np.array([[-1e30] * 3, [1e30] * 3]), np.array([[1e30] * 3, [-1e30] * 3])


@dataclass(frozen=True)
class _Tile:
    light: int  # in the light table; -1 for the camera
    camera: Camera
    box: Floats  # it keeps what is inside this,
    finer: Floats  # and outside this


@dataclass(frozen=True)
class ReflectiveShadowMaps:
    """Square tiles, one above the other; rsm/capture.frag.glsl and rsm/flux.frag.glsl tell what they hold."""

    textures: dict[str, Texture]
    lights: int


@dataclass(frozen=True)
class RsmScene:
    """All that the maps depend on."""

    scene: GpuScene
    table: LightTable
    voxels: Voxels


def rsm_scene(frame: Frame) -> RsmScene:
    table = light_table(frame)
    if len(table.lights) > MAX_LIGHTS:
        method = frame.settings.gi.method
        frame.problems.warnings[f"With {method}, only the brightest {MAX_LIGHTS} lights bounce"] = None
    return RsmScene(gpu_scene(frame), table, voxels(frame))


def _level_in_view(captured: Voxels) -> ClipmapLevel:
    """The finest around the camera. A still finer one, around one small object, must not take all the VPLs."""
    return next((level for level in captured.levels if level.reach), captured.levels[0])


def _sun_tiles(index: int, light: Light, captured: Voxels, depth: float) -> list[_Tile]:
    tiles, finer = [], NOWHERE
    for level in captured.levels:
        extent = float((np.abs(light.axes[:, :2].T) @ (level.high - level.low)).max())
        half_width = 2 ** (math.ceil(4 * math.log2(0.54 * extent)) / 4)
        # It moves by whole texels, even of the smallest map, so that the same points of the scene stay in it.
        stride = 2 * half_width / SMALLEST_SIDE
        place = placed(light.axes, light.axes @ np.round((level.low + level.high) / 2 @ light.axes / stride) * stride)
        box = np.array([level.low, level.high])
        tiles.append(_Tile(index, Camera(place, orthographic(np.zeros(2), half_width, -depth, depth)), box, finer))
        finer = box
    return tiles


def _light_tiles(subject: RsmScene) -> list[_Tile]:
    lights, sphere = subject.table.lights, projections.scene_sphere(subject.scene.geometry.clusters)
    tiles = []
    for index in sorted(range(len(lights)), key=lambda index: importance(lights[index]), reverse=True)[:MAX_LIGHTS]:
        if lights[index].shape == Shape.SUN:
            tiles += _sun_tiles(index, lights[index], subject.voxels, 2 * sphere[1])
        else:
            cameras = projections.lamp_views(lights[index], subject.table.ranges[index], sphere).cameras(1)
            tiles += [_Tile(index, each, EVERYWHERE, NOWHERE) for each in cameras]
    return tiles


def add_maps(context: Context, subject: RsmScene, camera: Camera | None = None) -> ReflectiveShadowMaps:
    """In transient textures: for the lights, and a last tile for `camera`, which has no flux."""
    scene, table, graph, anchor = subject.scene, subject.table, context.graph, subject.voxels.view.camera.origin
    tiles = _light_tiles(subject) + ([_Tile(-1, camera, EVERYWHERE, NOWHERE)] if camera else [])
    side = min(max(1 << int(math.log2(TEXELS / len(tiles)) / 2), SMALLEST_SIDE), LARGEST_SIDE)
    size = (side, side * len(tiles))
    outputs = {f"out_{name}": graph.texture(size, "RGBA32F") for name in ("place", "normal", "color")}
    z_buffer, flux, weights = (graph.texture(size, format) for format in ("DEPTH_COMPONENT32F", "RGBA32F", "R32F"))

    def capture() -> None:
        z_buffer.clear(1.0)
        for texture in outputs.values():
            texture.clear()
        for row, tile in enumerate(tiles):
            (low, high), (finer_low, finer_high) = tile.box - anchor, tile.finer - anchor
            params: dict[str, Uniform] = {"light": tile.light, "anchor": anchor, "low": low, "high": high}
            bindings = with_params(Bindings(), params | {"finer_low": finer_low, "finer_high": finer_high})
            inside = scene.within(tile.camera)
            if tile.light >= 0:
                inside &= scene.casters(table.lights[tile.light].blocker_set).selection.members
            mesh_pass = MeshPass("rsm/capture.frag.glsl", outputs, lambda _, it=bindings: it)  # type: ignore[misc]
            view = View(tile.camera, (side, side), RayType.DIFFUSE)
            with device.target(outputs, z_buffer, region=(0, row * side, side, side)):
                draw_scene(context, scene, view, scene.draw_list(inside), mesh_pass)

    graph.add(NAME, [], [*outputs.values(), z_buffer], capture)
    textures = {f"rsm_{name.removeprefix('out_')}s": texture for name, texture in outputs.items()}
    reads = table.bindings | subject.voxels.surfels | Bindings(textures)
    writes, eye = {"out_flux": flux, "out_weight": weights}, camera.origin - anchor if camera else np.zeros(3)
    level = _level_in_view(subject.voxels)
    focus, falloff = (level.low + level.high) / 2 - anchor, FALLOFF / level.reach if level.reach else 0.0
    params: dict[str, Uniform] = {"eye": eye, "cell": level.cell, "focus": focus, "falloff": falloff}
    graph.draw(NAME, "rsm/flux.frag.glsl", reads.inputs, writes, params, reads.defines)
    return ReflectiveShadowMaps(
        textures | {"rsm_flux": flux, "rsm_weights": weights}, min(len(table.lights), MAX_LIGHTS)
    )


@cached
def _sample_vpls(context: Context, subject: RsmScene) -> Texture:
    graph, maps, name = context.graph, add_maps(context, subject), "virtual point lights"
    weights = maps.textures["rsm_weights"]
    texel_sums, row_sums = graph.texture(weights.size, "R32F"), graph.texture((1, weights.size[1]), "R32F")
    for summed, sums in ((weights, texel_sums), (texel_sums, row_sums)):
        defines = {"OF_ROWS": sums is row_sums}
        graph.draw(name, "rsm/running_sum.frag.glsl", {"summed": summed}, {"out_sum": sums}, defines=defines)
    lights = Texture((3, VPL_COUNT), "RGBA32F")
    reads = {**maps.textures, "texel_sums": texel_sums, "row_sums": row_sums}
    graph.draw(name, "rsm/sample_vpls.frag.glsl", reads, {"out_light": lights})
    return lights


def vpls(frame: Frame) -> Bindings:
    """For rsm/lookup.glsl. The scene must have lights."""
    captured, lights = voxels(frame), _sample_vpls(frame, rsm_scene(frame))
    taps = 32 * frame.settings.gi.rays * (4 if frame.sample.is_draft else 1)
    block = Block({"anchor": captured.view.camera.origin, "radius": 3 * _level_in_view(captured).cell, "taps": taps})
    return Bindings({"rsm": block, "vpls": lights}, {"HAS_RSM": 1})
