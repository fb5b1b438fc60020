"""Settings of the lens, the shutter and the film. Sizes are shares of the frame's longer side."""

from dataclasses import dataclass

from ..declaration import Color, Option, choice, color, integer, number, toggle

FRAMES_PER_SEED = 4099  # three times the pattern's number must stay exact as a float
_IF_AUTO = ("mode", ("AUTO",))


@dataclass(frozen=True)
class DepthOfField:
    enabled: bool = toggle(True, "Depth of Field", "Blur what is out of focus, if the camera's Depth of Field is on")
    max_size: float = number(
        0.1,
        "Max Size",
        "The widest blur that a one-sample image gets, as a share of the frame's longer side",
        (0.005, 0.3),
        unit="FACTOR",
        advanced=True,
    )


@dataclass(frozen=True)
class MotionBlur:
    enabled: bool = toggle(True, "Motion Blur", "Blur what moves, if the scene's Motion Blur is on")
    steps: int = integer(
        8,
        "Steps",
        "How many moments of the open shutter a Final render evaluates. More follow a curved path more closely",
        (1, 256),
        soft_range=(1, 32),
    )
    max_size: float = number(
        0.25,
        "Max Size",
        "The longest streak that one moment gets, as a share of the frame's longer side",
        (0.005, 0.5),
        unit="FACTOR",
        advanced=True,
    )


@dataclass(frozen=True)
class Exposure:
    enabled: bool = toggle(False, "Exposure", "Brighten or darken the image before the other effects see it")
    mode: str = choice(
        "AUTO",
        "Mode",
        "How the exposure is found",
        Option(0, "MANUAL", "Manual", "By Stops alone"),
        Option(1, "AUTO", "Automatic", "From a histogram of the image's luminance, plus Stops"),
    )
    stops: float = number(0, "Stops", "Each stop doubles the light", (-32, 32), soft_range=(-6, 6))
    adaptation_time: float = number(
        0.5,
        "Adaptation Time",
        "Seconds in which exposure makes up 63% of a change in brightness. 0 follows at once",
        (0, 30),
        soft_range=(0, 3),
        unit="TIME_ABSOLUTE",
        shown_if=_IF_AUTO,
    )
    middle_grey: float = number(
        0.18, "Middle Grey", "The luminance that the image's average gets", (0.01, 1), shown_if=_IF_AUTO, advanced=True
    )
    min_stops: float = number(
        -10, "Min Stops", "The most that the meter may darken", (-32, 0), shown_if=_IF_AUTO, advanced=True
    )
    max_stops: float = number(
        10, "Max Stops", "The most that the meter may brighten", (0, 32), shown_if=_IF_AUTO, advanced=True
    )
    ignore_dark: float = number(
        0.2,
        "Ignore Dark",
        "The darkest share of the image, which the meter leaves out",
        (0, 0.7),
        unit="FACTOR",
        shown_if=_IF_AUTO,
        advanced=True,
    )
    ignore_bright: float = number(
        0.05,
        "Ignore Bright",
        "The brightest share of the image, which the meter leaves out",
        (0, 0.25),
        unit="FACTOR",
        shown_if=_IF_AUTO,
        advanced=True,
    )


@dataclass(frozen=True)
class Aberration:
    enabled: bool = toggle(False, "Chromatic Aberration", "Let the lens magnify each wavelength differently")
    strength: float = number(
        0.005,
        "Strength",
        "How much larger the red end of the spectrum is drawn than green, and the blue end smaller",
        (-0.1, 0.1),
        soft_range=(-0.03, 0.03),
    )


@dataclass(frozen=True)
class Vignette:
    enabled: bool = toggle(False, "Vignette", "Darken the image toward its corners")
    strength: float = number(0.7, "Strength", "How much light is lost outside the vignette", (0, 1), unit="FACTOR")
    radius: float = number(0.75, "Radius", "Where half of the darkening is reached; the corners are at 1", (0, 2))
    softness: float = number(0.5, "Softness", "How far the edge spreads to each side of the radius", (0.001, 1))
    roundness: float = number(1, "Roundness", "1 is a circle; 0 has the frame's proportions", (0, 1), unit="FACTOR")
    tint: Color = color((0, 0, 0), "Tint", "The color of the filter outside the vignette", advanced=True)


@dataclass(frozen=True)
class Grain:
    enabled: bool = toggle(False, "Film Grain", "Add noise that follows brightness and changes with each frame")
    strength: float = number(
        0.12, "Strength", "The noise's deviation at middle grey, as a share of the light", (0, 0.5), unit="FACTOR"
    )
    size: float = number(1, "Size", "A grain's width, in thousandths of the frame's longer side", (0.1, 20))
    chroma: float = number(0.3, "Chroma", "0 is grey grain; at 1 each channel has its own", (0, 1), unit="FACTOR")
    seed: int = integer(0, "Seed", "Picks another pattern", (0, 1000), advanced=True)
