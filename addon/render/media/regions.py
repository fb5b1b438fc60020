"""The volumes on grids that stay in place, for their shadows and for rays. media/regions.glsl reads them."""

import itertools
from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats, Ints
from ...device import Block, Image, Texture
from ...scene.camera import Camera, placed
from ...scene.geometry import Flags, Geometry
from ...scene.lights import Shape
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame, once_per_frame
from ..core.tables import rows
from .medium import PARTS, Media, MediaPart, scene_media, voxelize_media
from .slices import Slices

MAX_REGIONS = 6  # as in volumes/along_ray.glsl
# The side of a cube with as many cells as a grid: where all volumes are even boxes, and otherwise the least and most.
PLAIN_SIDE, MIN_SIDE, MAX_SIDE = 32, 48, 128
MAX_CELLS_ALONG = 320  # so that the stack of grids fits a texture of 2048
PLAIN_STEPS, SHAPED_STEPS = 4, 32
UNIT_CUBE = np.array(list(itertools.product((0, 1), repeat=3)))


@dataclass(frozen=True)
class Region:
    """A box whose first axis is its longest, and whose third is its shortest."""

    axes: Floats
    low: Floats  # along `axes`
    size: Floats
    instances: Ints  # none in the region of the world's fog
    is_plain: bool  # it changes little from cell to cell

    @classmethod
    def around(cls, points: Floats, axes: Floats, instances: Ints, is_plain: bool) -> "Region":
        axes = axes[:, np.argsort(-np.ptp(points @ axes, axis=0), kind="stable")]
        axes[:, 0] *= np.sign(np.linalg.det(axes))
        low, size = (points @ axes).min(axis=0), np.ptp(points @ axes, axis=0)
        return cls(axes, low, np.maximum(size, 1e-4 * max(float(size[0]), 1e-3)), instances, is_plain)

    @property
    def top(self) -> Camera:
        """It looks down the third axis."""
        centre = self.axes @ (self.low + self.size * (0.5, 0.5, 1))
        return Camera(placed(self.axes, centre), np.diag([*(2 / self.size[:2]), -1, 1]))

    def rows(self, geometry: Geometry) -> Floats:
        """Its axes and its corner; with them, whether diffuse and glossy rays see it, and the steps through it."""
        rays = (Flags.SEEN_BY_DIFFUSE, Flags.SEEN_BY_GLOSSY)
        seen = [not len(self.instances) or geometry.having(each)[self.instances].any() for each in rays]
        axes, corner = (self.axes / self.size * (1, 1, -1)).T, self.axes @ (self.low + self.size * (0, 0, 1))
        return np.column_stack([[*axes, corner], [*seen, 0, PLAIN_STEPS if self.is_plain else SHAPED_STEPS]])


@dataclass(frozen=True, eq=False)
class MediaGrids:
    cells: tuple[int, int, int]  # of each grid
    count: int
    attenuation: Bindings  # for media/attenuation.glsl
    medium: dict[str, Texture]  # as array textures, without the extinction


def attenuation(frame: Frame) -> Bindings:
    """For media/attenuation.glsl; nothing if there are no volumes."""
    return grids.attenuation if (grids := media_grids(frame)) else Bindings()


@once_per_frame
def media_grids(frame: Frame) -> MediaGrids | None:
    """Of the volumes that cast shadows."""
    if (media := scene_media(frame)) is None:
        return None
    geometry, extent = media.scene.geometry, ()
    instances = np.flatnonzero(media.instances & geometry.having(Flags.CASTS_SHADOW))
    if media.fills_the_world:  # fog without end dims light only within the scene's own box, or no sun would get through
        lamps = [light.position for light in frame.scene.lights if light.shape != Shape.SUN]
        points = np.concatenate([geometry.bounds, np.array(lamps).reshape(-1, 3)])
        extent = (*points.min(axis=0).tolist(), *points.max(axis=0).tolist())
    side = np.clip(frame.longer_side // 32 * 16, MIN_SIDE, MAX_SIDE) * min(frame.settings.volumes.resolution, 2)
    # The hashes cover the volumes' meshes, places and materials; nothing else of the geometry is drawn.
    key = (media.scene.hashes[instances].tobytes(), media.world if extent else None, media.height_fog)
    return _build(frame, Keyed(key, (media, instances)), extent, float(side))


def _groups(centres: Floats, halves: Floats, count: int) -> list[Ints]:
    """Cuts the widest group in two, until there are enough. Boxes that overlap by much stay together."""
    groups: list[Ints] = [np.arange(len(centres))] if len(centres) else []
    shapes = np.hstack([centres - halves, centres + halves])
    while 0 < len(groups) < count:
        spreads = np.array(
            [np.ptp(shapes[each], axis=0) / max(float(halves[each].max(axis=1).min()), 1e-9) for each in groups]
        )
        index, column = np.unravel_index(spreads.argmax(), spreads.shape)
        if spreads[index, column] < 0.5:
            break
        members = groups.pop(index)
        values = shapes[members, column]
        is_low = values <= (values.min() + values.max()) / 2
        groups += [members[is_low], members[~is_low]]
    return groups


def _region_of(geometry: Geometry, instances: Ints) -> Region:
    models = geometry.models
    of_model = np.searchsorted(models.arrangement.starts, instances, side="right") - 1
    bounds, matrices = models.bounds[of_model], geometry.world_from_object[instances].astype(np.float64)
    corners = bounds[:, None, 0] + UNIT_CUBE * (bounds[:, 1] - bounds[:, 0])[:, None]
    points = corners @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3]
    mesh = models[int(of_model[0])].mesh
    is_box = len(instances) == 1 and bool((mesh.positions[:, None] == mesh.bounds).any(axis=1).all())
    is_even = not geometry.with_feature(Feature.TEXTURED_VOLUME)[instances].any()
    axes = np.linalg.qr(matrices[0, :3, :3])[0] if len(instances) == 1 else np.eye(3)
    return Region.around(points.reshape(-1, 3), axes, instances, is_box and is_even)


def _regions(media: Media, instances: Ints, extent: tuple[float, ...]) -> list[Region]:
    geometry = media.scene.geometry
    centres, halves = (each[instances] for each in geometry.boxes)
    regions = [_region_of(geometry, instances[each]) for each in _groups(centres, halves, MAX_REGIONS - bool(extent))]
    if extent or not regions:
        is_plain = Feature.TEXTURED_VOLUME not in media.world.features
        regions.append(Region.around(np.reshape(extent or (0.0,) * 6, (2, 3)), np.eye(3), instances[:0], is_plain))
    return regions


def _cells(regions: list[Region], side: float) -> tuple[int, int, int]:
    """Near to cubes in the regions that need the detail."""
    shaped = [each.size for each in regions if not each.is_plain]
    if not shaped:
        return (PLAIN_SIDE,) * 3
    proportions = np.log(shaped).mean(axis=0)
    proportions = np.maximum(proportions - proportions[0], -np.log(16))
    cells = np.exp(proportions - proportions.mean()) * side / len(regions) ** (1 / 6)
    x, y, z = np.clip(2 * np.round(cells / 2), 8, MAX_CELLS_ALONG).astype(int).tolist()
    return x, y, z


@cached
def _build(context: Context, volumes: Keyed[tuple[Media, Ints]], extent: tuple[float, ...], side: float) -> MediaGrids:
    media, instances = volumes.value
    regions = _regions(media, instances, extent)
    width, height, depth = cells = _cells(regions, side)
    medium = {part: Texture((width, height), layers=depth * len(regions)) for part in PARTS}
    extinction = Texture((width, height, depth * len(regions)))

    def fill() -> None:
        for texture in medium.values():
            texture.clear()
        for index, region in enumerate(regions):
            chosen = np.zeros(len(media.scene.geometry), dtype=bool)
            chosen[region.instances] = True
            slices = Slices(region.top, (width, height), depth, 0, float(region.size[2]))
            voxelize_media(context, media, slices, MediaPart(chosen, not chosen.any()), medium, index * depth)
        inputs: device.Inputs = {"layers": medium.pop("extinction"), "out_grid": Image(extinction)}
        device.compute("media/stack.comp.glsl", inputs, (width, height, depth * len(regions)))

    context.graph.run_now("fog attenuation", fill)
    table = rows(np.concatenate([each.rows(media.scene.geometry) for each in regions]), 4 * MAX_REGIONS)
    inputs: device.Inputs = {
        "attenuation": Block({"regions": table, "count": len(regions)}),
        "attenuation_grid": extinction,
    }
    return MediaGrids(cells, len(regions), Bindings(inputs, {"ATTENUATION": 1}), medium)
