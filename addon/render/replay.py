"""While the artist orbits or drags, a draft is the last draft's commands again, with a few other things bound."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

from ..device import Loan, Texture, TexturePool, counters
from ..scene.camera import Camera
from ..scene.scene import Scene
from .core.frame import Frame, Problems
from .core.graph import Recording
from .geometry.gpu_scene import gpu_scene
from .geometry.meshes import camera_draw_list
from .gi.lookup import has_bounces
from .gi.voxels import voxel_levels
from .shadows.maps import shadow_plan, shadows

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
    uses: list[list[int]]  # of what _changing() lists
    means: dict[str, Loan]
    problems: Problems


def _surroundings(frame: Frame) -> object:
    """What follows the camera in steps. Each is worked out once a frame, so the passes need not ask the camera."""
    return shadow_plan(frame), camera_draw_list(frame), has_bounces(frame) and voxel_levels(frame)


def _changing(frame: Frame) -> list[object]:
    scene = gpu_scene(frame)
    return [scene.instances.storage, *(each.storage for each in (frame.view.block, *scene.material_blocks.values()))]


def _lasting(scene: Scene) -> object:
    """In a drag, all but the instances' places and the materials' constants. A full draft follows when it pauses."""
    if scene.gi_freeze is None:
        return scene
    shapes = [(it.variant, it.settings, it.textures, it.may_mirror) for it in scene.geometry.materials]
    return scene.gi_freeze, scene.lights, scene.world, scene.film, scene.geometry.bounds.tobytes(), shapes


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
        earlier, self._subject = self._subject, (_lasting(frame.scene), frame.settings, frame.size, optics, outputs)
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
        shadows(frame)
        frame.graph.execute()
        recorded.recording.command_buffer.rebind(recorded.uses, _changing(frame))
        recorded.recording.command_buffer.play()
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
        if not (recording.command_buffer.is_invalid or "was_asked" in vars(watched)):
            loans = dict(zip(means, self._pool.loans(means.values()), strict=True))
            problems = Problems(dict(frame.problems.warnings), dict(frame.problems.errors))
            self._recorded = _Recorded(
                surroundings, recording, recording.command_buffer.uses_of(_changing(frame)), loans, problems
            )
        return means
