"""Settings of the camera and film effects."""

from dataclasses import dataclass

from ..declaration import declarations, section
from .camera import Aberration, DepthOfField, Exposure, Grain, MotionBlur, Vignette
from .color import Grade, Tone
from .glare import Bloom, Flare, Trails

__all__ = [
    "AFTER_SAMPLING",
    "Aberration",
    "Bloom",
    "DepthOfField",
    "Exposure",
    "Flare",
    "Grade",
    "Grain",
    "MotionBlur",
    "PostSettings",
    "Tone",
    "Trails",
    "Vignette",
]


@dataclass(frozen=True)
class PostSettings:
    dof: DepthOfField = section(DepthOfField, "Depth of Field", "Blur from the camera's focus, f-stop and blades")
    motion_blur: MotionBlur = section(MotionBlur, "Motion Blur", "Blur from the scene's shutter")
    exposure: Exposure = section(Exposure, "Exposure", "How much light reaches the film")
    bloom: Bloom = section(Bloom, "Bloom", "A glow around bright things")
    flare: Flare = section(Flare, "Lens Flare", "Ghosts, a halo and streaks from bright things and lights")
    trails: Trails = section(Trails, "Trails", "A fading ghost behind bright things that move")
    aberration: Aberration = section(Aberration, "Chromatic Aberration", "Colored fringes toward the frame's edge")
    vignette: Vignette = section(Vignette, "Vignette", "Darker corners")
    grain: Grain = section(Grain, "Film Grain", "Noise that changes with each frame")
    tone: Tone = section(Tone, "Tone Curve", "How light is fitted into the display's range")
    grade: Grade = section(Grade, "Grade", "Color correction and look-up tables")


# The sections that work on the mean of an image's samples. The other two blur each sample.
AFTER_SAMPLING = tuple(name for name in declarations(PostSettings) if name not in ("dof", "motion_blur"))
