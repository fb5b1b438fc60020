"""What a camera has beyond a pinhole."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Aperture:
    blades: int = 0  # under 3 is round
    rotation: float = 0.0
    ratio: float = 1.0  # height over width, as an anamorphic lens has it

    @property
    def area(self) -> float:
        """With its corners on the unit circle, and before `ratio`."""
        return self.blades / 2 * math.sin(math.tau / self.blades) if self.blades >= 3 else math.pi

    @property
    def uniform(self) -> tuple[float, float]:
        """The `blades` of glsl/post/aperture.glsl."""
        return float(self.blades), float(self.rotation)


@dataclass(frozen=True)
class Lens:
    radius: float = 0.0  # of the aperture; 0 is a pinhole
    focus_distance: float = 1.0
    aperture: Aperture = Aperture()
    # In a viewport that looks through the camera: as Camera.window_from_uv, but to the camera's frame.
    frame_from_uv: tuple[float, float, float, float] | None = None
