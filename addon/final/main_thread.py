"""Lets a render on one of Blender's job threads do its GPU work on the main thread.

A job can have a GPU context of its own, but Blender then holds its drawing lock for the whole frame: the first editor
that redraws freezes the interface, and Esc with it.
"""

import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any

import bpy

from ..device import Texture
from ..errors import PenumbraError

IDLE_SECONDS = 0.1  # between looks at the queue while nothing renders
ALERT_SECONDS = 1.0  # for this long after a task, the next is looked for at every turn
PATIENCE_SECONDS = 0.5  # with a render that was told to stop
LONGEST_STOP_SECONDS = 30.0  # that disabling the extension waits for a job, which may be evaluating a heavy frame
DISABLED = "the extension was disabled during the render"

_tasks: queue.SimpleQueue[tuple[Future[Any], Callable[[], Any]]] = queue.SimpleQueue()
_served_at = 0.0
_job = threading.local()
_endings: set[threading.Event] = set()  # one for each job that is running


class _Abandoned(Exception):
    """The main thread does not answer: it is waiting for this render to end, to load a file or to quit."""


@contextmanager
def job(is_stopped: Callable[[], bool]) -> Iterator[None]:
    """`call` works within this block, which ends early if the job is abandoned."""
    _job.is_stopped, ending = is_stopped, threading.Event()
    if _is_job_thread():
        _endings.add(ending)
    try:
        if _is_job_thread() and not bpy.app.timers.is_registered(_serve):
            raise PenumbraError(DISABLED)
        yield
    except _Abandoned:
        pass
    finally:
        _job.is_stopped = None
        _endings.discard(ending)
        ending.set()


def _is_job_thread() -> bool:
    """Without a window, the engine has a context wherever it runs."""
    return not bpy.app.background and threading.current_thread() is not threading.main_thread()


def call[T](task: Callable[..., T], *arguments: Any) -> T:
    """What `task` returns or raises."""
    if not _is_job_thread():
        return task(*arguments)
    future: Future[T] = Future()
    _tasks.put((future, lambda: task(*arguments)))
    while not wait([future], PATIENCE_SECONDS).done:
        if not bpy.app.timers.is_registered(_serve) and future.cancel():
            raise PenumbraError(DISABLED)
        if _job.is_stopped() and future.cancel():
            raise _Abandoned
    return future.result()


def _has_context() -> bool:
    """Closing a window leaves no GPU context until another window has been drawn."""
    try:
        return Texture((1, 1)).storage is not None
    except PenumbraError:
        manager: Any = bpy.context.window_manager
        for window in manager.windows:
            window.screen.areas[0].tag_redraw()
        return False


def _serve() -> float:
    global _served_at
    if not _tasks.empty() and _has_context():
        future, task = _tasks.get()
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(task())
            except Exception as error:
                future.set_exception(error)
        _served_at = time.monotonic()
    return 0.0 if time.monotonic() - _served_at < ALERT_SECONDS else IDLE_SECONDS


def register() -> None:
    if not bpy.app.background:
        bpy.app.timers.register(_serve, persistent=True)


def unregister() -> None:
    """Returns once the jobs have ended, as they read properties that are about to be freed."""
    if bpy.app.timers.is_registered(_serve):
        bpy.app.timers.unregister(_serve)
    for ending in list(_endings):
        ending.wait(LONGEST_STOP_SECONDS)
