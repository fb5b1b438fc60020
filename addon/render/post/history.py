"""The past, for the effects that have one: automatic exposure and trails.

A rendered frame must not depend on which frames this process rendered before. So its history is rebuilt from small
summaries of a bounded window of earlier frames. A viewport has no such duty, and carries its history along.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ...device import Texture, TexturePool
from ...settings.post import PostSettings
from ..core.graph import FrameGraph
from . import exposure, trails
from .film import Film
from .plate import Plate
from .resample import downsample

METER_TEXELS, TRAIL_TEXELS = 128, 480  # a summary's longer side
MAX_METERED_FRAMES = 64


@dataclass(frozen=True)
class FrameSummary:
    """What is kept of one frame. It does not depend on the values of any setting, which may be animated."""

    histogram: Texture | None
    trail_frame: trails.TrailFrame | None


@dataclass(frozen=True)
class History:
    gain: Texture
    trail: trails.Trail | None = None


def is_needed(settings: PostSettings) -> bool:
    return exposure.is_metered(settings.exposure) or settings.trails.enabled


def seconds_remembered(settings: PostSettings) -> float:
    return max(exposure.seconds_remembered(settings.exposure), trails.seconds_remembered(settings.trails))


def summary_texels(settings: PostSettings) -> int:
    return TRAIL_TEXELS if settings.trails.enabled else METER_TEXELS


def frame_summary(
    graph: FrameGraph, image: Texture, film: Film, settings: PostSettings, vectors: Texture | None = None
) -> FrameSummary:
    """`vectors` say, in pixels, where each pixel was a step ago."""
    size, has_trails = film.size_at(summary_texels(settings)), settings.trails.enabled
    small = downsample(graph, "history", image, Texture(size) if has_trails else graph.texture(size, "RGBA32F"))
    counts = exposure.histogram(graph, small, film) if exposure.is_metered(settings.exposure) else None
    if not has_trails:
        return FrameSummary(counts, None)
    return FrameSummary(counts, trails.TrailFrame(film, small, vectors and trails.origins(graph, image, vectors, size)))


def remember(
    graph: FrameGraph, before: History | None, now: FrameSummary, seconds: float, settings: PostSettings
) -> History:
    """The history that has seen `now`, `seconds` after `before`. Its trail is transient."""
    if now.histogram:
        gain = exposure.adapt(graph, now.histogram, before.gain if before else None, seconds, settings.exposure)
    else:
        gain = exposure.manual_gain(settings.exposure)
    if not now.trail_frame:
        return History(gain)
    return History(
        gain, trails.step(graph, now.trail_frame, gain, before.trail if before else None, seconds, settings.trails)
    )


def window(frame: int, frames_per_second: float, settings: PostSettings) -> list[int]:
    """The frames that `frame` remembers, up to itself. A long window is thinned out on a grid that all frames share."""
    metered = math.ceil(exposure.seconds_remembered(settings.exposure) * frames_per_second)
    stride = max(math.ceil(metered / MAX_METERED_FRAMES), 1)
    trailed = math.ceil(trails.seconds_remembered(settings.trails) * frames_per_second)
    on_grid = {each for each in range(frame - metered, frame) if each % stride == 0}
    return sorted(on_grid | set(range(frame - trailed, frame + 1)))


class HistoryWindow:
    """Rebuilds each frame's history, and keeps the summaries that the next frame will want."""

    def __init__(self) -> None:
        self._summaries: dict[int, FrameSummary | None] = {}
        self._kind: object = None

    def recall(
        self,
        pool: TexturePool,
        frame: int,
        frames_per_second: float,
        shot: object,
        settings: PostSettings,
        take: Callable[[int], FrameSummary | None],
    ) -> History | None:
        """`take` makes the summary of a frame, or gives None if there is no such frame. A new `shot` forgets all."""
        kind = (shot, exposure.is_metered(settings.exposure), settings.trails.enabled)
        known = self._summaries if kind == self._kind else {}
        frames = window(frame, frames_per_second, settings) if is_needed(settings) else []
        self._summaries, self._kind = {each: known[each] if each in known else take(each) for each in frames}, kind
        graph = FrameGraph(pool)
        trails_from = frame - math.ceil(trails.seconds_remembered(settings.trails) * frames_per_second)
        history, previous = None, frame
        for each, seen in self._summaries.items():
            if seen:
                wanted = seen if each >= trails_from else FrameSummary(seen.histogram, None)
                history = remember(graph, history, wanted, (each - previous) / frames_per_second, settings)
                previous = each
        graph.execute([history.trail.ghost] if history and history.trail else [])
        return history


class LiveHistory:
    """The history of a viewport, which runs by the clock."""

    WAKING_STEP = 1 / 24  # seconds: the time that a viewport spent at rest does not count

    def __init__(self) -> None:
        self._memory: History | None = None
        self._time = self._settles_at = -math.inf

    @property
    def is_settled(self) -> bool:
        return self._time >= self._settles_at

    def update(
        self, pool: TexturePool, plate: Plate, settings: PostSettings, time: float, has_changed: bool
    ) -> History | None:
        """The history at `time`, in seconds. `has_changed` says that the scene or the view has.

        The plate's velocity, if it has one, leads back to the last update.
        """
        if not is_needed(settings):
            self._memory, self._settles_at = None, -math.inf
            return None
        seconds = self.WAKING_STEP if self.is_settled else time - self._time
        self._time = time
        if has_changed and self._memory:
            self._settles_at = time + seconds_remembered(settings)
        graph = FrameGraph(pool)
        before = None if self.is_settled else self._memory
        earlier, now = self._memory, frame_summary(graph, plate.color, plate.film, settings, plate.velocity)
        self._memory = remember(graph, before, now, seconds, settings)
        trail = self._memory.trail
        graph.execute([trail.held, trail.ghost] if trail else [])
        for texture in (earlier.trail.held, earlier.trail.ghost) if earlier and earlier.trail else ():
            pool.reclaim(texture)
        return self._memory
