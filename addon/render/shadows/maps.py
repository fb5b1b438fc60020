"""Shadow maps: one atlas for all lights, in which a tile is drawn again only when something in it changed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import device
from ...arrays import Floats, Mask
from ...device import Block, Texture
from ...scene.camera import Camera
from ...scene.geometry import Geometry
from ...scene.lights import Light, Shape
from ...settings.declaration import option_number
from ...settings.lighting import Shadows
from ..bvh.tables import bvh_tables, is_tracing
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..core.view import RayType, View
from ..geometry.draw_lists import DrawList
from ..geometry.gpu_scene import gpu_scene
from ..geometry.meshes import MeshPass, draw_meshes
from ..lights.table import LightTable, importance, light_table
from . import projections
from .atlas import AtlasRegion, pack_atlas
from .projections import MAX_CASCADES, Projection, ShadowViews, Sphere

MAX_SHADOWED = 128
SHADOW_RAYS = 2
# By whether the image has only one sample.
SEARCH_TAPS = {True: 12, False: 9}
FILTER_TAPS = {True: 20, False: 6}


@dataclass(frozen=True)
class ShadowMap:
    index: int  # in the light table
    light: Light
    views: ShadowViews
    place: AtlasRegion

    @cached_property
    def cameras(self) -> list[Camera]:
        return self.views.cameras(self.place.size)


@dataclass(frozen=True, eq=False)
class ShadowPlan:
    maps: list[ShadowMap]
    atlas_size: tuple[int, int]
    table: Texture
    unshadowed: list[str]


class _Atlas:
    def __init__(self, size: tuple[int, int]) -> None:
        self.texture = Texture(size, "DEPTH_COMPONENT32F")
        self.drawn_for: object = None
        self.contents: dict[tuple[int, int, int, int], object] = {}  # by region


def traced_shadows(frame: Frame) -> Bindings:
    """Added to shadows(), it makes light_visibility() trace rays, if the settings ask for that."""
    if frame.settings.rays.shadows and is_tracing(frame) and shadow_plan(frame):
        return bvh_tables(frame) | Bindings(defines={"TRACED_SHADOWS": 1})
    return Bindings()


@once_per_frame
def shadows(frame: Frame) -> Bindings:
    """For shadows/visibility.glsl."""
    settings = frame.settings.shadows
    plan = shadow_plan(frame)
    kinds = {each.views.kind for each in plan.maps} if plan else set()
    low, high = frame.scene.geometry.bounds.tolist()
    block = Block.shared(
        {
            "scene_low": tuple(low),
            "scene_high": tuple(high),
            "softness": float(settings.softness),
            "rays": SHADOW_RAYS,
            "search_taps": SEARCH_TAPS[frame.sample.is_draft],
            "filter_taps": FILTER_TAPS[frame.sample.is_draft],
        }
    )
    defines = {
        "SUN_SHADOWS": Projection.CASCADES in kinds,
        "LOCAL_SHADOWS": bool(kinds - {Projection.CASCADES}),
        "SHADOW_FILTER": option_number(Shadows, "filter", settings.filter),
    }
    size = plan.atlas_size if plan else (1, 1)
    atlas = frame.cache.get(_Atlas, size, lambda: _Atlas(size))
    if plan and atlas.drawn_for != _shadowing(frame):
        frame.graph.add("shadow maps", [], [atlas.texture], lambda: _update(frame, atlas, plan))
    inputs: device.Inputs = {
        "shadows": block,
        "shadow_atlas": atlas.texture,
        "shadow_table": plan.table if plan else atlas.texture,
    }
    return Bindings(inputs, defines, ("shadows/visibility.glsl",))


def _shadowing(frame: Frame) -> object:
    """All that the atlas depends on."""
    return shadow_plan(frame), frame.scene.geometry, _are_solid(frame)


def lasting_shadows(frame: Frame, is_whole_scene: bool) -> object:
    """All that the shadows in bounced light depend on, besides the lights.

    Under the define WHOLE_SCENE_SHADOWS, the camera is not in it.
    """
    plan = shadow_plan(frame)
    maps = [each.place.size for each in plan.maps] if plan and is_whole_scene else plan
    return plan and (frame.scene.gi_geometry, maps, _are_solid(frame))


@once_per_frame
def shadow_plan(frame: Frame) -> ShadowPlan | None:
    """None if nothing casts a shadow."""
    table, geometry, settings = light_table(frame), frame.scene.geometry, frame.settings.shadows
    if not (settings.enabled and len(geometry) and any(light.casts_shadow for light in table.lights)):
        return None
    has_sun = any(light.shape == Shape.SUN and light.casts_shadow for light in table.lights)
    image_size = round(frame.longer_side)
    cascades = _cascades(frame) if has_sun else ()
    clearances = frame.cache.get(
        projections.clearance, (table, geometry.clusters), lambda: _clearances(table, geometry)
    )
    depends_on = (table, clearances, projections.scene_sphere(geometry), cascades, image_size, settings.resolution)
    plan = frame.cache.get(ShadowPlan, depends_on, lambda: _plan(*depends_on))
    if plan.unshadowed:
        names = ", ".join(f'"{name}"' for name in plan.unshadowed)
        frame.problems.warnings[f"Only the brightest {MAX_SHADOWED} lights cast shadows. These do not: {names}"] = None
    return plan


def _clearances(table: LightTable, geometry: Geometry) -> list[float]:
    return [
        projections.clearance(it, geometry) if it.casts_shadow and it.shape != Shape.SUN else 0.0 for it in table.lights
    ]


def _cascades(frame: Frame) -> tuple[Sphere, ...]:
    """A border must not change them, or regions rendered apart would not join."""
    camera, geometry = frame.camera, frame.scene.geometry
    return frame.cache.get(
        _cascades, (camera, geometry.clusters), lambda: projections.cascade_spheres(camera.uncropped(), geometry)
    )


def _plan(
    table: LightTable,
    clearances: list[float],
    sphere: Sphere,
    cascades: tuple[Sphere, ...],
    image_size: int,
    resolution: float,
) -> ShadowPlan:
    lights = table.lights
    casting = [index for index, light in enumerate(lights) if light.casts_shadow]
    ranked = sorted(casting, key=lambda index: importance(lights[index]), reverse=True)
    chosen = sorted(ranked[:MAX_SHADOWED])
    views = [
        projections.sun_views(lights[index], cascades)
        if lights[index].shape == Shape.SUN
        else projections.lamp_views(lights[index], table.ranges[index], sphere, clearances[index])
        for index in chosen
    ]
    places, size = pack_atlas(views, image_size, resolution, device.limits().texture_size)
    maps = [ShadowMap(index, lights[index], *rest) for index, *rest in zip(chosen, views, places, strict=True)]  # type: ignore[arg-type]
    rows = np.zeros((len(lights), 4 + MAX_CASCADES, 4), dtype=np.float32)
    for each in maps:
        _fill_row(rows[each.index], each.views, each.place)
    return ShadowPlan(maps, size, Texture.from_array(rows), [lights[index].name for index in ranked[MAX_SHADOWED:]])


def _fill_row(row: Floats, views: ShadowViews, place: AtlasRegion) -> None:
    row[0] = place.x, place.y, place.size, views.kind + 4 * views.count
    row[1] = *views.origin, views.tangent
    row[2] = *views.axes[:, 0], views.near
    row[3] = *views.axes[:, 2], views.far
    for index, (centre, half_width) in enumerate(views.cascades(place.size)):
        row[4 + index] = *centre, half_width, 0


def casters_of(frame: Frame, light: Light) -> Mask:
    return gpu_scene(frame).casters(light.blocker_set).selection.members


def _update(frame: Frame, atlas: _Atlas, plan: ShadowPlan) -> None:
    contents: dict[tuple[int, int, int, int], object] = {}
    stale = []
    for each in plan.maps:
        casters = gpu_scene(frame).casters(each.light.blocker_set)
        for tile, camera in enumerate(each.cameras):
            is_behind = each.light.is_area and each.views.kind == Projection.CUBE and tile == 1
            in_view, region = casters.selection.in_view(camera), each.place.region(tile)
            content_hash = 0 if is_behind else casters.content_hash(in_view)
            seen = (camera.world_from_view.tobytes(), camera.clip_from_view.tobytes(), content_hash, _are_solid(frame))
            contents[region] = seen if content_hash else "empty"
            if atlas.contents.get(region) != contents[region]:
                viewer = region if each.views.kind == Projection.CASCADES else None
                chosen = casters.selection.draw_list(in_view, camera, viewer) if content_hash else None
                stale.append((region, camera, chosen))
    is_all_stale = len(stale) == len(contents)
    if is_all_stale:
        atlas.texture.clear(1.0)
    for region, camera, chosen in stale:
        if not is_all_stale:
            device.clear_depth(atlas.texture, region)
        if chosen:
            _draw_tile(frame, atlas.texture, region, camera, chosen)
    atlas.drawn_for, atlas.contents = _shadowing(frame), contents


def _are_solid(frame: Frame) -> bool:
    """Whether partial alpha casts all or nothing: the crisp edge of a toon shadow would turn a dither into speckle."""
    return frame.settings.toon.enabled


def _draw_tile(
    frame: Frame, atlas: Texture, region: tuple[int, int, int, int], camera: Camera, chosen: DrawList
) -> None:
    device.counters["shadow tiles"] += 1
    bindings = Bindings(defines={"SOLID_CASTERS": _are_solid(frame)})
    casters = MeshPass("shadows/caster.frag.glsl", {}, lambda _: bindings, lambda material: material.casts_plain_shadow)
    with device.target({}, atlas, region=region):
        draw_meshes(frame, View(camera, region[2:], RayType.SHADOW), chosen, casters)
