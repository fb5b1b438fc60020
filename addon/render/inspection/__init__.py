"""What the viewport overlay draws besides the picture. All of it is light for the display, with no view transform."""

from collections.abc import Callable
from functools import lru_cache, partial

from ...device import Texture
from ...scene.wireframe import ISLAND
from ...settings.overlay import CHANNELS, INDIRECT
from ..core.frame import Frame
from ..outputs import Output
from . import views
from .effects import effects
from .gi import inspect_indirect

__all__ = ["effects_output", "inspection_output"]

_VIEWS: dict[str, Callable[[Frame], Texture]] = {
    **{each.name: partial(views.channel, each.number) for each in CHANNELS},
    "OCCLUSION": views.occlusion,
    "CASCADES": views.cascades,
    "LIGHT_COUNT": views.light_count,
    **{each.name: partial(inspect_indirect, kind=each.name) for each in INDIRECT},
}


def inspection_output(view: str) -> Output:
    return Output(view, "RGBA", "COLOR", _VIEWS[view], is_averaged=False)


@lru_cache(maxsize=64)  # equal options must give an equal Output, or the viewport would start over on every redraw
def effects_output(lines: bool, occlusion: float, shadows: float) -> Output:
    build = partial(effects, lines, occlusion, shadows)
    return Output("Effects", "RGBA", "COLOR", build, attribute=ISLAND if lines else None)
