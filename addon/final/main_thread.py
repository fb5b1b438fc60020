"""Lets a render on one of Blender's job threads do its GPU work on the main thread.

A job can have a GPU context of its own, but Blender then holds its drawing lock for the whole frame: the first editor
that redraws freezes the interface, and Esc with it. So the job leaves each task in a list, which a timer works off, and
sleeps until it is done. Penumbra starts no thread and needs no lock: adding to a deque and taking from it are atomic.
"""

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import bpy

from ..device import has_context
from ..errors import PenumbraError

POLL_SECONDS = 0.001  # between a job's looks at its task
IDLE_SECONDS = 0.1  # between looks for a task while nothing renders
ALERT_SECONDS = 1.0  # for this long after a task, the next is looked for at every turn
PATIENCE_SECONDS = 0.5  # with a render that was told to stop
LONGEST_STOP_SECONDS = 30.0  # that disabling the extension waits for a job, which may be evaluating a heavy frame
DISABLED = "the extension was disabled during the render"


@dataclass(eq=False)
class _Task:
    work: Callable[[], Any]
    result: Any = None
    error: BaseException | None = None
    is_done: bool = False


_tasks: deque[_Task] = deque()
_served_at = 0.0
_jobs: list[object] = []  # a token for each that is running
# Blender's threads each start with the defaults of these.
_is_main = ContextVar("is the main thread", default=False)
_is_stopped: ContextVar[Callable[[], bool]] = ContextVar("asks whether the job was stopped")


class _Abandoned(Exception):
    """The main thread does not answer: it is waiting for this render to end, to load a file or to quit."""


@contextmanager
def job(is_stopped: Callable[[], bool]) -> Iterator[None]:
    """`call` works within this block, which ends early if the job is abandoned."""
    token = _is_stopped.set(is_stopped)
    if _is_job_thread():
        _jobs.append(token)
    try:
        if _is_job_thread() and not bpy.app.timers.is_registered(_serve):
            raise PenumbraError(DISABLED)
        yield
    except _Abandoned:
        pass
    finally:
        _is_stopped.reset(token)
        if _is_job_thread():
            _jobs.remove(token)


def _is_job_thread() -> bool:
    """Without a window, the engine has a context wherever it runs."""
    return not (bpy.app.background or _is_main.get())


def call[T](work: Callable[..., T], *arguments: Any) -> T:
    """What `work` returns or raises."""
    if not _is_job_thread():
        return work(*arguments)
    task, patient_until = _Task(lambda: work(*arguments)), time.monotonic() + PATIENCE_SECONDS
    _tasks.append(task)
    while not task.is_done:
        time.sleep(POLL_SECONDS)
        if time.monotonic() < patient_until:
            continue
        if not bpy.app.timers.is_registered(_serve) and _withdraw(task):
            raise PenumbraError(DISABLED)
        if _is_stopped.get()() and _withdraw(task):
            raise _Abandoned
        patient_until = time.monotonic() + PATIENCE_SECONDS
    if task.error:
        raise task.error
    result: T = task.result
    return result


def _withdraw(task: _Task) -> bool:
    """False if the main thread has taken it already."""
    try:
        _tasks.remove(task)
    except ValueError:
        return False
    return True


def _redraw_windows() -> None:
    """Closing a window leaves no GPU context until another window has been drawn."""
    manager: Any = bpy.context.window_manager
    for window in manager.windows:
        window.screen.areas[0].tag_redraw()


def _run_next() -> None:
    try:
        task = _tasks.popleft()
    except IndexError:  # withdrawn just now
        return
    try:
        task.result = task.work()
    except BaseException as error:  # whatever it is, the job must not wait for ever
        task.error = error
    task.is_done = True


def _serve() -> float:
    global _served_at
    _is_main.set(True)  # in case the extension was enabled from another context, such as a coroutine's
    if _tasks and not has_context():
        _redraw_windows()
    elif _tasks:
        _run_next()
        _served_at = time.monotonic()
    return 0.0 if time.monotonic() - _served_at < ALERT_SECONDS else IDLE_SECONDS


def register() -> None:
    _is_main.set(True)
    if not bpy.app.background:
        bpy.app.timers.register(_serve, persistent=True)


def unregister() -> None:
    """Returns once the jobs have ended, as they read properties that are about to be freed."""
    if bpy.app.timers.is_registered(_serve):
        bpy.app.timers.unregister(_serve)
    deadline = time.monotonic() + LONGEST_STOP_SECONDS
    while _jobs and time.monotonic() < deadline:
        time.sleep(POLL_SECONDS)
