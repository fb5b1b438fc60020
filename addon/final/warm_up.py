"""Compiles a render's shaders before its first sample, a few at a time, so that it shows progress and Esc works."""

from collections.abc import Sequence
from typing import Any

from ..render.gradual import GradualCompiler
from ..render.outputs import Output
from ..render.renderer import Picture, Renderer
from ..settings import Settings
from . import main_thread
from .timeline import Moment

SIDE = 128  # pixels: few, but enough for mirror rays to meet most of the materials that they will


def warm_up(renderer: Renderer, engine: Any, moment: Moment, settings: Settings, outputs: Sequence[Output]) -> None:
    compiler, longest = GradualCompiler(renderer), max(engine.resolution_x, engine.resolution_y, SIDE)
    width, height = (max(side * SIDE // longest, 1) for side in (engine.resolution_x, engine.resolution_y))
    samples = 1 if settings.quality == "DRAFT" else settings.sampling.render

    def attempt() -> None:
        picture = Picture((width, height), samples, outputs)
        compiler.attempt(lambda: renderer.add_sample(picture, moment.scene, moment.camera, settings))
        renderer.release(picture)

    while not engine.test_break():
        main_thread.call(attempt)
        if not compiler.is_busy:
            return
        engine.update_stats("", compiler.progress)
