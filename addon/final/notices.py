"""What the latest render of each scene could not show, for the panel and the command line."""

from typing import Any

_by_scene: dict[int, tuple[str, ...]] = {}


def publish(scene: Any, messages: tuple[str, ...]) -> bool:
    """Tells whether they differ from the last ones."""
    before, _by_scene[scene.original.session_uid] = of(scene), messages
    return messages != before


def of(scene: Any) -> tuple[str, ...]:
    return _by_scene.get(scene.original.session_uid, ())
