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
from .cache import AOVS, EVERYTHING, FRAME, IMAGES, Cache, Revisions, Sources, shading_of
from .changes import uid_of
from .measured import measured_brdf
from .settings import format_warnings, read_settings
from .volumes import VolumeCache

DEFAULT_MATERIAL = plain("Default", diffuse=(0.8, 0.8, 0.8))


class ShadingCache:
    def __init__(self, revisions: Revisions) -> None:
        self._environment = Environment(None)
        self._compiled = Cache[int, Any](revisions, _further_sources)
        self.volumes = VolumeCache(revisions, self._environment)

    def start(self, depsgraph: Any, changed_images: set[int]) -> None:
        environment = self._environment
        environment.scene, environment.view_layer = depsgraph.scene, depsgraph.view_layer
        if changed_images:
            environment.textures = {key: it for key, it in environment.textures.items() if key[0] not in changed_images}

    def is_stale(self, uid: int) -> bool:
        return self._compiled.is_stale(uid)

    def stale_materials(self, uids: set[int]) -> dict[int, Any]:
        """What these materials were last compiled to, if that is out of date."""
        return {uid: self._compiled.last(uid) for uid in filter(self._compiled.is_stale, uids)}

    def keep_only(self, uids: set[int]) -> None:
        """Free the trees, and the textures, of what is no longer in the scene."""
        self._compiled.keep_only(uids)
        in_use = {texture for each in self._compiled.values() for texture in getattr(each, "textures", ())}
        self._environment.textures = {key: it for key, it in self._environment.textures.items() if it in in_use}

    def material(self, material: Any) -> Material:
        if material is None:
            return DEFAULT_MATERIAL
        return self._get(material, lambda: self._compile_material(material))

    def _compile_material(self, material: Any) -> Material:
        """One material that cannot be read must not cost the artist the whole picture."""
        try:
            settings = read_settings(MaterialSettings, material.penumbra)
            compiled = compile_material(material, settings, self._environment, measured_brdf(settings))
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

        def remake() -> Any:
            new, old = make(), self._compiled.last(uid)
            return old if _is_same(new, old) else new

        compiled: T = self._compiled.get(uid, (shading_of(uid), AOVS, EVERYTHING), remake)
        return compiled


def _further_sources(tree: object) -> Sources:
    if not isinstance(tree, Material):
        return ()
    has_images = bool(tree.textures or tree.warnings)  # a missing image leaves only a warning
    return (IMAGES,) * has_images + (FRAME,) * tree.follows_frame


def _is_same(new: object, old: object) -> bool:
    if not (isinstance(new, Material) and isinstance(old, Material)):
        return False
    compared = attrgetter("fingerprint", "name", "warnings", "aovs", "displacement_reach")
    return bool(compared(new) == compared(old))
