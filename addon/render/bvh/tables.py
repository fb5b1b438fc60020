"""The scene's BVH, for bvh/traverse.glsl. Each mesh's own tree is built once, and outlives moves and edits."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...arrays import Floats, Ints
from ...device import Block, Texture, counters
from ...scene.geometry import Flags, Geometry, Mesh
from ...scene.materials import Feature, Material
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame, once_per_frame
from ..geometry.gpu_scene import gpu_scene
from . import ploc, records
from .displacement import Corners, displaced_corners
from .materials import anchor_of, triangles_of
from .triangles import Triangles, corners_of, entries, fits_tables

SEE_THROUGH = Feature.CUT_OUT | Feature.BLENDED | Feature.REFRACTION
RAY_FLAGS = int(Flags.SEEN_BY_CAMERA | Flags.CASTS_SHADOW | Flags.SEEN_BY_DIFFUSE | Flags.SEEN_BY_GLOSSY)
MAY_PASS = 1  # a triangle's flag, as in bvh/traverse.glsl: light may get through it
MESH_RADIUS, TOP_RADIUS = 4, 24  # of PLOC's search. The top of the tree matters most, and is small
OPENED_NODES = 4096
STACK_STEP = 32


def is_tracing(frame: Frame) -> bool:
    geometry = frame.scene.geometry
    if not frame.settings.rays.enabled or frame.sample.is_draft or geometry.with_feature(Feature.NO_SURFACE).all():
        return False
    if not fits_tables(frame, geometry.models.arrangement):
        frame.problems.warnings["The meshes are too large for Traced Rays, so the light is worked out as in Draft"] = (
            None
        )
        return False
    return True


def may_pass_light(material: Material) -> bool:
    return bool(material.features & SEE_THROUGH) or material.culls_back_faces_in_shadow


@dataclass(frozen=True, eq=False)
class _Shapes:
    """The triangles as rays meet them, whatever their colours."""

    triangles: Triangles
    corners: Floats  # displaced
    flags: Ints


class _Shared:
    """The trees of the models that are not flattened, in object space."""

    def __init__(self, shapes: _Shapes, forest: ploc.Forest) -> None:
        own = slice(shapes.triangles.flattened, None)
        corners, numbers = shapes.corners[..., own], np.arange(shapes.triangles.count)[own]
        boxes = forest.fit(ploc.boxes_around(corners))
        leaves = records.of_triangles(corners, numbers, np.full_like(numbers, -1), shapes.flags[own])
        self.records = records.collapse(forest.children, boxes, leaves, forest.roots, 0)
        self.boxes = boxes[:, forest.roots]


@cached
def _mesh_trees(context: Context) -> WeakKeyDictionary[Mesh, ploc.Tree]:
    """Each is kept for as long as its mesh."""
    return WeakKeyDictionary()


@cached
def _forests(context: Context, triangles: Triangles) -> tuple[ploc.Forest, ploc.Forest]:
    """Of the flattened models, and of the others."""
    known = _mesh_trees(context)
    if new := [mesh for mesh in dict.fromkeys(model.mesh for model in triangles.models) if mesh not in known]:
        counters["mesh trees"] += len(new)
        boxes = [ploc.boxes_around(corners_of(mesh)) for mesh in new]
        sizes = np.array([each.shape[1] for each in boxes])
        known.update(zip(new, ploc.build(np.concatenate(boxes, axis=1), sizes, MESH_RADIUS), strict=True))
    trees, copies, split = [known[it.mesh] for it in triangles.models], triangles.copies, triangles.flattened_models
    return ploc.Forest(trees[:split], copies[:split]), ploc.Forest(trees[split:], copies[split:])


@cached
def _shapes(context: Context, triangles: Triangles, corners: Corners, kinds: tuple[int, ...]) -> _Shapes:
    flags = triangles.per_triangle(np.array(kinds)[triangles.materials])
    return _Shapes(triangles, corners.array, flags)


@cached
def _shared(context: Context, shapes: _Shapes) -> _Shared:
    return _Shared(shapes, _forests(context, shapes.triangles)[1])


@once_per_frame
def bvh_tables(frame: Frame) -> Bindings:
    """For bvh/traverse.glsl and bvh/normals.glsl, without `view`."""
    scene, geometry = gpu_scene(frame), frame.scene.geometry
    kinds = tuple(
        0 if Feature.NO_SURFACE in each.features else RAY_FLAGS | MAY_PASS * may_pass_light(each)
        for each in geometry.materials
    )
    shapes = _shapes(frame, triangles_of(frame, geometry), displaced_corners(frame, scene), kinds)
    # Only an edit of a material keeps the clusters, and that leaves the instances as they are.
    placed = _bvh(frame, shapes, Keyed(geometry.clusters, geometry))
    return placed | Bindings({"triangle_normals": shapes.triangles.normals, "instances": scene.instances})


def node_tables(frame: Frame) -> Bindings:
    """For material/traced.glsl; nothing if no material's nodes trace rays."""
    if Feature.TRACES_RAYS not in frame.scene.geometry.models.features:
        return Bindings()
    inputs, defines, _ = bvh_tables(frame)
    return Bindings(
        {name: inputs[name] for name in ("bvh", "bvh_records", "triangle_normals")}, {**defines, "HAS_BVH": 1}
    )


@cached
def _bvh(context: Context, shapes: _Shapes, geometry: Keyed[Geometry]) -> Bindings:
    def build() -> Bindings:
        return _place(geometry.value, shapes, _forests(context, shapes.triangles)[0], _shared(context, shapes))

    return context.graph.run_now("BVH", build)


def _place(geometry: Geometry, shapes: _Shapes, forest: ploc.Forest, shared: _Shared) -> Bindings:
    """The records are the shared trees, the transforms of their instances, then the tree of the whole scene."""
    counters["scene trees"] += 1
    anchor, triangles = anchor_of(geometry), shapes.triangles
    matrices = geometry.world_from_object[:, :3].astype(np.float64)
    matrices[:, :, 3] -= anchor
    matrices = np.nan_to_num(matrices.astype(np.float32))
    is_linked = geometry.blocker_sets != np.bitwise_or.reduce(geometry.blocker_sets)
    flags = geometry.flags & RAY_FLAGS | MAY_PASS * is_linked

    leaves, leaf_boxes = _flatten(shapes, matrices, flags)
    models = triangles.models[triangles.flattened_models :]
    roots = np.repeat(np.arange(len(models)), [model.count for model in models])
    instances = np.concatenate([roots[:0], *(np.arange(it.first, it.first + it.count) for it in models)])
    first = len(shared.records.rows)
    transforms = records.of_transforms(matrices[instances, :, :3], roots)
    entered = records.of_instances(
        matrices[instances, :, 3], first + np.arange(len(roots)), instances, flags[instances]
    )
    instance_boxes = _transformed(shared.boxes[:, roots], matrices[instances])

    children, boxes, root = _join(forest, forest.fit(leaf_boxes), instance_boxes)
    world = records.collapse(children, boxes, np.concatenate([leaves, entered]), root, first + len(roots))
    inputs: dict[str, Texture | Block] = {
        "bvh_records": entries(np.concatenate([shared.records.rows, transforms, world.rows]).reshape(-1, 3, 4)),
        "bvh": Block({"anchor": anchor, "root": first + len(roots)}),
    }
    if is_linked.any():
        inputs["blocker_sets"] = entries(geometry.blocker_sets[:, None, None], "R32F")
    stack = -(-(world.depth + shared.records.depth) // STACK_STEP) * STACK_STEP
    return Bindings(inputs, {"BVH_STACK": stack, "BVH_INSTANCES": bool(models), "SHADOW_LINKING": is_linked.any()})


def _flatten(shapes: _Shapes, matrices: Floats, flags: Ints) -> tuple[Floats, Floats]:
    """The records and the boxes of the flattened triangles."""
    count = shapes.triangles.flattened
    instances = shapes.triangles.per_triangle(shapes.triangles.instances)[:count]
    rows, local = np.ascontiguousarray(matrices.transpose(2, 1, 0)).take(instances, axis=2), shapes.corners[..., :count]
    corners = rows[0] * local[:, :1] + rows[1] * local[:, 1:2] + rows[2] * local[:, 2:] + rows[3]
    own = (shapes.flags[:count] | flags[instances] & MAY_PASS) & (flags[instances] | MAY_PASS)
    return records.of_triangles(corners, np.arange(count), instances, own), ploc.boxes_around(corners)


def _transformed(boxes: Floats, matrices: Floats) -> Floats:
    centres, halves = (boxes[:3] - boxes[3:]) / 2, -(boxes[:3] + boxes[3:]) / 2
    centres = np.einsum("nij,jn->in", matrices[..., :3], centres) + matrices[..., 3].T
    halves = np.einsum("nij,jn->in", np.abs(matrices[..., :3]), halves) * np.float32(1.00001)
    return np.concatenate([centres - halves, -centres - halves])


def _join(forest: ploc.Forest, boxes: Floats, instance_boxes: Floats) -> tuple[Ints, Floats, Ints]:
    """One tree over the forest's leaves, then the instances: its children, its boxes and its root.

    Objects overlap, so their largest nodes are given up first. Benthin et al. 2017, "Improved Two-Level BVHs using
    Partial Re-Braiding".
    """
    leaves, added = forest.leaves, instance_boxes.shape[1]
    sizes = ploc.areas(boxes[:, leaves:])
    threshold = np.partition(sizes, -OPENED_NODES)[-OPENED_NODES] if len(sizes) > OPENED_NODES else -1
    is_opened = np.concatenate([np.zeros(leaves, dtype=bool), sizes > threshold])
    cut = np.concatenate([forest.roots, forest.children[:, is_opened[leaves:]].ravel()])
    cut = cut[~is_opened[cut]]

    boxes = np.concatenate([boxes.T[:leaves], instance_boxes.T, boxes.T[leaves:]]).T
    children = forest.children + added * (forest.children >= leaves).astype(np.int32)
    cut = np.concatenate([cut + added * (cut >= leaves), leaves + np.arange(added)])
    radius = TOP_RADIUS if len(cut) < 8 * OPENED_NODES else MESH_RADIUS
    cut_boxes = np.ascontiguousarray(boxes[:, cut])
    top = ploc.Forest(ploc.build(cut_boxes, np.array([len(cut)]), radius), [1])
    numbers = np.concatenate([cut, boxes.shape[1] + np.arange(len(cut) - 1)]).astype(np.int32)
    boxes = np.concatenate([boxes.T, top.fit(cut_boxes).T[len(cut) :]]).T
    return np.concatenate([children, numbers[top.children]], axis=1), boxes, numbers[top.roots]
