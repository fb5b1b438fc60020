"""Spreads the compilation of a frame's shaders over many short attempts at it, between which Blender stays usable.

Blender's `gpu` module compiles only on the calling thread. So each attempt may compile a few programs. It draws the
materials that must wait with a stand-in, and is given up if any other program must.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from .. import device
from ..device import CompileBudget, CompileDeferred
from ..scene.camera import Camera
from ..scene.scene import Scene
from ..settings import Settings
from .optional_effects import EFFECTS
from .renderer import Picture, Renderer

FIRST_PROGRAMS = 6  # enough for one edited material, which then never shows a stand-in
SHORT_SECONDS = 0.2  # of compiling, in an attempt


class GradualCompiler:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self._start_over()

    def _start_over(self) -> None:
        self._seconds = SHORT_SECONDS
        self._compiled = self._waiting = 0
        self._was_given_up = False

    @property
    def is_busy(self) -> bool:
        return self._waiting > 0

    @property
    def progress(self) -> str:
        """The total is known once an attempt has reached the end of the frame."""
        total = "" if self._was_given_up else f" of {self._compiled + self._waiting}"
        return f"Compiling shaders, {self._compiled}{total}" if self.is_busy else ""

    def attempt(self, add_sample: Callable[[], None]) -> bool:
        """Whether the sample ran to its end. If `is_busy` afterwards, its picture has stand-ins, or is unfinished."""
        # The passes' own programs come first, as nothing can be shown without them.
        budget = CompileBudget(self._seconds, 1 if self.is_busy else FIRST_PROGRAMS, self._was_given_up)
        start, has_ended = time.monotonic(), False
        with suppress(CompileDeferred), budget.applied():
            add_sample()
            has_ended = True
        if not budget.deferred:
            self._start_over()
            return True
        self._renderer.forget_materials()
        device.finish()  # some drivers compile at the first draw
        # Where the frame itself is slow, compiling gets as much time again, or the attempts would take the most.
        self._seconds = max(SHORT_SECONDS, (time.monotonic() - start) / 2)
        self._compiled += budget.compiled
        self._waiting, self._was_given_up = len(budget.deferred), not has_ended
        return has_ended

    def sketch(self, picture: Picture, scene: Scene, camera: Camera, settings: Settings) -> None:
        """What to show after an attempt was given up: a sample without effects, which takes few programs."""
        for effect in EFFECTS:
            settings = effect.turned_off(settings)
        with CompileBudget(math.inf, prefers_stand_ins=True).applied():
            self._renderer.add_sample(picture, scene, camera, replace(settings, quality="DRAFT"))
        self._renderer.forget_materials()
