"""Adaptive subdivision: which meshes are split, how finely, and how they share the triangle budget."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..scene.geometry import Geometry, Mesh, Model, Models
from ..scene.materials import Feature, Material
from .camera import render_camera
from .tessellation import SMOOTH_NORMAL, tessellated

LONGEST_EDGE = 2.0  # in sizes: halving leaves edges between one and two
TRIANGLES_PER_SQUARE = 10.0  # of the longest edge, on average
PROBE_TRIANGLES = 20_000  # a coarse subdivision, from which the fine one's count is estimated
# Cycles' defaults, for when its add-on is off.
DICING_RATES, OFFSCREEN_SCALE = {"RENDER": 1.0, "VIEWPORT": 8.0}, 4.0

type Numbers = tuple[float, ...]


@dataclass(frozen=True)
class Adaptive:
    """What a Subdivision Surface modifier asks for."""

    size: float
    is_in_pixels: bool  # or in the object's units
    is_curved: bool


def adaptive_modifier(obj: Any, is_render: bool) -> Adaptive | None:
    """As in Cycles, it must be the last one."""
    last = obj.modifiers[-1] if obj.type == "MESH" and len(obj.modifiers) else None
    if not (last and last.type == "SUBSURF" and last.use_adaptive_subdivision):
        return None
    is_in_pixels = last.adaptive_space == "PIXEL"
    size = last.adaptive_pixel_size if is_in_pixels else last.adaptive_object_edge_length
    is_on = last.show_render if is_render else last.show_viewport
    return Adaptive(size, is_in_pixels, last.subdivision_type == "CATMULL_CLARK") if is_on else None


@dataclass(frozen=True)
class _Ruler:
    """How long a mesh's edges may be."""

    size: float
    view_from_object: Numbers = ()  # three rows; none if `size` is in the object's units
    pixel: float = 1.0  # its width at a distance of 1
    frame: Numbers = ()  # the image's left, bottom, right and top at that distance; none if all counts as seen
    is_orthographic: bool = False
    offscreen_scale: float = 1.0

    def in_view(self, vectors: Floats, weight: float = 0) -> Floats:
        """Term by term: a matrix product may round the same numbers differently in another row."""
        if not self.view_from_object:
            return vectors
        x, y, z, offset = np.array(self.view_from_object, dtype=np.float32).reshape(3, 4).T
        return np.asarray(vectors[:, :1] * x + vectors[:, 1:2] * y + vectors[:, 2:] * z + offset * weight)

    def longest(self, points: Floats) -> Floats:
        if not self.view_from_object:
            return np.full(len(points), LONGEST_EDGE * self.size)
        points = self.in_view(points, 1)
        distances = np.ones(len(points)) if self.is_orthographic else np.linalg.norm(points, axis=1) + 1e-6
        limits = LONGEST_EDGE * self.size * self.pixel * distances
        if not self.frame:
            return np.asarray(limits)
        # It grows with the way out of the image, so that what displacement brings back into view is still fine.
        low, high = np.reshape(self.frame, (2, 1, 2)) * (1 if self.is_orthographic else -points[:, 2:])
        outside = np.maximum(low - points[:, :2], points[:, :2] - high).max(axis=1)
        widths = outside / (distances * (self.frame[2] - self.frame[0]))
        return np.asarray(limits * np.clip(1 + 10 * widths, 1, max(self.offscreen_scale, 1)))

    def is_long(self, scale: float, middles: Floats, edges: Floats) -> Mask:
        return np.asarray(np.linalg.norm(self.in_view(edges), axis=1) > scale * self.longest(middles))


@dataclass(frozen=True)
class _Job:
    mesh: Mesh
    slots: tuple[int, ...]
    ruler: _Ruler
    is_curved: bool
    instances: int

    def run(self, scale: float, max_added: float) -> Mesh:
        return tessellated(self.mesh, self.slots, partial(self.ruler.is_long, scale), max_added, self.is_curved)

    def wanted(self) -> Floats:
        """How many triangles each part of it would become."""
        probe = self.run(16, PROBE_TRIANGLES)
        corners = probe.positions[np.concatenate([probe.triangles[slot] for slot in self.slots])]
        first, second = (self.ruler.in_view(corners[:, each] - corners[:, 0]).astype(np.float64) for each in (1, 2))
        areas = np.linalg.norm(np.cross(first, second), axis=1) / 2
        return np.asarray(TRIANGLES_PER_SQUARE * areas / self.ruler.longest(corners.mean(axis=1)) ** 2)


def _asks(material: Material) -> bool:
    return material.settings.subdivide and Feature.DISPLACEMENT in material.features


def _count(mesh: Mesh) -> int:
    return sum(map(len, mesh.triangles.values()))


def _ruler(depsgraph: Any, adaptive: Adaptive, mesh: Mesh, matrices: Floats) -> _Ruler:
    """For the instance that looks largest."""
    scene = depsgraph.scene_eval
    cycles, render = getattr(scene, "cycles", None), scene.render
    rates = {"RENDER": cycles.dicing_rate, "VIEWPORT": cycles.preview_dicing_rate} if cycles else DICING_RATES
    size = max(adaptive.size, 1e-6) * rates[depsgraph.mode]
    eye = (cycles and cycles.dicing_camera) or scene.camera
    width = max(render.resolution_x * render.resolution_percentage / 100, 1)
    if not adaptive.is_in_pixels:
        return _Ruler(size)
    if eye is None or eye.type != "CAMERA":  # as if it filled the image
        return _Ruler(size * max(math.dist(*mesh.bounds.tolist()), 1e-6) / width)
    camera = render_camera(depsgraph, eye.evaluated_get(depsgraph))
    placed = (np.linalg.inv(camera.world_from_view) @ matrices)[:, :3]
    distances = np.linalg.norm(placed @ np.append(mesh.bounds.mean(axis=0), 1), axis=1)
    looks = np.linalg.norm(placed[:, :, :3], axis=(1, 2)) / (1 if camera.is_orthographic else distances + 1e-6)
    span_x, span_y, left, bottom = camera.unproject.tolist()
    is_panorama = eye.data.type == "PANO"
    return _Ruler(
        size,
        tuple(placed[looks.argmax()].ravel().tolist()),
        (math.tau if is_panorama else span_x) / width,
        () if is_panorama or len(matrices) > 1 else (left, bottom, left + span_x, bottom + span_y),
        camera.is_orthographic,
        cycles.offscreen_dicing_scale if cycles else OFFSCREEN_SCALE,
    )


class Subdivider:
    """Keeps its results for as long as the meshes, their places and the camera stay."""

    def __init__(self) -> None:
        self.warnings: tuple[str, ...] = ()
        self._rulers: dict[tuple[int, Adaptive], _Ruler] = {}  # by the identity of a model's first instance
        self._wanted: dict[_Job, Floats] = {}
        self._meshes: dict[tuple[_Job, float], Mesh] = {}
        self._models: tuple[object, Models] | None = None

    def applied(self, depsgraph: Any, geometry: Geometry, modifiers: dict[int, Adaptive], holds: bool) -> Geometry:
        """`modifiers` are by object. If it `holds`, what has moved is split as it was before."""
        jobs = self._jobs(depsgraph, geometry, modifiers, holds)
        meshes = self._run(list(jobs.values()), depsgraph.scene_eval.penumbra.sampling.max_triangles) if jobs else []
        if not jobs:
            self.warnings, self._wanted, self._meshes, self._models = (), {}, {}, None
            return geometry
        successors = dict(zip(jobs, meshes, strict=True))
        if self._models is None or self._models[0] != (geometry.models, successors):
            models = Models(replace(it, mesh=successors.get(it, it.mesh)) for it in geometry.models)
            self._models = (geometry.models, successors), models
        return replace(geometry, models=self._models[1])

    def _jobs(
        self, depsgraph: Any, geometry: Geometry, modifiers: dict[int, Adaptive], holds: bool
    ) -> dict[Model, _Job]:
        jobs, earlier, self._rulers = {}, self._rulers if holds else {}, {}
        for model in geometry.models if modifiers or any(map(_asks, geometry.materials)) else ():
            rows, parts = slice(model.first, model.first + model.count), model.parts()
            adaptive = next(filter(None, map(modifiers.get, np.unique(geometry.object_ids[rows]).tolist())), None)
            if adaptive is None:
                if not (parts := [part for part in parts if _asks(part[1])]):
                    continue
                adaptive = Adaptive(min(it.settings.subdivision_size for _, it in parts), True, False)
            elif not (adaptive.is_curved or any(Feature.DISPLACEMENT in it.features for _, it in parts)):
                continue
            key = (int(geometry.identities[model.first]), adaptive)
            ruler = earlier.get(key) or _ruler(depsgraph, adaptive, model.mesh, geometry.world_from_object[rows])
            self._rulers[key] = ruler
            is_curved = adaptive.is_curved and SMOOTH_NORMAL in model.mesh.attributes
            jobs[model] = _Job(model.mesh, tuple(slot for slot, _ in parts), ruler, is_curved, model.count)
        return jobs

    def _run(self, jobs: list[_Job], budget: int) -> list[Mesh]:
        """All are coarsened alike, until the triangles that they add fit the budget."""
        self._wanted = {job: self._wanted[job] if job in self._wanted else job.wanted() for job in jobs}

        def added(scale: float) -> float:
            return sum(it.instances * float(np.maximum(self._wanted[it] / scale**2 - 1, 0).sum()) for it in jobs)

        scale = next((it for it in 2 ** (np.arange(160) / 8) if added(it) <= 0.8 * budget), 2.0**20)
        earlier, self._meshes, left = self._meshes, {}, budget
        for job in jobs:
            mesh = earlier.get((job, scale))
            if mesh is None or job.instances * (_count(mesh) - _count(job.mesh)) > left:
                mesh = job.run(scale, left / job.instances)
            self._meshes[job, scale] = mesh
            left -= job.instances * (_count(mesh) - _count(job.mesh))
        warning = f"Subdivision is {scale:.1f} times coarser than asked, to stay within Max Triangles ({budget:,})"
        self.warnings = (warning,) if scale > 1 else ()
        return [self._meshes[job, scale] for job in jobs]
