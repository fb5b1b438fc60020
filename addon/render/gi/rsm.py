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
from ..core.frame import Frame
from ..core.tables import fill, with_params
from ..core.view import RayType, View
from ..geometry.gpu_scene import gpu_scene
from ..geometry.meshes import MeshPass, draw_meshes
from ..lights.table import importance, light_table
from ..shadows import projections
from ..shadows.maps import casters_of
from .voxels import Voxels, voxels

MAX_LIGHTS = 64
TEXELS = 128 << 10  # of all maps together, unless the lights are very many
SMALLEST_SIDE, LARGEST_SIDE = 16, 256
VPL_COUNT = 8192  # a power of two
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


def mapped_lights(frame: Frame) -> list[int]:
    """Their indices in the light table."""
    lights = light_table(frame).lights
    if len(lights) > MAX_LIGHTS:
        method = frame.settings.gi.method
        frame.problems.warnings[f"With {method}, only the brightest {MAX_LIGHTS} lights bounce"] = None
    return sorted(range(len(lights)), key=lambda index: importance(lights[index]), reverse=True)[:MAX_LIGHTS]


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


def draw_maps(frame: Frame, captured: Voxels, camera: Camera | None = None) -> ReflectiveShadowMaps:
    """For the lights, and a last tile for `camera`, which has no flux."""
    table, scene, chosen = light_table(frame), gpu_scene(frame), mapped_lights(frame)
    sphere, anchor = projections.scene_sphere(scene.geometry.clusters), captured.view.camera.origin
    tiles = []
    for index in chosen:
        light = table.lights[index]
        if light.shape == Shape.SUN:
            tiles += _sun_tiles(index, light, captured, 2 * sphere[1])
        else:
            cameras = projections.lamp_views(light, table.ranges[index], sphere).cameras(1)
            tiles += [_Tile(index, each, EVERYWHERE, NOWHERE) for each in cameras]
    tiles += [_Tile(-1, camera, EVERYWHERE, NOWHERE)] if camera else []
    side = min(max(1 << int(math.log2(TEXELS / len(tiles)) / 2), SMALLEST_SIDE), LARGEST_SIDE)

    size = (side, side * len(tiles))
    outputs = {f"out_{name}": Texture(size, "RGBA32F") for name in ("place", "normal", "color")}
    z_buffer, flux, weights = (Texture(size, format) for format in ("DEPTH_COMPONENT32F", "RGBA32F", "R32F"))
    z_buffer.clear(1.0)
    for texture in outputs.values():
        texture.clear()
    for row, tile in enumerate(tiles):
        (low, high), (finer_low, finer_high) = tile.box - anchor, tile.finer - anchor
        params: dict[str, Uniform] = {"light": tile.light, "anchor": anchor, "low": low, "high": high}
        bindings = with_params(Bindings(), params | {"finer_low": finer_low, "finer_high": finer_high})
        inside = scene.within(tile.camera) & (tile.light < 0 or casters_of(frame, table.lights[tile.light]))
        mesh_pass = MeshPass("rsm/capture.frag.glsl", outputs, lambda _, it=bindings: it)  # type: ignore[misc]
        with device.target(outputs, z_buffer, region=(0, row * side, side, side)):
            draw_meshes(frame, View(tile.camera, (side, side), RayType.DIFFUSE), scene.draw_list(inside), mesh_pass)

    textures = {f"rsm_{name.removeprefix('out_')}s": texture for name, texture in outputs.items()}
    bindings = table.bindings | captured.surfels | Bindings(textures)
    fill(
        "rsm/flux.frag.glsl",
        with_params(bindings, {"eye": frame.camera.origin - anchor}),
        {"out_flux": flux, "out_weight": weights},
    )
    return ReflectiveShadowMaps(textures | {"rsm_flux": flux, "rsm_weights": weights}, len(chosen))


def _sample_vpls(maps: ReflectiveShadowMaps) -> Texture:
    weights = maps.textures["rsm_weights"]
    texel_sums, row_sums = Texture(weights.size, "R32F"), Texture((1, weights.size[1]), "R32F")
    for summed, sums in ((weights, texel_sums), (texel_sums, row_sums)):
        fill(
            "rsm/running_sum.frag.glsl", Bindings({"summed": summed}, {"OF_ROWS": sums is row_sums}), {"out_sum": sums}
        )
    lights = Texture((3, VPL_COUNT), "RGBA32F")
    sources = Bindings({**maps.textures, "texel_sums": texel_sums, "row_sums": row_sums})
    fill("rsm/sample_vpls.frag.glsl", sources, {"out_light": lights})
    return lights


def vpls(frame: Frame) -> Bindings:
    """For rsm/lookup.glsl. The scene must have lights."""
    captured = voxels(frame)
    mapped_lights(frame)
    depends_on = (captured, frame.scene.geometry, light_table(frame))
    lights = frame.cache.get(vpls, depends_on, lambda: _sample_vpls(draw_maps(frame, captured)))
    taps = 32 * frame.settings.gi.rays * (4 if frame.sample.is_draft else 1)
    block = Block({"anchor": captured.view.camera.origin, "radius": 3 * captured.finest_cell, "taps": taps})
    return Bindings({"rsm": block, "vpls": lights}, {"HAS_RSM": 1})
