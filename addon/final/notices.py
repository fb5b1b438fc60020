"""What the latest render of each scene could not show, for the panel and the command line."""

from typing import Any

from ..sync import view_transform
from .view_layer import lacking_passes

_by_scene: dict[int, tuple[str, ...]] = {}


def publish(scene: Any, messages: tuple[str, ...]) -> bool:
    """Tells whether they differ from the last ones."""
    before, _by_scene[scene.original.session_uid] = of(scene), messages
    return messages != before


def of(scene: Any) -> tuple[str, ...]:
    return _by_scene.get(scene.original.session_uid, ())


def about_settings(scene: Any, camera: Any, view_layer: Any) -> list[str]:
    """What can be told without looking at the objects."""
    messages = []
    if camera and camera.type == "CAMERA" and camera.data.type not in ("PERSP", "ORTHO", "PANO"):
        messages.append(f'Camera "{camera.name}" is drawn in perspective: its type is not supported')
    if lacking := lacking_passes(view_layer):
        messages.append(f"These passes are not supported, and are left out: {', '.join(lacking.values())}")
    return [*messages, *filter(None, [view_transform.stacking_notice(scene)])]
