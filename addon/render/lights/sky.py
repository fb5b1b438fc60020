"""The world: as the background, as spherical harmonics, as prefiltered reflections, and its sun as a light."""

import math
from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Rows, Texture
from ...scene.camera import Camera, axes_around, perspective
from ...scene.lights import Light, Shape
from ...scene.materials import Material
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame
from ..core.view import RayType, View
from ..geometry.ggx_albedo import albedo_table
from ..geometry.node_trees import draw_tree
from . import harmonics, latlong

CAPTURE_HEIGHT = 512
LEVEL_HEIGHTS = [512, 256, 96, 48, 32, 24, 16, 16, 16]  # for roughness 0, 1/8 ... 1
LEVEL_TAPS = [1, 24, 96, 192, 256, 256, 256, 256, 256]
FACET_TAPS = 6


@dataclass(frozen=True, eq=False)
class Sky:
    bindings: Bindings  # for sky/light.glsl
    sun: Light | None
    mean: Floats  # radiance, without the sun
    coarse: Floats | None  # a small latitude-longitude map of it, unless it is even


def sky(frame: Frame) -> Sky:
    return _sky(frame, frame.scene.world, frame.settings.lights.world_sun)


@once_per_frame
def background(frame: Frame) -> Texture:
    color = frame.texture()
    world = frame.scene.world
    frame.graph.add(
        "background",
        [],
        [color],
        lambda: draw_tree(frame, world, "World", "sky/background.frag.glsl", frame.view, {"color": color}),
    )
    return color


def _capture(context: Context, world: Material, height: int) -> Floats:
    device.counters["sky captures"] += 1
    color = Texture((2 * height, height), "RGBA32F")
    view = View(Camera(np.eye(4), perspective(1, 0.1, 10)), (2 * height, height), RayType.DIFFUSE)
    draw_tree(context, world, "World", "sky/capture.frag.glsl", view, {"color": color}, {"samples_across": 2})
    return np.clip(np.nan_to_num(color.read()[..., :3]), 0, 1e9)


@cached
def _sky(context: Context, world: Material, takes_sun: bool) -> Sky:
    return context.graph.run_now("sky", lambda: _build(context, world, takes_sun))


def _build(context: Context, world: Material, takes_sun: bool) -> Sky:
    radiance = _capture(context, world, 32)
    is_plain = not world.textures and bool((radiance == radiance[0, 0]).all())
    if not is_plain:
        radiance = _capture(context, world, CAPTURE_HEIGHT)
    sun = latlong.take_sun(radiance) if takes_sun else None
    mips = [radiance]
    while len(mips[-1]) > 4:
        mips.append(latlong.halved(mips[-1]))
    coarse = next(each for each in mips if len(each) <= 64)
    coefficients = harmonics.project(coarse, *latlong.texels(len(coarse))) * harmonics.LAMBERT[:, None]
    if is_plain:
        coefficients[1:] = 0
    mean = coefficients[0] * harmonics.basis(np.array([0.0, 0.0, 1.0]))[0]
    levels, size = latlong.layout(LEVEL_HEIGHTS)
    block = Block(
        {
            "irradiance": Rows(np.pad(coefficients, ((0, 0), (0, 1)))),
            "levels": Rows(levels),
            "level_count": len(levels),
            "mean": mean,
            "taps": FACET_TAPS,
        }
    )
    inputs: dict[str, Texture | Block] = {"sky": block, "albedo_table": albedo_table(context)}
    if not is_plain:
        inputs["sky_atlas"] = _prefilter(mips, levels, size)
    return Sky(
        Bindings(inputs, {"PLAIN_SKY": is_plain}, ("sky/light.glsl",)),
        _as_light(sun) if sun else None,
        mean,
        None if is_plain else next(it for it in mips if len(it) <= 128),
    )


def _prefilter(mips: list[Floats], levels: Floats, size: tuple[int, int]) -> Texture:
    places, image = latlong.atlas(mips)
    source, atlas = Texture.from_array(image), Texture(size)
    atlas.clear()
    for index, (level, taps) in enumerate(zip(levels, LEVEL_TAPS, strict=True)):
        params = {"level": level, "roughness": index / (len(levels) - 1), "taps": taps}
        block = Block(params | {"mips": Rows(places), "mip_count": len(places)})
        x, y, width, height = level.astype(int).tolist()
        region = (x - 1, y - 1, width + 2, height + 2)
        device.fullscreen("sky/prefilter.frag.glsl", {"mips": source, "params": block}, {"color": atlas}, region=region)
    return atlas


def _as_light(sun: latlong.Sun) -> Light:
    tangent = math.tan(sun.angular_radius)
    return Light("World", Shape.SUN, np.zeros(3), axes_around(sun.direction), sun.irradiance, (tangent, tangent))
