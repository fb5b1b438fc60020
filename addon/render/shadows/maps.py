"""Shadow maps: one atlas for all lights, in which a tile is drawn again only when something in it changed."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ... import device
from ...arrays import Floats, Mask
from ...device import Block, Texture
from ...scene.camera import Camera
from ...scene.clusters import Clusters
from ...scene.lights import Light, Shape
from ...scene.materials import Feature
from ...settings.declaration import option_number
from ...settings.lighting import Shadows
from ..bvh.baked import baked_materials
from ..bvh.tables import bvh_tables, is_tracing
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, checked_on_replay
from ..core.view import RayType, View
from ..geometry.draw_lists import InstanceSet
from ..geometry.gpu_scene import GpuScene, gpu_scene
from ..lights.table import LightTable, importance, light_table
from . import projections
from .atlas import AtlasRegion, pack_atlas
from .casters import MergedCasters, draw_casters, merged_casters
from .projections import MAX_CASCADES, Cascade, Projection, ShadowViews, Sphere
from .tints import clear_tints, draw_tints, tint_atlas

MAX_SHADOWED = 128
SHADOW_RAYS = 2
TINT_TAPS = 4
TINTING = Feature.TINTING | Feature.REFRACTION
# For the blocker search and the filter. With many lamps, their noise evens out.
FINAL_TAPS, DRAFT_TAPS, CROWDED_TAPS = (9, 6), (9, 12), (5, 4)
FEW_SHADOWS = 4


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
    def __init__(self, size: tuple[int, int], has_tints: bool) -> None:
        self.texture = Texture(size, "DEPTH_COMPONENT32F")
        self.tints = tint_atlas(size) if has_tints else None
        self.contents: dict[tuple[int, int, int, int], object] = {}  # by region


def traced_shadows(frame: Frame) -> Bindings:
    """Added to shadows(), it makes light_visibility() trace rays, if the settings ask for that."""
    if frame.settings.rays.shadows and is_tracing(frame) and shadow_plan(frame):
        return bvh_tables(frame) | baked_materials(frame).bindings | Bindings(defines={"TRACED_SHADOWS": 1})
    return Bindings()


def has_noisy_shadows(frame: Frame) -> bool:
    """Whether a penumbra's few taps will not be averaged with those of other samples."""
    settings = frame.settings.shadows
    is_soft = any(light.casts_shadow and max(light.half_size) > 0 for light in light_table(frame).lights)
    return settings.enabled and settings.filter == "PCSS" and frame.sample.is_draft and is_soft


@checked_on_replay
def shadows(frame: Frame) -> Bindings:
    """For shadows/visibility.glsl."""
    settings = frame.settings.shadows
    plan = shadow_plan(frame)
    kinds = {each.views.kind for each in plan.maps} if plan else set()
    has_tints = bool(plan and frame.scene.geometry.models.features & TINTING)
    low, high = frame.scene.geometry.bounds.tolist()
    taps = DRAFT_TAPS if frame.sample.is_draft else FINAL_TAPS
    taps = CROWDED_TAPS if plan and len(plan.maps) > FEW_SHADOWS else taps
    block = Block.shared(
        {
            "scene_low": tuple(low),
            "scene_high": tuple(high),
            "softness": float(settings.softness),
            "rays": SHADOW_RAYS,
            "search_taps": taps[0],
            "tint_taps": TINT_TAPS,
            "filter_taps": taps[1],
        }
    )
    defines = {
        "SUN_SHADOWS": Projection.CASCADES in kinds,
        "LOCAL_SHADOWS": bool(kinds - {Projection.CASCADES}),
        "SHADOW_FILTER": option_number(Shadows, "filter", settings.filter),
        "TINTED_SHADOWS": has_tints,
    }
    atlas = _atlas(frame, plan.atlas_size if plan else (1, 1), has_tints)
    if plan:
        _add_update(frame, atlas, plan, gpu_scene(frame), _are_solid(frame))
    inputs: device.Inputs = {
        "shadows": block,
        "shadow_atlas": atlas.texture,
        "shadow_table": plan.table if plan else atlas.texture,
    }
    tints = {"shadow_tints": atlas.tints} if atlas.tints else {}
    return Bindings({**inputs, **tints}, defines, ("shadows/visibility.glsl",))


@cached
def _atlas(context: Context, size: tuple[int, int], has_tints: bool) -> _Atlas:
    return _Atlas(size, has_tints)


@cached
def _add_update(context: Context, atlas: _Atlas, plan: ShadowPlan, scene: GpuScene, are_solid: bool) -> None:
    context.graph.add("shadow maps", [], [atlas.texture], partial(_update, context, atlas, plan, scene, are_solid))


def lasting_shadows(frame: Frame, is_whole_scene: bool) -> object:
    """All that the shadows in bounced light depend on, besides the lights.

    If it `is_whole_scene`, only the last cascade is used, and the camera is not in it.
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
    spheres = _cascade_spheres(frame, frame.camera, geometry.clusters) if has_sun else ()
    cascades = _cascades(frame, table, spheres, geometry.clusters)
    clearances, sphere = _clearances(frame, table, geometry.clusters), projections.scene_sphere(geometry.clusters)
    return _plan(frame, table, clearances, sphere, cascades, round(frame.longer_side), settings.resolution)


@cached
def _clearances(context: Context, table: LightTable, clusters: Clusters) -> list[float]:
    return [
        projections.clearance(it, clusters) if it.casts_shadow and it.shape != Shape.SUN else 0.0 for it in table.lights
    ]


@cached
def _cascade_spheres(context: Context, camera: Camera, clusters: Clusters) -> tuple[Sphere, ...]:
    """A border must not change them, or regions rendered apart would not join."""
    return projections.cascade_spheres(camera.uncropped(), clusters)


@cached
def _cascades(
    context: Context, table: LightTable, spheres: tuple[Sphere, ...], clusters: Clusters
) -> dict[int, tuple[Cascade, ...]]:
    """For each sun, by its index."""
    suns = {index: it for index, it in enumerate(table.lights) if it.shape == Shape.SUN and it.casts_shadow}
    return {index: projections.fit_cascades(sun, spheres, clusters) for index, sun in suns.items()}


@cached
def _plan(
    context: Context,
    table: LightTable,
    clearances: list[float],
    sphere: Sphere,
    cascades: dict[int, tuple[Cascade, ...]],
    image_size: int,
    resolution: float,
) -> ShadowPlan:
    lights = table.lights
    casting = [index for index, light in enumerate(lights) if light.casts_shadow]
    ranked = sorted(casting, key=lambda index: importance(lights[index]), reverse=True)
    chosen = sorted(ranked[:MAX_SHADOWED])
    views = [
        projections.sun_views(lights[index], cascades[index])
        if lights[index].shape == Shape.SUN
        else projections.lamp_views(lights[index], table.ranges[index], sphere, clearances[index])
        for index in chosen
    ]
    places, size = pack_atlas(views, image_size, resolution, device.limits().texture_size)
    maps = [ShadowMap(index, lights[index], *rest) for index, *rest in zip(chosen, views, places, strict=True)]  # type: ignore[arg-type]
    rows = np.zeros((len(lights), 4 + 2 * MAX_CASCADES, 4), dtype=np.float32)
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
    for index, (centre, half_width, near, far) in enumerate(views.boxes(place.size)):
        row[4 + 2 * index] = *centre, half_width, 0
        row[5 + 2 * index] = near, far, 0, 0


@dataclass(frozen=True)
class _Drawn:
    """What one light's maps show, by the way that it is drawn."""

    merged: MergedCasters
    others: InstanceSet
    tinting: InstanceSet


@cached
def _drawn(context: Context, scene: GpuScene, *, blocker_set: int) -> _Drawn:
    geometry, casters = scene.geometry, scene.casters(blocker_set).selection
    merged = merged_casters(context, scene, blocker_set)
    tinting = geometry.with_feature(Feature.TINTING) | geometry.with_feature(Feature.REFRACTION)
    return _Drawn(merged, casters.narrowed(~merged.are_merged), casters.narrowed(tinting))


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
                stale.append((each, region, camera, in_view if content_hash else None))
    is_all_stale = len(stale) == len(contents)
    if is_all_stale:
        atlas.texture.clear(1.0)
        if atlas.tints:
            atlas.tints.clear()
    for each, region, camera, shown in stale:
        if not is_all_stale:
            device.clear_depth(atlas.texture, region)
            if atlas.tints:
                clear_tints(atlas.tints, region)
        if shown is not None:
            _draw_tile(context, scene, atlas, each, region, camera, shown, are_solid)
    atlas.contents = contents


def _are_solid(frame: Frame) -> bool:
    """Whether partial alpha casts all or nothing: the crisp edge of a toon shadow would turn a dither into speckle."""
    return frame.settings.toon.enabled


def _draw_tile(
    context: Context,
    scene: GpuScene,
    atlas: _Atlas,
    shadow_map: ShadowMap,
    region: tuple[int, int, int, int],
    camera: Camera,
    in_view: Mask,
    are_solid: bool,
) -> None:
    device.counters["shadow tiles"] += 1
    drawn, view = (
        _drawn(context, scene, blocker_set=shadow_map.light.blocker_set),
        View(camera, region[2:], RayType.SHADOW),
    )
    viewer = region if shadow_map.views.kind == Projection.CASCADES else None
    with device.target({}, atlas.texture, region=region):
        drawn.merged.draw(scene, view, in_view)
        if drawn.others.has_any(in_view):
            draw_casters(context, scene, view, drawn.others.draw_list(in_view, camera, viewer), are_solid)
    if atlas.tints and drawn.tinting.has_any(in_view):
        chosen = drawn.tinting.draw_list(in_view, camera, viewer)
        draw_tints(context, scene, atlas.tints, atlas.texture, region, camera, chosen)
