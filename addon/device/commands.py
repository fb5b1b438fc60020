"""A list of calls to the gpu module, made together after Python has prepared them all.

Preparing a pass takes about three times as long when the driver has just run and emptied the processor's caches.
"""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from typing import Any

import gpu

from .statistics import counters
from .texture_slots import forget_bound_textures

type Command = tuple[Callable[..., object], tuple[Any, ...]]
type State = tuple[str, str, bool]  # blending, depth test, depth write

MAX_WAITING_TARGETS = 28  # Blender attaches a texture to 32 frame buffers at most
_gpu_state: Any = gpu.state


class CommandBuffer:
    """Commands that were issued, to issue again."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self.is_invalid = False  # by a read-back, on whose result later commands may depend

    def uses_of(self, storages: Sequence[object]) -> list[list[int]]:
        """For each of these textures or buffers, the commands that bind it."""
        uses: dict[int, list[int]] = {id(each): [] for each in storages}
        for index, (_, arguments) in enumerate(self.commands):
            if len(arguments) == 2 and id(arguments[1]) in uses:
                uses[id(arguments[1])].append(index)
        return [uses[id(each)] for each in storages]

    def rebind(self, uses: list[list[int]], storages: Sequence[object]) -> None:
        for indices, storage in zip(uses, storages, strict=True):
            for index in indices:
                call, (name, _) = self.commands[index]
                self.commands[index] = call, (name, storage)

    def play(self) -> None:
        with command_list() as commands:
            commands.waiting += self.commands
            commands.forget_state()


class CommandList:
    """Inside its `with` block, commands wait here. Blocks may nest; the outermost one issues what is left."""

    def __init__(self) -> None:
        self.waiting: list[Command] = []
        self._issued: list[list[Command]] = []
        self._depth = self._targets = 0
        self._open: list[tuple[bool, State]] = []  # for each `begin`: whether it bound a frame buffer, and its state
        self._state: State | None = None  # after the waiting commands, if that is known
        self.command_buffer: CommandBuffer | None = None

    def __enter__(self) -> "CommandList":
        if self._depth == 0:
            forget_bound_textures()
            self._token = _current.set(self)
            self._blenders = self._state = (
                _gpu_state.blend_get(),
                _gpu_state.depth_test_get(),
                _gpu_state.depth_mask_get(),
            )
        self._depth += 1
        return self

    def __exit__(self, *_error: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            _current.reset(self._token)
            try:
                self.flush()
            finally:
                while _bound:  # only after a command has failed
                    _unbind()
                _set_state(*self._blenders)

    def begin(self, frame_buffer: Any, attachments: object, state: State) -> None:
        """Draw with `state` until `end`; into `frame_buffer`, unless that is None."""
        self._open.append((frame_buffer is not None, state))
        if frame_buffer is not None:  # it does not keep its attachments alive, so the command does
            self.waiting.append((_bind, (frame_buffer, attachments)))
        self._change_state(state)

    def end(self) -> None:
        if self._open.pop()[0]:
            self.waiting.append((_unbind, ()))
        if self._open:
            self._change_state(self._open[-1][1])
        self._targets += 1
        if self._targets >= MAX_WAITING_TARGETS:
            self.flush()

    def _change_state(self, state: State) -> None:
        if state != self._state:
            self._state = state
            self.waiting.append((_set_state, state))

    def forget_state(self) -> None:
        self._state = None

    def record(self, command_buffer: CommandBuffer | None) -> None:
        """From here on, keep the commands on `command_buffer` as well, or on none."""
        if command_buffer is not self.command_buffer:
            self.flush()
            self.command_buffer = command_buffer
            self.forget_state()

    def flush(self) -> None:
        if self.command_buffer:
            self.command_buffer.commands += self.waiting
        # A binding does not keep its buffer alive, so the commands of a target that is still open are kept.
        self._issued = [*self._issued, self.waiting] if self._open else []
        commands, self.waiting, self._targets = self.waiting, [], 0
        for call, arguments in commands:
            call(*arguments)


_bound: list[Any] = []  # frame buffers, innermost last. Only one thread draws: see final/main_thread.py
_current: ContextVar[CommandList | None] = ContextVar("command list", default=None)


def _bind(frame_buffer: Any, _attachments: object) -> None:
    binding = frame_buffer.bind()
    binding.__enter__()
    _bound.append(binding)


def _unbind() -> None:
    if _bound:
        _bound.pop().__exit__(None, None, None)


def _set_state(blend: str, depth_test: str, depth_write: bool) -> None:
    _gpu_state.blend_set(blend)
    _gpu_state.depth_test_set(depth_test)
    _gpu_state.depth_mask_set(depth_write)


def command_list() -> CommandList:
    """The one that is open, or a new one."""
    return _current.get() or CommandList()


def submit(*commands: Command) -> None:
    """Outside of a command list they are issued at once."""
    if current := _current.get():
        current.waiting += commands
        return
    for call, arguments in commands:
        call(*arguments)


def flush() -> None:
    """Before anything is read back."""
    if current := _current.get():
        current.flush()
        if current.command_buffer:
            current.command_buffer.is_invalid = True


# The calls in which the driver does the work. The benchmark times them apart.


def draw(batch: Any, shader: Any, instances: int) -> None:
    counters["draw calls"] += 1
    batch.draw_instanced(shader, instance_start=0, instance_count=instances)


def dispatch(shader: Any, *groups: int) -> None:
    gpu.compute.dispatch(shader, *groups)


def clear(storage: Any, format: str, value: Iterable[float]) -> None:
    storage.clear(format=format, value=value)
