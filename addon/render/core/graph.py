"""The frame graph: passes declare what they read and write, and only those that matter run."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ... import device
from ...device import (
    Block,
    CommandBuffer,
    Defines,
    Image,
    Inputs,
    Layer,
    Loan,
    Outputs,
    Source,
    Texture,
    TexturePool,
    Uniform,
)

type Resource = Texture | Layer | Image | Block
type _Pass = tuple[str, set[Resource], set[Texture], Callable[[], None]]  # name, all it touches, what it writes, run

_WRAPPERS = frozenset((Layer, Image))


def _unwrapped(resources: Iterable[Resource]) -> set[Any]:
    found = set(resources)
    if _WRAPPERS.isdisjoint(map(type, found)):
        return found
    return {each.texture if isinstance(each, Layer | Image) else each for each in found}


@dataclass
class Footprint:
    """The memory that some graphs need if they share a pool."""

    transient: Counter[object] = field(default_factory=Counter)  # the most bytes at one time, for each shape
    persistent: set[Texture] = field(default_factory=set)


@dataclass
class Recording:
    """The passes of a graph that write only transient textures, and the memory that those had."""

    command_buffer: CommandBuffer = field(default_factory=CommandBuffer)
    loans: set[Loan] = field(default_factory=set)


class FrameGraph:
    """Passes for one run, in order.

    Textures from `texture` are transient: they hold memory only from their first pass to their last, and start with
    undefined contents. Any other texture persists, so a pass that writes one always runs.
    """

    def __init__(self, pool: TexturePool, timings: dict[str, float] | None = None) -> None:
        """With `timings`, each pass is waited for and its seconds are added under its name."""
        self.timings = timings
        self._pool = pool
        self._passes: list[_Pass] = []
        self._transient: set[Texture] = set()
        self._when_done: list[Callable[[], None]] = []
        self.recording: Recording | None = None  # set it to have `execute` fill it

    @property
    def pass_count(self) -> int:
        return len(self._passes)

    def when_done(self, call: Callable[[], None]) -> None:
        """Call this once all passes have run."""
        self._when_done.append(call)

    def texture(self, size: tuple[int, ...], format: str = "RGBA16F", layers: int = 0) -> Texture:
        texture = Texture(size, format, layers)
        self._transient.add(texture)
        return texture

    def add(self, name: str, reads: Iterable[Resource], writes: Iterable[Resource], run: Callable[[], None]) -> None:
        written = _unwrapped(writes)
        self._passes.append((name, _unwrapped(reads) | written, written, run))

    def draw(
        self,
        name: str,
        shader: str | Source,
        reads: Inputs,
        writes: Outputs,
        params: Mapping[str, Uniform] | None = None,
        defines: Defines | None = None,
        blend: str = "NONE",
        cost: float = 0,
    ) -> None:
        """Add a full-screen pass. The keys of `reads` and `writes` are its names in GLSL, with `params.<key>`.

        A pass that traces rays or loops over lamps gives its `cost` for each pixel: see device/splitting.py.
        """
        inputs = {**reads, "params": Block.shared(params)} if params else reads
        run = partial(device.fullscreen, shader, inputs, writes, defines, blend=blend, cost=cost)
        self.add(name, reads.values(), writes.values(), run)

    def run_now[T](self, name: str, run: Callable[[], T]) -> T:
        """A pass that cannot wait for `execute`, as the passes after it depend on what it reads back."""
        if self.timings is None:
            return run()
        device.finish()
        start, timed = time.perf_counter(), sum(self.timings.values())
        result = run()
        device.finish()
        of_inner_passes = sum(self.timings.values()) - timed
        self.timings[name] = self.timings.get(name, 0.0) + time.perf_counter() - start - of_inner_passes
        return result

    def execute(self, results: Iterable[Texture] = ()) -> None:
        """Run what `results` and the persistent textures need. `results` keep their memory."""
        timings = self.timings
        with self._pool.lending(), device.command_list() as commands:
            if timings is not None:
                commands.flush()
            for name, written, run, finished in self._schedule(set(results)):
                if recording := self.recording:
                    fills_a_cache = not written <= self._transient
                    commands.record(None if fills_a_cache else recording.command_buffer)
                    recording.command_buffer.is_invalid |= fills_a_cache and bool(finished or written & self._transient)
                start = time.perf_counter()
                run()
                if recording:
                    recording.loans.update(self._pool.loans(written & self._transient))
                if timings is not None:
                    device.wait_for(min(written, key=lambda texture: texture.is_depth or texture.is_integer))
                    timings[name] = timings.get(name, 0.0) + time.perf_counter() - start
                for texture in finished:
                    self._pool.reclaim(texture)
            commands.record(None)
        self._passes.clear()
        for call in self._when_done:
            call()
        self._when_done.clear()

    def measure(self, results: Iterable[Texture], footprint: Footprint) -> None:
        """Add what `execute` would need."""
        lent: set[Texture] = set()
        for _, written, _, finished in self._schedule(set(results)):
            lent |= written & self._transient
            at_once: Counter[object] = Counter()
            for texture in lent:
                at_once[texture.shape] += texture.bytes
            footprint.transient |= at_once
            lent -= finished
        touched = (each for _, resources, _, _ in self._passes for each in resources - self._transient)
        footprint.persistent.update(each for each in touched if isinstance(each, Texture))

    def _schedule(self, needed: set[Texture]) -> list[tuple[str, set[Texture], Callable[[], None], set[Texture]]]:
        """The passes that matter, each with the transient textures that it is the last to touch."""
        live = []
        for name, touched, written, run in reversed(self._passes):
            if not (needed.isdisjoint(written) and written <= self._transient):
                finished = (self._transient & touched) - needed
                needed |= finished
                live.append((name, written, run, finished))
        return live[::-1]
