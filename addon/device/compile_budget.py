"""A limit on how long one piece of work may go on compiling programs, so that Blender's interface gets its turn."""

import time
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


class CompileDeferred(Exception):
    """The budget has no room for a program. Unless the caller has a stand-in for it, the work must start over."""


@dataclass
class CompileBudget:
    seconds: float  # from the first compilation, after which no other starts
    least: int = 0  # so many programs compile however long they take
    prefers_stand_ins: bool = False  # it is spent only on programs that have none
    compiled: int = 0
    deferred: set[Hashable] = field(default_factory=set)
    _started: float = 0.0

    def spend(self, program: Hashable, has_stand_in: bool) -> None:
        self._started = self._started if self.compiled else time.monotonic()
        is_spent = self.compiled >= self.least and time.monotonic() - self._started >= self.seconds
        if is_spent or (has_stand_in and self.prefers_stand_ins):
            self.deferred.add(program)
            raise CompileDeferred
        self.compiled += 1

    @contextmanager
    def applied(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


_current: ContextVar[CompileBudget | None] = ContextVar("compile budget", default=None)


def spend(program: Hashable, has_stand_in: bool) -> None:
    if budget := _current.get():
        budget.spend(program, has_stand_in)


def is_compile_limited() -> bool:
    return _current.get() is not None
