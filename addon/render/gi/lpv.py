"""Light propagation volumes: the lamps' bounce, spread through cascades of cells around the camera."""

import math
from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Batch, Block, Outputs, Source, Texture, VertexBuffer
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.tables import fill, rows, with_params
from ..lights.table import light_table
from .clipmap import LATTICE_SHIFT
from .rsm import ReflectiveShadowMaps, draw_maps, mapped_lights
from .voxels import Voxels, voxels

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
    captured, bounces = voxels(frame), frame.settings.gi.bounces
    mapped_lights(frame)
    depends_on = (captured, frame.scene.geometry, light_table(frame), frame.camera, bounces)
    return frame.cache.get(lpv_light, depends_on, lambda: _build(frame, captured, bounces))


def _build(frame: Frame, captured: Voxels, bounces: int) -> Bindings:
    cascades, anchor = lay_cascades(captured, frame.camera.origin), captured.view.camera.origin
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
    maps = draw_maps(frame, captured, frame.camera.uncropped())
    sources, links = _inject(grid, size, count, maps, captured, bounces)

    light, spare = sources, [{name: Texture(size) for name in CHANNELS} for _ in range(2)]
    fixed = grid | Bindings({"links": links, **_named("source", sources)})
    for step in range(round(STEPS_PER_CELL * max(cascades.size))):
        fill("lpv/propagate.frag.glsl", fixed | Bindings(_named("lpv", light)), _named("out", spare[step % 2]))
        light = spare[step % 2]
    return grid | Bindings(_named("lpv", light), {"HAS_LPV": 1})


def _named(prefix: str, channels: dict[str, Texture]) -> dict[str, Texture]:
    return {f"{prefix}_{name}": texture for name, texture in channels.items()}


def _inject(
    grid: Bindings, size: tuple[int, int], cascades: int, maps: ReflectiveShadowMaps, captured: Voxels, bounces: int
) -> tuple[dict[str, Texture], Texture]:
    """The light that starts in each cell, and what blocks the links between cells."""
    sources = {name: Texture(size, "RGBA32F") for name in CHANNELS}
    blockers, links = Texture((9 * size[0], size[1]), "RGBA32F"), Texture((3 * size[0], size[1]))
    for texture in (*sources.values(), blockers):
        texture.clear()
    texels = math.prod(maps.textures["rsm_flux"].size)
    of_maps = with_params(grid | Bindings(maps.textures), {"lamp_share": 1 / maps.lights})
    of_voxels = grid | captured.surfels | Bindings(defines={"OF_VOXELS": 1})
    _splat(of_maps, _named("out", sources), texels, cascades)
    for bindings, count in ((of_maps, texels), (of_voxels, captured.patches)):
        _splat(bindings | Bindings(defines={"BLOCKS": 1}), {"out_blockers": blockers}, count, 3 * cascades)
    blocking = with_params(grid | Bindings({"blockers": blockers}), {"reflects": float(bounces > 1)})
    fill("lpv/blocking.frag.glsl", blocking, {"out_link": links})
    return sources, links


def _splat(bindings: Bindings, outputs: Outputs, count: int, copies: int) -> None:
    if count:
        points = Batch([VertexBuffer("entry", np.arange(count, dtype=np.float32)[:, None])], primitive="POINTS")
        with device.target(outputs, blend="ADDITIVE_PREMULT"):
            points.draw(device.program(SPLAT, bindings.inputs, outputs, bindings.defines), copies)
