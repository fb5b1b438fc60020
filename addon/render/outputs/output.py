"""How a render pass is declared."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from ...device import Texture
from ...scene.materials import Attribute
from ..core.frame import Frame


@dataclass(frozen=True)
class Output:
    name: str
    channels: str  # one letter for each
    kind: Literal["COLOR", "VALUE", "VECTOR"]
    build: Callable[[Frame], Texture]
    # The view layer's property that asks for it. One written "penumbra.<name>" is created for it.
    switch: str = ""
    tooltip: str = ""
    _: KW_ONLY
    is_averaged: bool = True  # otherwise it is taken once, at the pixels' centres
    divisor: str = ""  # an output that it is divided by once both are averaged
    attribute: Attribute | None = None  # what meshes need for it
    sections: tuple[str, ...] = ()  # of the settings that shape it
    neutral: float = 0.0  # the value that changes nothing in a composite
