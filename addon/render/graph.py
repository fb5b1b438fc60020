"""The frame graph: passes declare what they read and write, and only those that matter run."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from .. import device
from ..device import Block, Defines, Image, Inputs, Layer, Outputs, Source, Texture, TexturePool, Uniform

type Resource = Texture | Layer | Image | Block


@dataclass(frozen=True)
class _Pass:
    name: str
    reads: list[Texture]
    writes: list[Texture]
    run: Callable[[], None]


def _textures(resources: Iterable[Resource]) -> list[Texture]:
    return [each if isinstance(each, Texture) else each.texture for each in resources if not isinstance(each, Block)]


class FrameGraph:
    """Passes for one run, in order.

    Textures from `texture` are transient: they hold memory only from their first pass to their last, and start with
    undefined contents. Any other texture persists, so a pass that writes one always runs.
    """

    def __init__(self, pool: TexturePool) -> None:
        self._pool = pool
        self._passes: list[_Pass] = []
        self._transient: set[Texture] = set()

    def texture(self, size: tuple[int, ...], format: str = "RGBA16F", layers: int = 0) -> Texture:
        texture = Texture(size, format, layers)
        self._transient.add(texture)
        return texture

    def add(self, name: str, reads: Iterable[Resource], writes: Iterable[Resource], run: Callable[[], None]) -> None:
        self._passes.append(_Pass(name, _textures(reads), _textures(writes), run))

    def draw(
        self,
        name: str,
        shader: str | Source,
        reads: Inputs,
        writes: Outputs,
        params: Mapping[str, Uniform] | None = None,
        defines: Defines | None = None,
        blend: str = "NONE",
    ) -> None:
        """Add a full-screen pass. The keys of `reads` and `writes` are its names in GLSL, with `params.<key>`."""

        def run() -> None:
            inputs = {**reads, "params": Block(params)} if params else reads
            device.fullscreen(shader, inputs, writes, defines, blend=blend)

        self.add(name, reads.values(), writes.values(), run)

    def execute(self, results: Iterable[Texture] = (), timings: dict[str, float] | None = None) -> None:
        """Run what `results` and the persistent textures need. `results` keep their memory.

        With `timings`, each pass is waited for and its seconds are added under its name.
        """
        kept = set(results)
        passes = self._live_passes(kept)
        last_use = {texture: each for each in passes for texture in (*each.reads, *each.writes)}
        finished: defaultdict[int, list[Texture]] = defaultdict(list)
        for texture in (self._transient & last_use.keys()) - kept:
            finished[id(last_use[texture])].append(texture)
        waiting = set(self._transient)
        for each in passes:
            for texture in waiting.intersection(each.writes):
                self._pool.lend(texture)
            waiting.difference_update(each.writes)
            start = time.perf_counter()
            each.run()
            if timings is not None:
                device.wait_for(min(each.writes, key=lambda texture: texture.is_depth or texture.is_integer))
                timings[each.name] = timings.get(each.name, 0.0) + time.perf_counter() - start
            for texture in finished[id(each)]:
                self._pool.reclaim(texture)
        self._passes.clear()

    def _live_passes(self, results: set[Texture]) -> list[_Pass]:
        needed = set(results)
        live = []
        for each in reversed(self._passes):
            if any(texture in needed or texture not in self._transient for texture in each.writes):
                needed.update(each.reads, each.writes)
                live.append(each)
        return live[::-1]
