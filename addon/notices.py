"""What the latest render of each scene could not show, for the panel and the command line."""

from typing import Any

_by_scene: dict[int, tuple[str, ...]] = {}


def publish(scene: Any, messages: tuple[str, ...]) -> None:
    _by_scene[scene.original.session_uid] = messages


def of(scene: Any) -> tuple[str, ...]:
    return _by_scene.get(scene.original.session_uid, ())
