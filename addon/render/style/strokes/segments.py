"""The edges that one view draws, in the order of their strokes."""

from dataclasses import dataclass, fields, replace
from enum import IntFlag
from typing import Any, Self
from weakref import WeakKeyDictionary

import numpy as np

from ....arrays import Floats, Ints, Mask
from ....scene.camera import Camera
from ....scene.geometry import Flags, Model
from ....scene.materials import Feature
from ....scene.wireframe import Wireframe, dots
from ....settings.style.lines import Kind
from ...core.cache import Context, cached
from ...core.frame import Frame
from ...geometry.gpu_scene import gpu_scene
from .chains import Chains, chain
from .displacement import displaced
from .features import FeatureEdges, Selection, bend_cosines, feature_edges
from .plan import MAX_EDGES, follows_edges, selection, within_budget

EDGE_ON = 1e-5  # a face that is turned to the eye by less than this counts as turned away, whatever the rounding
FOLD_FADE = 0.8  # at a Fade of 1, the sine of the angle past edge-on at which a fold's line is full


class Trait(IntFlag):
    """Of a segment, as in strokes/table.glsl."""

    FIRST = 1  # of its stroke
    CLOSED = 2
    DOUBLED = 4  # a silhouette runs along it too
    HARD = 8  # a silhouette that is also a crease
    CONCAVE = 16  # a silhouette that runs back behind the visible one


@dataclass(frozen=True)
class Segments:
    """The last axis of each array is the segment."""

    points: Floats  # (2, 3, n): in object space, or once gathered, relative to the camera along the world's axes
    normals: Floats  # (3, n)
    nodes: Ints  # (2, n): equal where segments meet
    instances: Ints
    materials: Ints
    kinds: Ints
    strengths: Floats
    island_sizes: Floats
    folds: Floats  # of a silhouette: the part of its jump in depth that does not count yet
    traits: Ints

    def __len__(self) -> int:
        return len(self.kinds)

    def _arrays(self) -> list[Any]:
        return [getattr(self, each.name) for each in fields(self)]

    def taken(self, chosen: Ints) -> Self:
        return type(self)(*(each.take(chosen, axis=-1) for each in self._arrays()))

    def linked(self, chains: Chains, repeats: int = 1) -> Self:
        """For segments that are in the order of `chains`, so many times over."""
        points = np.where(np.tile(chains.is_reversed, repeats), self.points[::-1], self.points)
        traits = np.tile(Trait.FIRST * chains.is_first + Trait.CLOSED * chains.is_closed, repeats)
        return replace(self, points=points, traits=self.traits | traits)

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate(each, axis=-1) for each in zip(*(it._arrays() for it in parts), strict=True)))


class _Features:
    """They outlive a change of view, and those of a rest pose a change of pose."""

    def __init__(self) -> None:
        self._known: WeakKeyDictionary[Wireframe, tuple[object, FeatureEdges]] = WeakKeyDictionary()
        self._stretched: WeakKeyDictionary[Wireframe, tuple[object, Wireframe]] = WeakKeyDictionary()

    def stretched(self, wireframe: Wireframe, world_from_object: Floats) -> Wireframe:
        """With the uneven scale that these instances share, if they do: it changes the angles between faces."""
        axes = world_from_object[:, :3, :3].astype(np.float64)
        metrics = axes.swapaxes(1, 2) @ axes
        metrics /= np.maximum(np.trace(metrics, axis1=1, axis2=2) / 3, 1e-300)[:, None, None]
        metric = metrics[0].round(4)
        if np.array_equal(metric, np.eye(3)) or np.ptp(metrics, axis=0).max() > 1e-3:
            return wireframe
        if self._stretched.get(wireframe, (None,))[0] != metric.tolist():
            squares, directions = np.linalg.eigh(metric)
            stretch = (directions * np.sqrt(squares.clip(1e-6))).T.astype(np.float32)
            self._stretched[wireframe] = metric.tolist(), Wireframe(wireframe.topology, stretch @ wireframe.positions)
        return self._stretched[wireframe][1]

    def of(self, wireframe: Wireframe, wanted: Selection, materials: Ints) -> FeatureEdges:
        key = wanted, tuple(map(materials.tolist().index, materials.tolist()))
        if self._known.get(wireframe, (None,))[0] != key:
            self._known[wireframe] = key, feature_edges(wireframe, *key)
        return self._known[wireframe][1]


@cached
def _features(context: Context) -> _Features:
    return _Features()


@dataclass(frozen=True)
class _Group:
    """Instances that have one shape."""

    wireframe: Wireframe
    shape: Wireframe  # the pose whose creases count
    instances: Ints
    materials: Ints  # by slot: indices into the scene's
    culls: Mask  # by slot

    def front_faces(self, eyes: Floats, reaches: Floats) -> Mask:
        """(instances, triangles)"""
        return np.asarray(eyes[self.instances] @ self.wireframe.planes > EDGE_ON * reaches[self.instances, None])

    def segments(self, rows: Ints, edges: Ints, sides: Ints) -> Segments:
        """`sides` is the face that gives each its material."""
        wireframe, topology = self.wireframe, self.wireframe.topology
        ends, instances = topology.ends.take(edges, axis=1), self.instances[rows]
        return Segments(
            points=wireframe.positions.take(ends, axis=1).swapaxes(0, 1),
            normals=wireframe.planes[:3].take(topology.faces.take(edges, axis=1), axis=1).sum(axis=1),
            nodes=topology.welded[ends] + (instances << 32),
            instances=instances,
            materials=self.materials.take(topology.slots[sides], mode="clip"),
            kinds=np.full(len(edges), Kind.SILHOUETTE),
            strengths=np.ones(len(edges), dtype=np.float32),
            island_sizes=self.shape.island_sizes[ends[0]],
            folds=np.zeros(len(edges), dtype=np.float32),
            traits=np.zeros(len(edges), dtype=int),
        )

    def silhouette_mask(self, is_front: Mask) -> Mask:
        """(instances, edges): those between a face that looks at the eye and one that looks away."""
        topology = self.wireframe.topology
        differs = is_front.take(topology.faces[0], axis=1) != is_front.take(topology.faces[1], axis=1)
        differs[:, topology.flipped] ^= True
        return np.asarray(differs)

    def silhouettes(self, is_front: Mask, differs: Mask, eyes: Floats, wanted: Selection) -> Segments:
        wireframe, topology = self.wireframe, self.wireframe.topology
        rows, edges = np.divmod(np.flatnonzero(differs), differs.shape[1])
        first = topology.faces[0, edges]
        back = is_front[rows, first].astype(int)  # which of the two faces looks away
        found = self.segments(rows, edges, topology.faces[1 - back, edges])
        to_far_corner = wireframe.positions.take(topology.far_corners[1, edges], axis=1) - found.points[0]
        is_concave = dots(wireframe.planes[:3].take(first, axis=1), to_far_corner) > 0
        is_hard = bend_cosines(self.shape, edges) < np.cos(wanted.crease_angle)
        is_unmarked = topology.flags[edges] & wanted.marks == 0
        traits = Trait.CONCAVE * is_concave + Trait.HARD * is_hard
        # A face that tips past edge-on makes a jump as deep as itself, all at once. So it counts as the face turns on.
        eye = eyes[found.instances].T
        to_eye = eye[:3] - found.points[0] * eye[3]
        to_eye /= np.maximum(np.sqrt(dots(to_eye, to_eye)), 1e-30)
        rises = found.points - wireframe.positions.take(topology.far_corners[back, edges], axis=1)
        turned = np.abs(dots(wireframe.planes[:3].take(topology.faces[back, edges], axis=1), to_eye))
        pending = np.maximum(1 - turned / max(FOLD_FADE * wanted.fade, 1e-6), 0)
        folds = np.maximum(dots(rises[0], to_eye), dots(rises[1], to_eye)).clip(0) * pending
        return replace(found, traits=traits, strengths=found.strengths * is_unmarked, folds=folds)

    def features(self, found: FeatureEdges, is_front: Mask | None, differs: Mask | None) -> Segments:
        topology, count = self.wireframe.topology, len(self.instances)
        rows, edges = np.repeat(np.arange(count), len(found.edges)), np.tile(found.edges, count)
        faces, kinds = topology.faces.take(edges, axis=1), np.tile(found.kinds, count)
        made, strengths = self.segments(rows, edges, faces[0]), np.tile(found.strengths, count)
        if is_front is not None and self.culls.any():
            is_shown = is_front[rows, faces] | ~self.culls.take(topology.slots[faces], mode="clip")
            strengths = strengths * is_shown.any(axis=0)
        traits = made.traits if differs is None else Trait.DOUBLED * (differs[rows, edges] & (kinds != Kind.MARKED))
        others = self.materials.take(topology.slots[faces[1]], mode="clip")
        made = replace(made, kinds=kinds, strengths=strengths, traits=traits, materials=made.materials | others << 16)
        return made.linked(found.chains, count)


def gather(frame: Frame, camera: Camera) -> Segments | None:
    geometry, settings = frame.scene.geometry, frame.settings.lines
    everything, known = selection(settings), _features(frame)
    marks_alone = Selection(everything.marks, corner_angle=everything.corner_angle)
    is_inked = np.array([each.lines.enabled for each in geometry.settings], dtype=bool)[geometry.settings_indices]
    is_inked &= geometry.having(Flags.SEEN_BY_CAMERA) & ~geometry.having(Flags.HOLDOUT)
    is_inked &= gpu_scene(frame).within(camera)
    eyes, reaches = _eyes(geometry.world_from_object, camera)
    numbers = {material: index for index, material in enumerate(geometry.materials)}
    fixed, turning = [], []
    for model, is_within in zip(geometry.models, within_budget(frame, geometry).tolist(), strict=True):
        instances = model.first + np.flatnonzero(is_inked[model.first : model.first + model.count])
        if not (model.mesh.wireframe and len(instances)):
            continue
        wanted = everything if is_within else marks_alone
        if not (is_within or model.mesh.wireframe.topology.having(wanted.marks).any()):
            continue
        materials = np.array([numbers.get(each, 0) for each in model.materials])
        for group in _groups(frame, model, instances, materials):
            is_front = group.front_faces(eyes, reaches) if wanted.has_silhouettes or wanted.has_creases else None
            differs = None
            if is_front is not None and wanted.has_silhouettes:
                differs = group.silhouette_mask(is_front)
                turning.append(group.silhouettes(is_front, differs, eyes, wanted))
            found = known.of(group.shape, wanted, materials)
            if 0 < len(found.edges) * len(group.instances) <= MAX_EDGES:
                fixed.append(group.features(found, is_front, differs))
    if turning:
        loose = Segments.joined(turning)
        is_hard = loose.traits & Trait.HARD != 0
        chains = chain(loose.nodes, loose.points[1] - loose.points[0], everything.corner_angle, is_hard)
        fixed.append(loose.taken(chains.order).linked(chains))
    if not sum(map(len, fixed)):
        return None
    return _placed(frame, _with_materials(frame, Segments.joined(fixed)), camera)


def _groups(frame: Frame, model: Model, instances: Ints, materials: Ints) -> list[_Group]:
    wireframe, culls = model.mesh.wireframe, np.array([each.culls_back_faces for each in model.materials])
    assert wireframe
    if any(Feature.DISPLACEMENT in material.features for _, material in model.parts()):
        shapes = displaced(frame, model, instances)
        return [_Group(it, it, instances[row : row + 1], materials, culls) for row, it in enumerate(shapes)]
    shape = wireframe.rest if wireframe.rest and frame.settings.lines.strokes.use_rest_pose else wireframe
    placed = frame.scene.geometry.world_from_object[model.first : model.first + model.count]
    shape = _features(frame).stretched(shape, placed)
    return [_Group(wireframe, shape, instances, materials, culls)]


def _eyes(world_from_object: Floats, camera: Camera) -> tuple[Floats, Floats]:
    """The eye in each instance's space, in homogeneous coordinates, and the length of that."""
    axes = world_from_object[:, :3, :3].astype(np.float64)
    toward = -camera.forward if camera.is_orthographic else camera.origin - world_from_object[:, :3, 3]
    # By cofactors, which a flattened object has too.
    cofactors = np.cross(np.roll(axes, -1, axis=2), np.roll(axes, -2, axis=2), axis=1)
    volumes = np.einsum("ni,ni->n", axes[:, :, 0], cofactors[:, :, 0])
    eyes = np.einsum("nij,ni->nj", cofactors, np.broadcast_to(toward, (len(axes), 3)))
    eyes = np.column_stack([eyes, volumes * (not camera.is_orthographic)]) * np.where(volumes < 0, -1, 1)[:, None]
    eyes /= np.maximum(np.abs(eyes).max(axis=1, keepdims=True, initial=0), 1e-300)
    return eyes.astype(np.float32), np.linalg.norm(eyes[:, :3], axis=1).astype(np.float32)


def _with_materials(frame: Frame, segments: Segments) -> Segments:
    """Of the two materials beside a line, the one with settings of its own draws it, as in the image's lines."""
    materials = frame.scene.geometry.materials
    overrides = [each.settings.lines for each in materials]
    is_solid = np.array([Feature.NO_SURFACE not in each.features for each in materials])
    is_traced, groups = np.array(list(map(follows_edges, materials))), np.array([it.group for it in overrides])
    is_special = np.array([it.use_color or it.scale != 1 or not it.enabled for it in overrides])
    one, is_boundary = segments.materials & 0xFFFF, segments.kinds == Kind.MATERIAL_BOUNDARY
    other = np.where(is_boundary, segments.materials >> 16, one)
    owners = np.where(is_special[other] & ~is_special[one], other, one)
    is_drawn = is_solid[owners] & ((is_traced[one] & is_traced[other]) | (segments.kinds == Kind.MARKED))
    is_drawn |= is_solid[owners] & (segments.kinds == Kind.BORDER)
    is_drawn &= ~(is_boundary & (groups[one] > 0) & (groups[one] == groups[other]))
    return replace(segments, materials=owners, strengths=segments.strengths * is_drawn)


def _placed(frame: Frame, segments: Segments, camera: Camera) -> Segments:
    matrices = frame.scene.geometry.world_from_object[:, :3].astype(np.float64)
    matrices[:, :, 3] -= camera.origin
    scales = np.sqrt(np.square(matrices[:, :, :3]).sum(axis=(1, 2)) / 3)
    rows = np.ascontiguousarray(matrices.transpose(1, 2, 0)).take(segments.instances, axis=2)
    points = np.einsum("ijn,ejn->ein", rows[:, :3], segments.points) + rows[:, 3]
    normals = np.einsum("ijn,jn->in", rows[:, :3], segments.normals)
    sizes, folds = np.array([segments.island_sizes, segments.folds]) * scales[segments.instances]
    return replace(segments, points=points, normals=normals, island_sizes=sizes, folds=folds)
