"""Every setting, declared once and free of bpy. The renderer receives them as these frozen dataclasses."""

from dataclasses import dataclass

from .lighting import LightingSettings
from .material import MaterialSettings
from .post import PostSettings

__all__ = ["MaterialSettings", "Settings"]


@dataclass(frozen=True)
class Settings(PostSettings, LightingSettings):
    """`scene.penumbra`. Its panels appear in the reverse order of the bases."""
