"""Shadow maps: one atlas for all lights, in which a tile is drawn again only when something in it changed."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Texture
from ...scene.camera import Camera
from ...scene.clusters import Clusters
from ...scene.lights import Light, Shape
from ...settings.declaration import option_number
from ...settings.lighting import Shadows
from ..bvh.baked import baked_materials
from ..bvh.tables import bvh_tables, is_tracing
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, checked_on_replay
from ..core.view import RayType, View
from ..geometry.draw_lists import DrawList
from ..geometry.gpu_scene import GpuScene, gpu_scene
from ..geometry.meshes import MeshPass, draw_scene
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


class _Atlas:
    def __init__(self, size: tuple[int, int]) -> None:
        self.texture = Texture(size, "DEPTH_COMPONENT32F")
        self.contents: dict[tuple[int, int, int, int], object] = {}  # by region


def traced_shadows(frame: Frame) -> Bindings:
    """Added to shadows(), it makes light_visibility() trace rays, if the settings ask for that."""
    if frame.settings.rays.shadows and is_tracing(frame) and shadow_plan(frame):
        return bvh_tables(frame) | baked_materials(frame).bindings | Bindings(defines={"TRACED_SHADOWS": 1})
    return Bindings()


@checked_on_replay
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
    atlas = _atlas(frame, plan.atlas_size if plan else (1, 1))
    if plan:
        _add_update(frame, atlas, plan, gpu_scene(frame), _are_solid(frame))
    inputs: device.Inputs = {
        "shadows": block,
        "shadow_atlas": atlas.texture,
        "shadow_table": plan.table if plan else atlas.texture,
    }
    return Bindings(inputs, defines, ("shadows/visibility.glsl",))


@cached
def _atlas(context: Context, size: tuple[int, int]) -> _Atlas:
    return _Atlas(size)


@cached
def _add_update(context: Context, atlas: _Atlas, plan: ShadowPlan, scene: GpuScene, are_solid: bool) -> None:
    context.graph.add("shadow maps", [], [atlas.texture], partial(_update, context, atlas, plan, scene, are_solid))


def lasting_shadows(frame: Frame, is_whole_scene: bool) -> object:
    """All that the shadows in bounced light depend on, besides the lights.

    Under the define WHOLE_SCENE_SHADOWS, the camera is not in it.
    """
    plan = shadow_plan(frame)
    maps = [each.place.size for each in plan.maps] if plan and is_whole_scene else plan
    return plan and (frame.scene.gi_geometry, maps, _are_solid(frame))


@checked_on_replay
def shadow_plan(frame: Frame) -> ShadowPlan | None:
    """None if nothing casts a shadow."""
    table, geometry, settings = light_table(frame), frame.scene.geometry, frame.settings.shadows
    if not (settings.enabled and len(geometry) and any(light.casts_shadow for light in table.lights)):
        return None
    has_sun = any(light.shape == Shape.SUN and light.casts_shadow for light in table.lights)
    cascades = _cascades(frame, frame.camera, geometry.clusters) if has_sun else ()
    clearances, sphere = _clearances(frame, table, geometry.clusters), projections.scene_sphere(geometry.clusters)
    return _plan(frame, table, clearances, sphere, cascades, round(frame.longer_side), settings.resolution)


@cached
def _clearances(context: Context, table: LightTable, clusters: Clusters) -> list[float]:
    return [
        projections.clearance(it, clusters) if it.casts_shadow and it.shape != Shape.SUN else 0.0 for it in table.lights
    ]


@cached
def _cascades(context: Context, camera: Camera, clusters: Clusters) -> tuple[Sphere, ...]:
    """A border must not change them, or regions rendered apart would not join."""
    return projections.cascade_spheres(camera.uncropped(), clusters)


@cached
def _plan(
    context: Context,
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
    if names := ", ".join(f'"{lights[index].name}"' for index in ranked[MAX_SHADOWED:]):
        context.problems.warnings[f"Only the brightest {MAX_SHADOWED} lights cast shadows. These do not: {names}"] = (
            None
        )
    return ShadowPlan(maps, size, Texture.from_array(rows))


def _fill_row(row: Floats, views: ShadowViews, place: AtlasRegion) -> None:
    row[0] = place.x, place.y, place.size, views.kind + 4 * views.count
    row[1] = *views.origin, views.tangent
    row[2] = *views.axes[:, 0], views.near
    row[3] = *views.axes[:, 2], views.far
    for index, (centre, half_width) in enumerate(views.cascades(place.size)):
        row[4 + index] = *centre, half_width, 0


def _update(context: Context, atlas: _Atlas, plan: ShadowPlan, scene: GpuScene, are_solid: bool) -> None:
    contents: dict[tuple[int, int, int, int], object] = {}
    stale = []
    for each in plan.maps:
        casters = scene.casters(each.light.blocker_set)
        for tile, camera in enumerate(each.cameras):
            is_behind = each.light.is_area and each.views.kind == Projection.CUBE and tile == 1
            in_view, region = casters.selection.in_view(camera), each.place.region(tile)
            content_hash = 0 if is_behind else casters.content_hash(in_view)
            seen = (camera.world_from_view.tobytes(), camera.clip_from_view.tobytes(), content_hash, are_solid)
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
            _draw_tile(context, scene, atlas.texture, region, camera, chosen, are_solid)
    atlas.contents = contents


def _are_solid(frame: Frame) -> bool:
    """Whether partial alpha casts all or nothing: the crisp edge of a toon shadow would turn a dither into speckle."""
    return frame.settings.toon.enabled


def _draw_tile(
    context: Context,
    scene: GpuScene,
    atlas: Texture,
    region: tuple[int, int, int, int],
    camera: Camera,
    chosen: DrawList,
    are_solid: bool,
) -> None:
    device.counters["shadow tiles"] += 1
    bindings = Bindings(defines={"SOLID_CASTERS": are_solid})
    casters = MeshPass("shadows/caster.frag.glsl", {}, lambda _: bindings, lambda material: material.casts_plain_shadow)
    with device.target({}, atlas, region=region):
        draw_scene(context, scene, View(camera, region[2:], RayType.SHADOW), chosen, casters)
