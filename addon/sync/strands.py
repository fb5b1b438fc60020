"""Hair as tubes."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from mathutils.bvhtree import BVHTree

from ..arrays import Floats, Ints, Mask
from ..scene.geometry import Mesh
from ..scene.materials import Attribute
from .arrays import floats, ints, material_slots_of, positions_of
from .attributes import Elements, Strands, read_attribute
from .meshes import assemble

DEFAULT_RADIUS = 0.005
TRIANGLE_BUDGET = 2_000_000  # a large groom gets fewer sides and steps, down to three sides and none added
DETAIL = ((8, 4), (6, 3), (4, 2), (3, 2), (3, 1))  # sides, and steps for each segment
STRAYING = 0.01  # of its length: how far a segment of such a groom may leave the curve, if the hair is thinner


def read_curves(obj: Any, wanted: Iterable[Attribute]) -> Mesh | None:
    data = obj.data
    if not len(data.curves):
        return None
    offsets = ints(data.curve_offset_data, "value")
    radius = data.attributes.get("radius")
    has_radius = radius is not None and len(radius.data) == len(data.points)
    radii = floats(radius.data, "value") if has_radius else np.full(len(data.points), DEFAULT_RADIUS)
    positions, normals, triangles, strands = tubes(positions_of(data), radii, offsets)
    elements = Elements(data, obj, len(positions), {"CURVE": strands.indices}, positions, normals, strands)
    slots = material_slots_of(data, len(data.curves))[strands.indices[triangles[:, 0]]]
    return assemble(positions, normals, triangles, slots, {each: read_attribute(elements, each) for each in wanted})


def read_particle_hair(obj: Any, system: Any, wanted: Iterable[Attribute], is_render: bool) -> Mesh | None:
    """A particle system's hair."""
    settings = system.settings
    keys = 2 ** (settings.render_step if is_render else settings.display_step) + 1
    parents, children = len(system.particles), len(system.child_particles)
    first = parents if children and not settings.use_parent_particles else 0
    strands = range(first, parents + children)
    if not strands:
        return None
    points = (system.co_hair(obj, particle_no=each, step=key) for each in strands for key in range(keys))
    in_world = np.fromiter(itertools.chain.from_iterable(points), np.float32).reshape(-1, keys, 3)
    for key in range(1, keys):  # a strand that was cut short reports the origin for the rest
        is_missing = ~in_world[:, key].any(axis=1)
        in_world[is_missing, key] = in_world[is_missing, key - 1]
    object_from_world = np.array(obj.matrix_world.inverted_safe())
    local = in_world.reshape(-1, 3) @ object_from_world[:3, :3].T + object_from_world[:3, 3]
    shape = settings.shape
    taper = np.linspace(1, 0, keys) ** (1 + shape if shape < 0 else 1 / max(1 - shape, 1e-3))
    profile = (taper * (settings.root_radius - settings.tip_radius) + settings.tip_radius) * settings.radius_scale / 2
    profile[-1] *= not settings.use_close_tip
    positions, normals, triangles, hair = tubes(
        local, np.tile(profile, len(strands)), np.arange(len(strands) + 1) * keys
    )
    attributes = _from_emitter(obj, local[::keys], hair.indices, list(wanted))
    along_hair = Elements(obj.data, obj, len(positions), {}, positions, normals, hair)
    attributes |= {each: read_attribute(along_hair, each) for each in attributes if each.kind.startswith("strand")}
    return assemble(positions, normals, triangles, np.full(len(triangles), settings.material - 1), attributes)


def _from_emitter(obj: Any, roots: Floats, strands: Ints, wanted: list[Attribute]) -> dict[Attribute, Floats]:
    """Each strand takes the emitter's values at its root."""
    if not wanted:
        return {}
    data = obj.data
    vertices, corners = ints(data.loops, "vertex_index"), ints(data.loop_triangles, "loops", 3)
    points = positions_of(data)
    tree = BVHTree.FromPolygons(points.tolist(), vertices[corners].tolist())
    nearest = np.array([tree.find_nearest(root)[2] or 0 for root in roots.tolist()])
    under = corners[nearest].ravel()
    faces = ints(data.loop_triangle_polygons, "value")[nearest].repeat(3)
    normals = floats(data.corner_normals, "vector", 3)[under]
    domains: dict[str, Ints] = {"POINT": vertices[under], "CORNER": under, "FACE": faces}
    elements = Elements(data, obj, len(under), domains, points[vertices[under]], normals)
    spokes = elements.positions.reshape(-1, 3, 3) - roots[:, None]
    areas = np.linalg.norm(np.cross(np.roll(spokes, 1, axis=1), np.roll(spokes, 2, axis=1)), axis=2) + 1e-20
    weights = (areas / areas.sum(axis=1, keepdims=True))[..., None].astype(np.float32)
    return {each: (read_attribute(elements, each).reshape(-1, 3, 4) * weights).sum(axis=1)[strands] for each in wanted}


def tubes(points: Floats, radii: Floats, offsets: Ints) -> tuple[Floats, Floats, Ints, Strands]:
    """Positions, normals, triangles, and where the vertices lie, for Catmull-Rom curves through `points`."""
    sides, steps = next((each for each in DETAIL if 2 * len(points) * each[0] * each[1] <= TRIANGLE_BUDGET), DETAIL[-1])
    counts = np.diff(offsets)
    rings = np.where(counts > 0, (counts - 1) * steps + 1, 0)
    first, last = np.repeat(offsets[:-1], rings), np.repeat(offsets[1:] - 1, rings)
    ring_starts = np.repeat(np.cumsum(rings) - rings, rings)
    segment, step = np.divmod(np.arange(rings.sum()) - ring_starts, steps)
    keys = np.column_stack([points, radii])
    before, start, end, after = (keys[np.clip(first + segment + shift, first, last)] for shift in (-1, 0, 1, 2))
    linear, square, cubic = end - before, 2 * before - 5 * start + 4 * end - after, 3 * (start - end) + after - before
    t = (step / steps)[:, None]
    centres = start + t * (linear + t * (square + t * cubic)) / 2
    along = _unit((linear + t * (2 * square + 3 * t * cubic))[:, :3])
    places, is_last = first + segment + step / steps, first + segment == last
    del before, start, end, after, linear, square, cubic
    kept = _needed_rings(centres, is_last, TRIANGLE_BUDGET // (2 * sides))
    centres, along = centres[kept].astype(np.float32), along[kept].astype(np.float32)
    places, is_last, ring_starts = places[kept], is_last[kept], np.searchsorted(kept, ring_starts[kept])

    # One axis for each strand, the one that it follows least, keeps its rings from twisting.
    strand_starts = np.unique(ring_starts)
    least = np.maximum.reduceat(np.abs(along), strand_starts).argmin(axis=1)
    side = _unit(np.cross(along, np.eye(3, dtype=np.float32)[least[np.searchsorted(strand_starts, ring_starts)]]))
    angles = np.arange(sides, dtype=np.float32) * 2 * np.pi / sides
    normals = side[:, None] * np.cos(angles)[:, None] + np.cross(along, side)[:, None] * np.sin(angles)[:, None]
    widening = float(np.pi / sides / np.sin(np.pi / sides))  # gives the polygon the circle's mean width
    positions = centres[:, None, :3] + normals * np.maximum(centres[:, None, 3:], 0) * widening

    lower, around = np.flatnonzero(~is_last).astype(np.int32)[:, None] * sides, np.arange(sides, dtype=np.int32)
    here, onward = lower + around, lower + (around + 1) % sides
    triangles = np.stack([here, onward, onward + sides, here, onward + sides, here + sides], axis=-1).reshape(-1, 3)
    strands = Strands(points, radii, offsets, np.repeat(places, sides), np.repeat(along, sides, axis=0))
    return positions.reshape(-1, 3), normals.reshape(-1, 3), triangles, strands


def _needed_rings(centres: Floats, is_last: Mask, most: int) -> Ints:
    """While there are too many, every other ring goes where the hair runs straight and tapers evenly through it."""
    kept = np.arange(len(centres))
    while len(kept) > most:
        index = np.arange(1, len(kept) - 1)
        roots = np.maximum.accumulate(np.where(is_last[kept[index - 1]], index, 0))
        index = index[((index - roots) % 2 == 1) & ~is_last[kept[index]]]
        before, here, after = (centres[kept[index + shift]] for shift in (-1, 0, 1))
        chord = after - before
        length = np.maximum(np.linalg.norm(chord[:, :3], axis=1), 1e-20)
        share = np.clip(((here - before) * chord)[:, :3].sum(axis=1) / length**2, 0, 1)
        off = here - before - share[:, None] * chord
        is_straight = np.linalg.norm(off[:, :3], axis=1) <= np.maximum(here[:, 3], STRAYING * length)
        needless = index[is_straight & (np.abs(off[:, 3]) <= 0.1 * here[:, 3])]
        kept = np.delete(kept, needless)
        if len(needless) < len(kept) / 20:
            break
    return kept


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30))
