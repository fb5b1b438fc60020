"""Keeps a Scene in step with a dependency graph."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from ..device import counters
from ..scene.geometry import Geometry, Models
from ..scene.lights import Light
from ..scene.materials import Attribute, Feature
from ..scene.scene import FilmSettings, Scene
from .cache import AOVS, FRAME, Revisions, shape_of
from .changes import Changes, uid_of
from .instances import InstanceWalk
from .lights import light_group
from .mesh_cache import MeshCache
from .patching import Patch
from .probe_volumes import read_probe_volumes
from .settings import format_warnings
from .shading import ShadingCache
from .style import style_attributes
from .subdivision import Subdivider

MIST_EXPONENTS = {"QUADRATIC": 2.0, "LINEAR": 1.0, "INVERSE_QUADRATIC": 0.5}


class SceneSync:
    """Call `changes.note` whenever the graph reports updates, and `update` with a GPU context."""

    def __init__(self) -> None:
        self.changes = Changes(everything=True)
        self._revisions = Revisions()
        self._meshes = MeshCache(self._revisions)
        self._shading = ShadingCache(self._revisions)
        self._subdivider = Subdivider()
        self._unsplit: Geometry | None = None  # the scene's geometry before adaptive subdivision
        self._walk: InstanceWalk | None = None
        self._scene: Scene | None = None
        self._attributes: frozenset[Attribute] = frozenset()

    def update(
        self,
        depsgraph: Any,
        attributes: frozenset[Attribute] = frozenset(),
        is_shown: Callable[[Any], bool] = lambda _: True,
        defers_checks: bool = False,
        keeps_subdivision: bool = False,
    ) -> Scene:
        """The scene now; the same object as before if nothing changed. All meshes get `attributes`.

        If it `defers_checks`, objects that may have been touched stay in `changes`, for the next update to look at.
        Then, and if it `keeps_subdivision`, meshes are split for where they and the camera were before.
        """
        changes, blender = self.changes, depsgraph.scene_eval
        self.changes = Changes(everything=True)  # stays so if this update fails half way
        frame = blender.frame_current_final
        attributes = style_attributes(blender.penumbra, attributes)
        old, walk = self._scene, self._walk
        for uid, address in changes.likely_intact.items():
            if not (walk and walk.has_mesh_at(uid, address)):
                changes.reshaped.add(uid)
                changes.moved.add(uid)
        self._revisions.mark(changes.sources())
        self._revisions.observe(FRAME, frame)
        self._revisions.observe(AOVS, [(aov.name, aov.type) for aov in depsgraph.view_layer.aovs])
        self._shading.start(depsgraph, changes.images)
        world_block = depsgraph.view_layer_eval.world_override or blender.world
        world = self._shading.world(world_block)
        geometry = None
        if self._unsplit is not None and walk and attributes == self._attributes:
            geometry = Patch(depsgraph, walk, self._shading, changes).applied_to(self._unsplit, is_shown, defers_checks)
        if walk is None or geometry is None:
            counters["scene walks"] += 1
            walk = InstanceWalk(depsgraph, self._meshes, self._shading, attributes)
            self._revisions.mark(map(shape_of, changes.likely_intact))
            geometry = walk.run(is_shown)
        self._shading.keep_only({*walk.material_uids, *walk.light_uids.values(), uid_of(world_block)})

        unsplit = self._unsplit if self._unsplit is not None and _is_same(geometry, self._unsplit) else geometry
        geometry = self._subdivider.applied(depsgraph, unsplit, walk.adaptive, defers_checks or keeps_subdivision)
        lights = tuple(light for light in walk.lights.values() if light and (light.intensity.any() or light.is_portal))
        if old:
            geometry = old.geometry if _is_same(geometry, old.geometry) else geometry
            lights = old.lights if _is_same(lights, old.lights) else lights
        trees = [world, *geometry.materials, *(light.pattern for light in lights if light.pattern)]
        warnings = (
            *format_warnings(blender),
            *walk.warnings,
            *self._subdivider.warnings,
            *(warning for tree in trees for warning in tree.warnings),
        )
        glowing = Feature.EMISSION | Feature.GLOWING_VOLUME
        if world_block is None and not lights and not any(tree.features & glowing for tree in trees):
            warnings += ("The scene has no light and no world, so it is black: add either",)
        scene = Scene(geometry, lights, world, _read_film(depsgraph), frame, warnings, read_probe_volumes(depsgraph))
        scene = dataclasses.replace(scene, world_group=light_group(depsgraph.view_layer, world_block))
        self._unsplit = unsplit
        self._scene = old if old and _is_same(scene, old) else scene
        self._walk, self._attributes, self.changes = (
            walk,
            attributes,
            Changes(touched=defers_checks and changes.touched),
        )
        return self._scene


def _is_same(new: Any, old: Any) -> bool:
    """Equal contents. Caches go by identity, so what did not really change keeps its old object."""
    if new is old:
        return True
    if isinstance(new, Scene | Geometry | Light):
        return all(_is_same(getattr(new, each.name), getattr(old, each.name)) for each in dataclasses.fields(new))
    if isinstance(new, dict):
        return new.keys() == old.keys() and all(_is_same(new[key], old[key]) for key in new)
    if isinstance(new, Models) and new.arrangement is old.arrangement:
        return bool(new.materials == old.materials)
    if isinstance(new, tuple | Models):
        return len(new) == len(old) and all(map(_is_same, new, old))
    return bool(np.array_equal(new, old) if isinstance(new, np.ndarray) else new == old)


def _read_film(depsgraph: Any) -> FilmSettings:
    scene = depsgraph.scene_eval
    world = scene.world
    mist = world and world.mist_settings
    cycles = getattr(scene, "cycles", None)  # its add-on may be off
    return FilmSettings(
        is_transparent=scene.render.film_transparent,
        filter_size=scene.render.filter_size,
        exposure=scene.view_settings.exposure,
        alpha_threshold=depsgraph.view_layer_eval.pass_alpha_threshold,
        mist=(mist.start, mist.depth, MIST_EXPONENTS[mist.falloff]) if world else (5.0, 25.0, 2.0),
        occlusion_distance=world.light_settings.distance if world else 10.0,
        eevee_thickness=scene.eevee.fast_gi_thickness_near,
        volume_bounces=min(cycles.volume_bounces, cycles.max_bounces) if cycles else 0,
    )
