"""The extension's preferences: Check This GPU.

The check runs in a second Blender, so that it cannot touch the open file, and a driver that crashes takes only that.
"""

import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy

from .. import device
from ..errors import PenumbraError
from .post_operators import Reporting

PACKAGE = __name__.removesuffix(".addon.ui.preferences")
POLL_SECONDS = 0.5
MAX_FAILURES_SHOWN = 8
_TEST = re.compile(r"^ ?(\d+)/(\d+) (.+?) \(\w+\) +(ok|FAILED)?", re.MULTILINE)


@dataclass
class _Check:
    process: subprocess.Popen[bytes]
    folder: tempfile.TemporaryDirectory[str]
    text: str = ""
    status: int | None = None  # the process's, once it has ended
    tests: list[tuple[str, str, str, str]] = field(default_factory=list)  # number, count, label, verdict

    def update(self) -> None:
        self.status = self.process.poll()
        self.text = (Path(self.folder.name) / "report.txt").read_text(encoding="utf-8", errors="replace")
        self.tests = _TEST.findall(self.text)
        if self.status is not None:
            self.folder.cleanup()
            if self.was_cut_short():
                self.text += f"\n{self.summary()}\n"

    def was_cut_short(self) -> bool:
        return not (self.tests and self.tests[-1][3] and self.tests[-1][0] == self.tests[-1][1])

    def failures(self) -> list[str]:
        return [label for _, _, label, verdict in self.tests if verdict == "FAILED"]

    def summary(self) -> str:
        if self.was_cut_short():
            where = f"at {self.tests[-1][2]}" if self.tests else "before its first test"
            return f"The check ended {where}, with exit status {self.status}"
        failed = len(self.failures())
        return f"{failed} of {len(self.tests)} tests failed" if failed else f"All {len(self.tests)} tests passed"


_latest: list[_Check] = []  # none, or one


def _is_running() -> bool:
    return any(check.status is None for check in _latest)


def _start(only: list[str]) -> _Check:
    folder = tempfile.TemporaryDirectory(prefix="penumbra-check-", ignore_cleanup_errors=True)
    command = [bpy.app.binary_path, "--gpu-backend", device.capabilities()["Back end"].lower()]
    command += ["--background", "--addons", PACKAGE]  # the preferences on disk may not have it enabled yet
    command += ["--command", "penumbra", "check", *(["--only", *only] if only else [])]
    options: Any = {"stdin": subprocess.DEVNULL, "stderr": subprocess.STDOUT}
    try:
        with (Path(folder.name) / "report.txt").open("wb") as report:
            return _Check(subprocess.Popen(command, stdout=report, **options), folder)
    except OSError as error:
        raise PenumbraError(f"A second Blender could not be started: {error.strerror}") from error


def _poll() -> float | None:
    if _is_running():
        _latest[0].update()
    manager: Any = bpy.context.window_manager
    for area in (area for window in manager.windows for area in window.screen.areas if area.type == "PREFERENCES"):
        area.tag_redraw()
    return POLL_SECONDS if _is_running() else None


def _stop() -> None:
    if _is_running():
        _latest[0].process.kill()
        _latest[0].process.wait()
        _latest[0].update()


class PENUMBRA_OT_check_gpu(Reporting, bpy.types.Operator):
    """Render small scenes whose answers are known, and run every effect. You can go on working meanwhile"""

    bl_idname = "penumbra.check_gpu"
    bl_label = "Check This GPU"
    __annotations__ = {
        "only": bpy.props.StringProperty(
            name="Only", description="Names of tests, with spaces between them", options={"HIDDEN", "SKIP_SAVE"}
        )
    }

    @classmethod
    def poll(cls, _context: Any) -> bool:
        cls.poll_message_set("Without a window, run `penumbra check`" if bpy.app.background else "It is running")
        return not (bpy.app.background or _is_running())

    def run(self: Any, _scene: Any) -> str:
        _latest[:] = [_start(self.only.split())]
        if not bpy.app.timers.is_registered(_poll):
            bpy.app.timers.register(_poll, persistent=True)
        return "Checking this GPU. Penumbra's preferences show the result"


class PENUMBRA_OT_stop_gpu_check(Reporting, bpy.types.Operator):
    """End the check. The report keeps what it has found so far"""

    bl_idname = "penumbra.stop_gpu_check"
    bl_label = "Stop"

    @classmethod
    def poll(cls, _context: Any) -> bool:
        return _is_running()

    def run(self, _scene: Any) -> str:
        _stop()
        return "Stopped the check"


class PENUMBRA_OT_copy_gpu_report(Reporting, bpy.types.Operator):
    """Copy the whole report, with the names of the GPU and its driver, to paste into a bug report"""

    bl_idname = "penumbra.copy_gpu_report"
    bl_label = "Copy Report"

    @classmethod
    def poll(cls, _context: Any) -> bool:
        return bool(_latest)

    def run(self, _scene: Any) -> str:
        manager: Any = bpy.context.window_manager
        manager.clipboard = _latest[0].text
        return "Copied the report"


def _draw_progress(layout: Any, check: _Check) -> None:
    number, count, label, _ = check.tests[-1] if check.tests else ("1", "1", "Starting", "")
    row = layout.row()
    row.progress(factor=(int(number) - 1) / int(count), text=label)
    row.operator(PENUMBRA_OT_stop_gpu_check.bl_idname, text="", icon="X")


def _draw_result(layout: Any, check: _Check) -> None:
    column, is_well = layout.box().column(), not (check.was_cut_short() or check.failures())
    column.label(text=check.summary(), icon="CHECKMARK" if is_well else "ERROR")
    for label in check.failures()[:MAX_FAILURES_SHOWN]:
        column.label(text=label, icon="DOT")
    column.operator(PENUMBRA_OT_copy_gpu_report.bl_idname, icon="COPYDOWN")


class PenumbraPreferences(bpy.types.AddonPreferences):
    bl_idname = PACKAGE

    def draw(self: Any, _context: Any) -> None:
        self.layout.label(text=device.description(), translate=False)
        if _is_running():
            _draw_progress(self.layout, _latest[0])
            return
        self.layout.operator(PENUMBRA_OT_check_gpu.bl_idname)
        if _latest:
            _draw_result(self.layout, _latest[0])


register, _unregister_classes = bpy.utils.register_classes_factory(
    (PENUMBRA_OT_check_gpu, PENUMBRA_OT_stop_gpu_check, PENUMBRA_OT_copy_gpu_report, PenumbraPreferences)
)


def unregister() -> None:
    _stop()
    if bpy.app.timers.is_registered(_poll):
        bpy.app.timers.unregister(_poll)
    _unregister_classes()
