"""The order of the camera and film effects, which is the order in which light meets them."""

from dataclasses import replace

from ...device import Texture
from ...settings.declaration import switch_of
from ...settings.post import AFTER_SAMPLING, PostSettings
from ..core.graph import FrameGraph
from . import aberration, bloom, dof, exposure, flare, grade, grain, history, lut, motion_blur, tone, vignette
from .develop import develop
from .glow import Glow
from .plate import Plate

_SWITCHES = {name: switch_of(type(getattr(PostSettings(), name))) for name in AFTER_SAMPLING}


def blur(graph: FrameGraph, plate: Plate, settings: PostSettings) -> Texture:
    """Depth of field and motion blur, which the engine applies to each sample and not to their mean."""
    defocused = replace(plate, color=dof.add(graph, plate, settings.dof))
    return motion_blur.add(graph, defocused, settings.motion_blur)


def is_idle(settings: PostSettings) -> bool:
    """Whether `add` does nothing after `blur`."""
    return all(getattr(getattr(settings, name), switch) == off for name, (switch, off) in _SWITCHES.items())


def add(graph: FrameGraph, plate: Plate, settings: PostSettings, past: history.History | None = None) -> Texture:
    """Add the passes of the effects that are on, and return their result: the picture's own texture if none is.

    `past` has seen this picture and those before it. Without it, the picture is a still.
    """
    plate = replace(plate, color=blur(graph, plate, settings))
    if is_idle(settings):
        return plate.color
    if past is None and history.is_needed(settings):
        summary = history.frame_summary(graph, plate.color, plate.film, settings)
        past = history.remember(graph, None, summary, 0, settings)
    gain = past.gain if past else exposure.manual_gain(settings.exposure)
    glow = Glow(graph, plate.film)
    bloom.add(graph, plate, gain, glow, settings.bloom)
    flare.add(graph, plate, gain, glow, settings.flare)
    if past and past.trail:
        glow.add("trails", past.trail.ghost, settings.trails.strength, settings.trails.tint, past.trail.film)
    return develop(
        graph,
        plate,
        aberration.stage(settings.aberration, plate.film),
        exposing=(
            exposure.stage(settings.exposure, gain),
            glow.stage(),
            vignette.stage(settings.vignette),
            grain.stage(settings.grain, plate.film, plate.frame),
        ),
        finishing=(
            tone.stage(settings.tone),
            grade.stage(settings.grade),
            lut.stage(settings.grade),
        ),
    )
