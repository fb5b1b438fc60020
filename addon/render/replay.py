"""While only the camera moves, a draft is the last draft's commands again, with another `view` block."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

from ..device import Loan, Texture, TexturePool, counters
from ..scene.camera import Camera
from .frame import Frame, Problems
from .graph import Recording
from .indirect.cache import has_bounces
from .indirect.voxels import voxel_levels
from .meshes import camera_draw_list
from .passes.shadows import shadow_plan

_PLACING = frozenset(("world_from_view", "planes"))


class _WatchedCamera(Camera):
    """It notes when it is asked where it is. A pass that asks, such as the fog's, cannot be replayed."""

    @classmethod
    def like(cls, camera: Camera) -> "_WatchedCamera":
        return cls(*[getattr(camera, each.name) for each in fields(camera)])

    def __getattribute__(self, name: str) -> Any:
        if name in _PLACING:
            object.__setattr__(self, "was_asked", True)
        return object.__getattribute__(self, name)


@dataclass(frozen=True)
class _Recorded:
    surroundings: object
    recording: Recording
    view_uses: list[int]
    means: dict[str, Loan]
    problems: Problems


def _surroundings(frame: Frame) -> object:
    """What follows the camera in steps. Each is worked out once a frame, so the passes need not ask the camera."""
    return shadow_plan(frame), camera_draw_list(frame), has_bounces(frame) and voxel_levels(frame)


class Replay:
    def __init__(self, pool: TexturePool) -> None:
        self._pool = pool
        self._subject: object = None
        self._recorded: _Recorded | None = None

    def forget(self) -> None:
        """Before anything else is rendered: that may change what the commands read."""
        self._recorded = None

    def means(self, frame: Frame, outputs: object, render: Callable[[Frame], dict[str, Texture]]) -> dict[str, Texture]:
        """What `render` returns. If it is called, it is with a frame like this one."""
        camera = frame.camera
        optics = (camera.clip_from_view.tobytes(), camera.window_from_uv, camera.lens, camera.motion)
        earlier, self._subject = self._subject, (frame.scene, frame.settings, frame.size, optics, outputs)
        recorded, self._recorded = self._recorded, None
        if earlier != self._subject:
            del recorded
            return render(frame)
        surroundings = _surroundings(frame)
        if recorded and recorded.surroundings == surroundings and self._pool.hold(recorded.recording.loans):
            return self._play(recorded, frame)
        del recorded
        return self._record(frame, surroundings, render)

    def _play(self, recorded: _Recorded, frame: Frame) -> dict[str, Texture]:
        counters["replays"] += 1
        recorded.recording.tape.rebind(recorded.view_uses, frame.view.block.storage)
        recorded.recording.tape.play()
        frame.problems.warnings |= recorded.problems.warnings
        frame.problems.errors |= recorded.problems.errors
        self._recorded = recorded
        return {name: self._pool.renew(loan) for name, loan in recorded.means.items()}

    def _record(
        self, frame: Frame, surroundings: object, render: Callable[[Frame], dict[str, Texture]]
    ) -> dict[str, Texture]:
        watched, block = _WatchedCamera.like(frame.camera), frame.view.block
        view = replace(frame.view, camera=watched)
        vars(view)["block"] = block
        recording = frame.graph.recording = Recording()
        means = render(replace(frame, camera=watched, view=view))
        if not (recording.tape.is_spoiled or "was_asked" in vars(watched)):
            loans = dict(zip(means, self._pool.loans(means.values()), strict=True))
            problems = Problems(dict(frame.problems.warnings), dict(frame.problems.errors))
            self._recorded = _Recorded(surroundings, recording, recording.tape.uses_of(block.storage), loans, problems)
        return means
