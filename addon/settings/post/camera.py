"""Settings of the lens, the shutter and the film. Sizes are shares of the frame's longer side."""

from dataclasses import dataclass

from ..declaration import Color, Option, choice, color, integer, number, toggle

FRAMES_PER_SEED = 4099  # three times the pattern's number must stay exact as a float
_IF_AUTO = ("mode", ("AUTO",))


@dataclass(frozen=True)
class DepthOfField:
    enabled: bool = toggle(
        True, "Depth of Field", "Blur what is out of focus. The camera's own Depth of Field must be on too"
    )
    max_size: float = number(
        0.1,
        "Max Size",
        "Limits the blur in a draft, as a share of the frame's longer side",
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
        "Raise it if the streaks of things that spin or swing have corners. Each step reads the scene again",
        (1, 256),
        soft_range=(1, 32),
    )
    max_size: float = number(
        0.25,
        "Max Size",
        "Limits the length of a streak in each step, as a share of the frame's longer side",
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
        Option(0, "MANUAL", "Manual", "Set the brightness yourself, with Stops"),
        Option(1, "AUTO", "Automatic", "Measure the picture, as a camera does. Stops adjusts the result"),
    )
    stops: float = number(0, "Stops", "Each stop doubles the light", (-32, 32), soft_range=(-6, 6))
    adaptation_time: float = number(
        0.5,
        "Adaptation Time",
        "How slowly the exposure follows a change in brightness. After this time it is about two thirds there",
        (0, 30),
        soft_range=(0, 3),
        unit="TIME_ABSOLUTE",
        shown_if=_IF_AUTO,
    )
    middle_grey: float = number(
        0.18,
        "Middle Grey",
        "The brightness that the picture's average is brought to",
        (0.01, 1),
        shown_if=_IF_AUTO,
        advanced=True,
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
    enabled: bool = toggle(
        False, "Chromatic Aberration", "Add colored fringes toward the frame's edge, as a cheap lens does"
    )
    strength: float = number(
        0.005,
        "Strength",
        "How wide the fringes are. Negative values swap red and blue",
        (-0.1, 0.1),
        soft_range=(-0.03, 0.03),
    )


@dataclass(frozen=True)
class Vignette:
    enabled: bool = toggle(False, "Vignette", "Darken the image toward its corners")
    strength: float = number(0.7, "Strength", "How dark the corners get", (0, 1), unit="FACTOR")
    radius: float = number(0.75, "Radius", "The size of the clear middle. At 1 it reaches the corners", (0, 2))
    softness: float = number(0.5, "Softness", "How gradually the picture darkens", (0.001, 1))
    roundness: float = number(1, "Roundness", "1 is a circle; 0 has the frame's proportions", (0, 1), unit="FACTOR")
    tint: Color = color((0, 0, 0), "Tint", "The color that the corners darken toward", advanced=True)


@dataclass(frozen=True)
class Grain:
    enabled: bool = toggle(False, "Film Grain", "Add noise that follows brightness and changes with each frame")
    strength: float = number(0.12, "Strength", "How visible the grain is", (0, 0.5), unit="FACTOR")
    size: float = number(1, "Size", "A grain's width, in thousandths of the frame's longer side", (0.1, 20))
    chroma: float = number(0.3, "Chroma", "How colorful the grain is. 0 is grey", (0, 1), unit="FACTOR")
    seed: int = integer(0, "Seed", "Picks another pattern", (0, 1000), advanced=True)
