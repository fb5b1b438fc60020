"""A material's Own Look starts as a copy of the scene's."""

from typing import Any

from ..settings.declaration import walk
from ..settings.style.toon import Look

_PATHS = [path for path, _ in walk(Look)]


def _owner(look: Any, path: str) -> tuple[Any, str]:
    group, _, name = path.rpartition(".")
    return look.path_resolve(group) if group else look, name


def _is_set(look: Any, path: str) -> bool:
    owner, name = _owner(look, path)
    return bool(owner.is_property_set(name))


def start_from_scene(material: Any, scene: Any) -> None:
    """At the very first change of the look, whichever setting that is. One that a file already has stays as it is."""
    look = material.penumbra.toon.look
    changed = [path for path in ("enabled", *_PATHS) if _is_set(look, path)]
    if len(changed) == 1 and (look.enabled or changed != ["enabled"]):
        for path in (path for path in _PATHS if path not in changed):
            setattr(*_owner(look, path), getattr(*_owner(scene.penumbra.toon, path)))
