"""What every pass is given: one sample of one image, and the renderer's memory of earlier ones."""

import functools
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from ...device import Texture
from ...scene.camera import Camera
from ...scene.scene import Scene
from ...settings import Settings
from .graph import FrameGraph
from .sampling import Sample
from .view import View


class FrameCache:
    """Values that outlive a frame. They save work, and must never change what a frame looks like."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, tuple[object, Any]] = {}

    def get[T](self, name: Hashable, depends_on: object, make: Callable[[], T]) -> T:
        """What `make` returned when `depends_on` last changed."""
        if name not in self._entries or self._entries[name][0] != depends_on:
            self._entries.pop(name, None)  # free the old value's memory first
            self._entries[name] = depends_on, make()
        value: T = self._entries[name][1]
        return value

    def instance[T](self, kind: Callable[[], T]) -> T:
        """The one object of this class."""
        return self.get(kind, None, kind)


@dataclass
class Problems:
    """Messages for the artist, each once and in order."""

    warnings: dict[str, None] = field(default_factory=dict)
    errors: dict[str, None] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Frame:
    graph: FrameGraph
    scene: Scene
    settings: Settings
    camera: Camera  # the same for all samples of an image
    view: View  # this sample's
    cache: FrameCache
    problems: Problems
    built: dict[object, Any] = field(default_factory=dict)

    @property
    def size(self) -> tuple[int, int]:
        return self.view.size

    @property
    def sample(self) -> Sample:
        return self.view.sample

    @property
    def longer_side(self) -> float:
        """In pixels, of the whole frame, of which the image may be a border or a tile."""
        (width, height), (share_x, share_y, _, _) = self.size, self.camera.window_from_uv
        return max(width / share_x, height / share_y)

    def texture(self, format: str = "RGBA16F") -> Texture:
        """A transient texture of the image's size."""
        return self.graph.texture(self.size, format)


def once_per_frame[T](build: Callable[[Frame], T]) -> Callable[[Frame], T]:
    """For a function that adds passes: it runs when its result is first asked for, so what is unused costs nothing."""

    @functools.wraps(build)
    def cached(frame: Frame) -> T:
        if build not in frame.built:
            frame.built[build] = build(frame)
        result: T = frame.built[build]
        return result

    return cached
