"""How a render pass is declared."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from ...arrays import Floats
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
    is_noisy: bool = False  # it holds traced light, and is denoised
    divisor: str = ""  # an output that it is divided by once both are averaged
    attribute: Attribute | None = None  # what meshes need for it
    sections: tuple[str, ...] = ()  # of the settings that shape it
    neutral: float = 0.0  # the value that changes nothing in a composite

    @property
    def pass_names(self) -> list[str]:
        """Blender's passes, which share its channels out evenly."""
        return [self.name]

    @property
    def pass_channels(self) -> str:
        return self.channels[: len(self.channels) // len(self.pass_names)]

    def accumulate(self, frame: Frame, earlier: Texture | None) -> Texture:
        """The result of the samples so far: of this one, and of those in `earlier`."""
        latest, mean = self.build(frame), frame.texture("RGBA32F")
        reads = {"latest_sample": latest, "earlier_mean": earlier or latest}
        params = {"weight": 1 / (frame.sample.index + 1)}
        frame.graph.draw("accumulate", "film/accumulate.frag.glsl", reads, {"mean": mean}, params)
        return mean

    def pixels(self, texture: Texture) -> Floats:
        """What `accumulate` has made, as (height, width, channels)."""
        return texture.read()[..., : len(self.channels)]
