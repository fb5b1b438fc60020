"""Every setting, declared once and free of bpy. The renderer receives them as these frozen dataclasses."""

from dataclasses import dataclass

from .indirect import IndirectSettings
from .lighting import LightingSettings
from .material import MaterialSettings
from .media import MediaSettings
from .post import PostSettings
from .style import ObjectSettings, StyleSettings

__all__ = ["MaterialSettings", "ObjectSettings", "Settings"]


@dataclass(frozen=True)
class Settings(PostSettings, StyleSettings, MediaSettings, IndirectSettings, LightingSettings):
    """`scene.penumbra`. Its panels appear in the reverse order of the bases."""
