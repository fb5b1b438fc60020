"""While the artist orbits or drags, a draft is the last draft's commands again, with a few other things bound.

Commands can be replayed if no pass asked for `Frame.camera` or read anything back, and every result that is
`checked_on_replay` is still the same.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ..device import Loan, Texture, TexturePool, counters
from ..scene.materials import Material
from ..scene.scene import Scene
from .core.cache import Problems
from .core.frame import Frame
from .core.graph import Recording
from .geometry.gpu_scene import gpu_scene


@dataclass(frozen=True)
class _Recorded:
    checks: dict[Callable[[Frame], object], object]
    recording: Recording
    uses: list[list[int]]  # of what _swapped() lists
    means: dict[str, Loan]
    problems: Problems


def _swapped(frame: Frame) -> list[object]:
    """What a replay binds anew."""
    scene = gpu_scene(frame)
    return [scene.instances.storage, *(each.storage for each in (frame.view.block, *scene.material_blocks.values()))]


def _material_key(material: Material) -> object:
    """All but its constants. A sampler fallback has a block of its own, which is not swapped, so it counts whole."""
    if material.sampler_fallback:
        return material
    return material.variant, material.settings, material.textures, material.may_mirror


def _scene_key(scene: Scene) -> object:
    """In a drag, all but the instances' places and the materials' constants. A full draft follows when it pauses."""
    if scene.gi_freeze is None:
        return scene
    materials = list(map(_material_key, scene.geometry.materials))
    return scene.gi_freeze, scene.lights, scene.world, scene.film, scene.geometry.bounds.tobytes(), materials


class Replay:
    def __init__(self, pool: TexturePool) -> None:
        self._pool = pool
        self._key: object = None
        self._recorded: _Recorded | None = None

    def forget(self) -> None:
        """Before anything else is rendered: that may change what the commands read."""
        self._recorded = None

    def means(self, frame: Frame, outputs: object, render: Callable[[Frame], dict[str, Texture]]) -> dict[str, Texture]:
        """What `render(frame)` returns, without calling it if that can be avoided."""
        optics = frame.optics
        projection = (optics.clip_from_view.tobytes(), optics.window_from_uv, optics.lens, optics.motion)
        earlier, self._key = self._key, (_scene_key(frame.scene), frame.settings, frame.size, projection, outputs)
        recorded, self._recorded = self._recorded, None
        if earlier != self._key:
            del recorded
            return render(frame)
        is_valid = recorded and all(check(frame) == result for check, result in recorded.checks.items())
        if recorded and is_valid and self._pool.hold(recorded.recording.loans):
            return self._play(recorded, frame)
        del recorded
        return self._record(frame, render)

    def _play(self, recorded: _Recorded, frame: Frame) -> dict[str, Texture]:
        counters["replays"] += 1
        frame.graph.execute()  # what the checks have added, such as tiles of the shadow atlas
        recorded.recording.command_buffer.rebind(recorded.uses, _swapped(frame))
        recorded.recording.command_buffer.play()
        frame.problems.include(recorded.problems)
        self._recorded = recorded
        return {name: self._pool.renew(loan) for name, loan in recorded.means.items()}

    def _record(self, frame: Frame, render: Callable[[Frame], dict[str, Texture]]) -> dict[str, Texture]:
        recording = frame.graph.recording = Recording()
        means = render(frame)
        if not (recording.command_buffer.is_invalid or frame.dependencies.camera_reads):
            loans = dict(zip(means, self._pool.loans(means.values()), strict=True))
            problems = Problems(dict(frame.problems.warnings), dict(frame.problems.errors))
            uses = recording.command_buffer.uses_of(_swapped(frame))
            self._recorded = _Recorded(frame.dependencies.checks, recording, uses, loans, problems)
        return means
