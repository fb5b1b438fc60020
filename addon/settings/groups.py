"""The groups in which the panels and the reference show the scene's sections."""

from . import Settings
from .declaration import Section, declarations
from .post import PostSettings
from .style import StyleSettings

_FILM = ("grain", "tone", "grade")


def _group_of(name: str) -> str:
    if name in declarations(StyleSettings):
        return "Style"
    if name in declarations(PostSettings):
        return "Film" if name in _FILM else "Camera"
    return "Sampling" if name == "sampling" else "Lighting"


GROUPS = {
    title: {
        name: declared
        for name, declared in declarations(Settings).items()
        if isinstance(declared, Section) and _group_of(name) == title
    }
    for title in ("Sampling", "Lighting", "Style", "Camera", "Film")
}
