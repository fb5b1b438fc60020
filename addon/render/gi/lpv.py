"""Light propagation volumes: the lamps' bounce, spread through cascades of cells around the camera."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Batch, Block, Outputs, Source, Texture
from ...scene.camera import Camera
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..core.tables import fill, rows, with_params
from .clipmap import LATTICE_SHIFT
from .rsm import ReflectiveShadowMaps, RsmScene, add_maps, rsm_scene
from .voxels import Voxels

MAX_CASCADES = 5
VOXELS_IN_CELL = 4
MIN_CELLS = 14  # along any axis: with fewer, a cascade would be all border
STEPS_PER_CELL = 2.5  # of the longest axis
CHANNELS = ("red", "green", "blue")
SPLAT = Source(
    "lpv/splat.frag.glsl",
    "lpv/splat.vert.glsl",
    attributes=(("FLOAT", "entry"),),
    varyings=(("FLAT VEC4", "value"), ("FLAT VEC4", "lobe")),
)


@dataclass(frozen=True)
class Cascades:
    """The finest first. The last holds the whole scene."""

    size: tuple[int, ...]
    cells: Floats
    lows: Floats  # on a lattice that is fixed in the world
    centres: Floats  # where they would be if they did not move by whole cells


def lay_cascades(captured: Voxels, eye: Floats) -> Cascades:
    whole = captured.levels[-1]
    largest, smallest = VOXELS_IN_CELL * whole.cell, VOXELS_IN_CELL * captured.finest_cell / 2
    cells = np.geomspace(smallest, largest, min(round(math.log2(largest / smallest)) + 1, MAX_CASCADES))
    size = np.maximum(np.ceil(np.array(whole.size) / VOXELS_IN_CELL) + 2, MIN_CELLS)
    middle = (whole.low + whole.high) / 2
    # As near to the camera as a cascade can be without wasting cells outside of the scene.
    play = np.maximum((whole.high - whole.low) / 2 - (size / 2 - 4) * cells[:, None], 0)
    play[-1] = 0
    centres = np.clip(eye, middle - play, middle + play)
    lows = (np.round(centres / cells[:, None] - size / 2 - LATTICE_SHIFT) + LATTICE_SHIFT) * cells[:, None]
    return Cascades(tuple(size.astype(int).tolist()), cells, lows, centres)


def lpv_light(frame: Frame) -> Bindings:
    """For lpv/lookup.glsl. The scene must have lights."""
    return _propagated(frame, rsm_scene(frame), frame.camera, frame.settings.gi.bounces > 1)


@cached
def _propagated(context: Context, subject: RsmScene, camera: Camera, reflects: bool) -> Bindings:
    graph, captured = context.graph, subject.voxels
    cascades, anchor = lay_cascades(captured, camera.origin), captured.view.camera.origin
    count, (width, height, depth) = len(cascades.cells), cascades.size
    block = Block(
        {
            "anchor": anchor,
            "lows": rows(np.column_stack([cascades.lows - anchor, cascades.cells]), MAX_CASCADES),
            "centres": rows(np.pad(cascades.centres - anchor, ((0, 0), (0, 1))), MAX_CASCADES),
            "size": cascades.size,
            "count": count,
        }
    )
    grid, size = Bindings({"lpv": block}), (width, height * depth * count)
    # A border must not change the light, or regions rendered apart would not join.
    maps = add_maps(context, subject, camera.uncropped())
    sources = {name: graph.texture(size, "RGBA32F") for name in CHANNELS}
    links = graph.texture((3 * size[0], size[1]))
    points = _points(context, math.prod(maps.textures["rsm_flux"].size), captured.patches)
    inject = partial(_inject, grid, count, points, maps, captured, reflects, sources, links)
    graph.add("LPV injection", maps.textures.values(), [*sources.values(), links], inject)

    result, spare = ({name: make(size) for name in CHANNELS} for make in (Texture, graph.texture))

    def propagate() -> None:
        light, fixed = sources, grid | Bindings({"links": links, **_named("source", sources)})
        for steps_left in reversed(range(round(STEPS_PER_CELL * max(cascades.size)))):
            earlier, light = light, spare if steps_left % 2 else result
            fill("lpv/propagate.frag.glsl", fixed | Bindings(_named("lpv", earlier)), _named("out", light))

    graph.add("LPV propagation", [*sources.values(), links], [*result.values(), *spare.values()], propagate)
    return grid | Bindings(_named("lpv", result), {"HAS_LPV": 1})


@cached
def _points(context: Context, *counts: int) -> tuple[Batch | None, ...]:
    return tuple(device.numbered_points(count) if count else None for count in counts)


def _named(prefix: str, channels: dict[str, Texture]) -> dict[str, Texture]:
    return {f"{prefix}_{name}": texture for name, texture in channels.items()}


def _inject(
    grid: Bindings,
    cascades: int,
    points: tuple[Batch | None, ...],  # one for each texel of the maps, and one for each patch
    maps: ReflectiveShadowMaps,
    captured: Voxels,
    reflects: bool,
    sources: dict[str, Texture],
    links: Texture,
) -> None:
    """Fill `sources` with the light that starts in each cell, and `links` with what blocks it between cells."""
    blockers = Texture((3 * links.size[0], links.size[1]), "RGBA32F")
    for texture in (*sources.values(), blockers):
        texture.clear()
    texels, patches = points
    of_maps = with_params(grid | Bindings(maps.textures), {"lamp_share": 1 / maps.lights})
    of_voxels = grid | captured.surfels | Bindings(defines={"OF_VOXELS": 1})
    _splat(of_maps, _named("out", sources), texels, cascades)
    for bindings, each in ((of_maps, texels), (of_voxels, patches)):
        _splat(bindings | Bindings(defines={"BLOCKS": 1}), {"out_blockers": blockers}, each, 3 * cascades)
    blocking = with_params(grid | Bindings({"blockers": blockers}), {"reflects": float(reflects)})
    fill("lpv/blocking.frag.glsl", blocking, {"out_link": links})


def _splat(bindings: Bindings, outputs: Outputs, points: Batch | None, copies: int) -> None:
    if points:
        with device.target(outputs, blend="ADDITIVE_PREMULT"):
            points.draw(device.program(SPLAT, bindings.inputs, outputs, bindings.defines), copies)
