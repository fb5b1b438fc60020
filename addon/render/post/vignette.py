"""Darker corners."""

from ...device import Block
from ...settings.declaration import uniforms
from ...settings.post import Vignette
from .develop import Stage


def stage(settings: Vignette) -> Stage | None:
    return Stage("vignette/vignette.glsl", {"vignette": Block(uniforms(settings))}) if settings.enabled else None
