"""What every pass is given: one sample of one image."""

import functools
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any

from ...device import Texture
from ...scene.camera import Camera, Optics
from ...scene.scene import Scene
from ...settings import Settings
from .bindings import Bindings
from .cache import Context, Keyed, Problems, cached
from .sampling import Sample
from .view import View

__all__ = ["Frame", "Problems", "checked_on_replay", "once_per_frame", "once_per_image"]


@dataclass
class Dependencies:
    """What decides whether a frame's commands can be replayed from another point of view."""

    camera_reads: int = 0  # how often a pass has asked where the camera is; replay needs 0
    camera_readers: set[object] = field(default_factory=set)  # the functions whose results follow from that
    checks: dict[Callable[["Frame"], object], object] = field(default_factory=dict)  # see checked_on_replay()


@dataclass(frozen=True, eq=False)
class Frame(Context):
    scene: Scene
    settings: Settings
    _camera: Camera
    view: View  # this sample's. Shaders get the camera from `view.block`, which a replay swaps
    # The G-buffer needs this for some materials, and the path tracer that gives it is built on the G-buffer.
    traced_ambient: Callable[["Frame"], Bindings | None] = lambda _: None
    built: dict[object, Any] = field(default_factory=dict)
    dependencies: Dependencies = field(default_factory=Dependencies)

    @property
    def optics(self) -> Optics:
        """The camera, but for where it is and where it looks."""
        return self._camera

    @property
    def camera(self) -> Camera:
        """The same for all samples of an image. A frame that asks for it cannot be replayed: prefer `optics`."""
        self.dependencies.camera_reads += 1
        return self._camera

    @property
    def sample_camera(self) -> Camera:
        """As `camera`, moved within the pixel and the lens for this sample."""
        self.dependencies.camera_reads += 1
        return self.view.camera

    @property
    def size(self) -> tuple[int, int]:
        return self.view.size

    @property
    def sample(self) -> Sample:
        return self.view.sample

    @property
    def longer_side(self) -> float:
        """In pixels, of the whole frame, of which the image may be a border or a tile."""
        (width, height), (share_x, share_y, _, _) = self.size, self.optics.window_from_uv
        return max(width / share_x, height / share_y)

    def variant(self, name: Hashable, scene: Scene, shared: tuple[str, ...] = ()) -> "Frame":
        """The same sample of another scene, in the same graph. See FrameCache.branch()."""
        self.dependencies.camera_reads += 1  # a replay would swap only this frame's tables
        return replace(self, cache=self.cache.branch(name, shared), scene=scene, built={}, dependencies=Dependencies())

    @property
    def whole_pixels(self) -> int:
        """How many that whole frame has."""
        (width, height), (share_x, share_y, _, _) = self.size, self.optics.window_from_uv
        return round(width / share_x) * round(height / share_y)

    def texture(self, format: str = "RGBA16F") -> Texture:
        """A transient texture of the image's size."""
        return self.graph.texture(self.size, format)


def once_per_frame[T](build: Callable[[Frame], T]) -> Callable[[Frame], T]:
    """For a function that adds passes: it runs when its result is first asked for, so what is unused costs nothing."""

    @functools.wraps(build)
    def call(frame: Frame) -> T:
        dependencies = frame.dependencies
        if build not in frame.built:
            reads = dependencies.camera_reads
            frame.built[build] = build(frame)
            if dependencies.camera_reads != reads:
                dependencies.camera_readers.add(build)
        elif build in dependencies.camera_readers:
            dependencies.camera_reads += 1
        result: T = frame.built[build]
        return result

    return call


def checked_on_replay[T](build: Callable[[Frame], T]) -> Callable[[Frame], T]:
    """As once_per_frame(), for a result that follows the camera in coarse steps, such as the sun's cascades.

    It may ask where the camera is. A replay calls it again, and goes ahead only if the result is equal.
    """

    @functools.wraps(build)
    def call(frame: Frame) -> T:
        dependencies = frame.dependencies
        if call not in dependencies.checks:
            reads = dependencies.camera_reads
            dependencies.checks[call] = build(frame)
            dependencies.camera_reads = reads
        result: Any = dependencies.checks[call]
        return result  # type: ignore[no-any-return]

    return call


def once_per_image[T](build: Callable[[Frame], T]) -> Callable[[Frame], T]:
    """For work that all samples of an image share. It is cached on all that a frame has but the sample's index."""

    @cached
    @functools.wraps(build)
    def shared(context: Context, image: Keyed[Frame]) -> T:
        return build(replace(image.value, problems=context.problems))

    @functools.wraps(build)
    def call(frame: Frame) -> T:
        return shared(frame, Keyed((frame.scene, frame.camera, frame.settings, frame.size, frame.sample.count), frame))

    return call
