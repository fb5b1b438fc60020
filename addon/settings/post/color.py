"""Settings of the tone curve and the grade."""

from dataclasses import dataclass

from ..declaration import Color, Option, choice, color, number, path, toggle

# The curves that are views of Blender's colour configuration, with their names there.
VIEWS = {
    "AGX": "AgX",
    "FILMIC": "Filmic",
    "PBR_NEUTRAL": "Khronos PBR Neutral",
    "ACES_1_3": "ACES 1.3",
    "ACES_2_0": "ACES 2.0",
}
CURVES = (
    Option(0, "NONE", "None", "Leave it to Blender's view transform"),
    Option(1, "STANDARD", "Standard", "Clip at white, as Blender's Standard view does"),
    *(Option(2 + index, name, view, f"Blender's {view} view") for index, (name, view) in enumerate(VIEWS.items())),
    Option(20, "REINHARD", "Reinhard", "A gentle roll-off that reaches white at the white point"),
    Option(21, "HABLE", "Hable Filmic", "A toe and a shoulder, as film has"),
    Option(22, "GAMMA", "Gamma", "Show the light raised to one over gamma, clipped at white"),
)
LOOKS = (
    Option(0, "NONE", "None", "The view as it is"),
    Option(1, "VERY_LOW_CONTRAST", "Very Low Contrast", "Blender's look of this name"),
    Option(2, "LOW_CONTRAST", "Low Contrast", "Blender's look of this name"),
    Option(3, "MEDIUM_LOW_CONTRAST", "Medium Low Contrast", "Blender's look of this name"),
    Option(4, "MEDIUM_HIGH_CONTRAST", "Medium High Contrast", "Blender's look of this name"),
    Option(5, "HIGH_CONTRAST", "High Contrast", "Blender's look of this name"),
    Option(6, "VERY_HIGH_CONTRAST", "Very High Contrast", "Blender's look of this name"),
    Option(7, "PUNCHY", "Punchy", "Darker and more colorful; AgX only"),
    Option(8, "GREYSCALE", "Greyscale", "Black and white; AgX only"),
)
CURVES_WITH_LOOKS = ("STANDARD", "AGX", "FILMIC")


@dataclass(frozen=True)
class Tone:
    curve: str = choice(
        "NONE",
        "Curve",
        "How bright light is fitted to the display. With any curve but None, set Blender's view to Standard",
        *CURVES,
    )
    look: str = choice("NONE", "Look", "A variation of the view", *LOOKS, shown_if=("curve", CURVES_WITH_LOOKS))
    white: float = number(
        11.2,
        "White Point",
        "The light that becomes white",
        (1, 1e4),
        soft_range=(1, 32),
        shown_if=("curve", ("REINHARD", "HABLE")),
    )
    gamma: float = number(2.2, "Gamma", "Higher is brighter", (0.1, 5), shown_if=("curve", ("GAMMA",)))
    exposure: float = number(
        0,
        "Exposure",
        "Brightens the picture, in stops, without changing what blooms or flares",
        (-32, 32),
        soft_range=(-6, 6),
        shown_if=("curve", tuple(each.name for each in CURVES[1:])),
    )


@dataclass(frozen=True)
class Grade:
    enabled: bool = toggle(False, "Grade", "Correct the colors after the tone curve")
    temperature: float = number(
        6500,
        "Temperature",
        "The light that is to look white, in kelvin: higher warms the image",
        (2000, 15000),
        unit="COLOR_TEMPERATURE",
    )
    tint: float = number(0, "Tint", "Toward green below 0 and toward magenta above", (-100, 100))
    contrast: float = number(
        1, "Contrast", "Above 1, darks get darker and lights get lighter", (0, 4), soft_range=(0.5, 2)
    )
    saturation: float = number(1, "Saturation", "0 is black and white", (0, 4), soft_range=(0, 2))
    lut_file: str = path("LUT", "A look-up table, applied last: .cube, .3dl, .csp, .spi3d, or a Hald or strip image")
    lut_strength: float = number(
        1, "LUT Strength", "Fades between the picture without the LUT and with it", (0, 1), unit="FACTOR"
    )
    lut_space: str = choice(
        "SRGB",
        "LUT Input",
        "The color space that the table was made for",
        Option(0, "SRGB", "sRGB", "What an image editor shows: most creative tables"),
        Option(1, "LINEAR", "Linear", "Linear light with Rec.709 primaries"),
        Option(2, "REC1886", "Rec.709 Video", "Gamma 2.4, as Rec.1886 has it"),
        Option(3, "ACESCCT", "ACEScct", "The ACES grading space"),
        Option(4, "LOGC3", "ARRI LogC3", "ARRI Wide Gamut 3, at EI 800"),
        Option(5, "LOGC4", "ARRI LogC4", "ARRI Wide Gamut 4"),
        Option(6, "SLOG3", "Sony S-Log3", "S-Gamut3.Cine"),
        Option(7, "VLOG", "Panasonic V-Log", "V-Gamut"),
        Option(8, "LOG3G10", "RED Log3G10", "REDWideGamutRGB"),
        Option(9, "DAVINCI", "DaVinci Intermediate", "DaVinci Wide Gamut"),
    )
    lift: Color = color(
        (1, 1, 1), "Lift", "Brightens or tints the shadows. 1 changes nothing", range=(0, 2), advanced=True
    )
    gamma: Color = color((1, 1, 1), "Gamma", "Brightens or tints the midtones", range=(0, 4), advanced=True)
    gain: Color = color((1, 1, 1), "Gain", "Brightens or tints the highlights", range=(0, 4), advanced=True)
    shadows: Color = color((1, 1, 1), "Shadows", "Split toning: the hue that dark parts take", advanced=True)
    highlights: Color = color((1, 1, 1), "Highlights", "Split toning: the hue that bright parts take", advanced=True)
    balance: float = number(
        0, "Balance", "Split toning: above 0, more of the image counts as highlights", (-1, 1), advanced=True
    )
    lut_output: str = choice(
        "SAME",
        "LUT Output",
        "The color space of the table's results",
        Option(0, "SAME", "Same as Input", "A look, which stays in its color space"),
        Option(1, "SRGB", "sRGB", "A table that ends on a computer's display"),
        Option(
            2, "REC1886", "Rec.709 Video", "A table that ends on a video display, such as a camera's log to Rec.709"
        ),
        advanced=True,
    )
    lut_keep_highlights: bool = toggle(
        False,
        "Keep Highlights",
        "Keep lamps and highlights that are brighter than white. Without it they turn grey under AgX",
        advanced=True,
    )
