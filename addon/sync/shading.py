"""Keeps compiled node trees between syncs."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from ..arrays import Floats
from ..errors import PenumbraError
from ..materials import compile_light, compile_material, compile_world, plain
from ..materials.builder import Environment
from ..scene.materials import Material
from ..settings import MaterialSettings
from .changes import Changes, uid_of
from .settings import format_warnings, read_settings
from .volumes import VolumeCache

DEFAULT_MATERIAL = plain("Default", diffuse=(0.8, 0.8, 0.8))


class ShadingCache:
    def __init__(self) -> None:
        self._environment = Environment(None)
        self._compiled: dict[int, Any] = {}
        self._stale: set[int] = set()
        self._context: object = None
        self._frame = 0.0
        self.volumes = VolumeCache()

    def start(self, depsgraph: Any, changes: Changes, frame: float) -> bool:
        """Mark what must be compiled again, and tell whether anything must."""
        environment = self._environment
        environment.scene, environment.view_layer = depsgraph.scene, depsgraph.view_layer
        context = [(aov.name, aov.type) for aov in depsgraph.view_layer.aovs]
        trees = {uid: each for uid, each in self._compiled.items() if isinstance(each, Material)}
        stale = changes.shading & self._compiled.keys()
        if changes.everything or context != self._context:
            stale.update(self._compiled)
        if changes.images:
            environment.textures = {key: it for key, it in environment.textures.items() if key[0] not in changes.images}
            stale.update(uid for uid, tree in trees.items() if tree.textures or tree.warnings)
        if frame != self._frame:
            stale.update(uid for uid, tree in trees.items() if tree.follows_frame)
        self._context, self._frame = context, frame
        self._stale |= stale
        return bool(stale)

    def start_walk(self) -> None:
        self.volumes.start_walk(self._environment)

    def is_stale(self, uid: int) -> bool:
        return uid in self._stale

    def stale_materials(self, uids: set[int]) -> dict[int, Material]:
        """What these materials were last compiled to, if that is out of date."""
        return {uid: self._compiled[uid] for uid in self._stale & uids}

    def keep_only(self, uids: set[int]) -> None:
        """Free the trees, and the textures, of what is no longer in the scene."""
        self._compiled = {uid: each for uid, each in self._compiled.items() if uid in uids}
        self._stale &= uids
        in_use = {texture for each in self._compiled.values() for texture in getattr(each, "textures", ())}
        self._environment.textures = {key: it for key, it in self._environment.textures.items() if it in in_use}

    def material(self, material: Any) -> Material:
        if material is None:
            return DEFAULT_MATERIAL
        return self._get(material, lambda: self._compile_material(material))

    def _compile_material(self, material: Any) -> Material:
        """One material that cannot be read must not cost the artist the whole picture."""
        try:
            compiled = compile_material(material, read_settings(MaterialSettings, material.penumbra), self._environment)
        except Exception as error:
            if not isinstance(error, PenumbraError):
                traceback.print_exception(error)
            warning = f'Material "{material.name_full}" could not be read, and is drawn in magenta: {error}'
            return plain(material.name_full, emission=(1, 0, 1), warnings=(warning,))
        if later := format_warnings(material):
            return replace(compiled, warnings=(*later, *compiled.warnings))
        return compiled

    def world(self, world: Any) -> Material:
        return self._get(world, lambda: compile_world(world, self._environment))

    def light(self, light: Any) -> Material | Floats:
        return self._get(light, lambda: compile_light(light, self._environment))

    def _get[T](self, block: Any, make: Callable[[], T]) -> T:
        uid = uid_of(block)
        if uid in self._stale or uid not in self._compiled:
            new, old = make(), self._compiled.get(uid)
            self._compiled[uid] = old if _is_same(new, old) else new
            self._stale.discard(uid)
        compiled: T = self._compiled[uid]
        return compiled


def _is_same(new: object, old: object) -> bool:
    if not (isinstance(new, Material) and isinstance(old, Material)):
        return False
    compared = attrgetter("fingerprint", "name", "warnings", "aovs", "displacement_reach")
    return bool(compared(new) == compared(old))
