"""Settings of cel shading."""

import math
from dataclasses import dataclass
from typing import Any

from ..declaration import Color, Option, Response, choice, color, integer, number, response, section, text, toggle

RESPONSE_STEPS = 256
_BANDS = ("shape", ("BANDS",))
_HATCHING = ("kind", ("HATCHING",))
_HALF_TURNS = (-math.pi, math.pi)


def factor(default: float, label: str, tooltip: str, **details: Any) -> Any:
    return number(default, label, tooltip, (0, 1), unit="FACTOR", **details)


@dataclass(frozen=True)
class Highlight:
    enabled: bool = toggle(True, "Highlight", "A crisp spot where a glossy, curved surface mirrors a lamp")
    color: Color = color((0.6, 0.6, 0.6), "Highlight Color", "The color that the highlight adds")
    threshold: float = number(
        3,
        "Highlight Threshold",
        "How bright a reflection must be to become a highlight. Lower gives larger ones",
        (0.01, 50),
    )
    stretch: float = number(1, "Stretch", "Its length over its width", (0.1, 10))
    angle: float = number(0, "Angle", "Turns its shape in the image", _HALF_TURNS, unit="ANGLE")
    squareness: float = number(0, "Squareness", "From a four-pointed star at -1, over round, to a square", (-1, 1))
    tint: float = factor(0, "Surface Tint", "How much the surface's own color shows in it")


@dataclass(frozen=True)
class Reflection:
    enabled: bool = toggle(False, "Reflection", "Smooth metal and gloss mirror the world in a few flat tones")
    strength: float = factor(1, "Strength", "How much the reflection shows")
    bands: int = integer(4, "Bands", "How many tones it has", (2, 16))
    horizon: float = factor(0.85, "Horizon", "Darkens the ground under a sharp horizon, as chrome is painted")


@dataclass(frozen=True)
class Rim:
    enabled: bool = toggle(False, "Rim Light", "A band of light where surfaces turn away from the camera")
    color: Color = color((1, 0.9, 0.75), "Color", "The rim's color")
    strength: float = number(1, "Strength", "How bright the rim is", (0, 10))
    size: float = factor(0.45, "Size", "How far the rim reaches in from the outline")
    softness: float = factor(0.1, "Softness", "Blurs the rim's inner edge")
    angle: float = number(math.pi / 4, "Angle", "The side that it is on; 0 is the right", _HALF_TURNS, unit="ANGLE")
    spread: float = number(math.pi, "Spread", "How far around it reaches", (0.02, math.tau), unit="ANGLE")
    tint: float = factor(0, "Surface Tint", "How much the surface's own color shows in it")


@dataclass(frozen=True)
class Pattern:
    enabled: bool = toggle(False, "Pattern", "Shade with marks of ink")
    kind: str = choice(
        "HATCHING",
        "Marks",
        "What the marks are",
        Option(0, "HATCHING", "Hatching", "Pen strokes that thicken and cross as the tone darkens"),
        Option(1, "STIPPLE", "Stipple", "Scattered dots that crowd and swell"),
        Option(2, "HALFTONE", "Halftone", "A printer's grid of dots"),
    )
    mapping: str = choice(
        "SCREEN",
        "Fixed To",
        "What the marks move with",
        Option(0, "SCREEN", "Screen", "The image, as on a printed page"),
        Option(1, "OBJECT", "Object", "The surface, projected along the object's axes"),
        Option(2, "UV", "UV Map", "The surface, by its UV map: this also follows a mesh that bends"),
    )
    spacing: float = number(
        10,
        "Spacing",
        "The distance between two marks, in pixels at 1080p",
        (2, 1000),
        soft_range=(2, 100),
        unit="PIXEL",
    )
    angle: float = number(
        math.pi / 4,
        "Angle",
        "The direction of the first strokes, or of the grid of dots",
        _HALF_TURNS,
        unit="ANGLE",
        shown_if=("kind", ("HATCHING", "HALFTONE")),
    )
    layers: int = integer(
        3, "Layers", "How many directions of strokes the darkest parts get", (1, 4), shown_if=_HATCHING
    )
    thickness: float = factor(0.45, "Thickness", "A stroke's full width, as a share of the spacing", shown_if=_HATCHING)
    wobble: float = factor(0.3, "Wobble", "Makes strokes wander and swell, as if drawn by hand", shown_if=_HATCHING)
    color: Color = color((0.01, 0.01, 0.015), "Ink Color", "The color of the marks")
    opacity: float = factor(1, "Opacity", "How fully the marks cover the paint")
    density: float = factor(0.6, "Density", "How much ink the darkest parts get")
    white: float = number(0.6, "White Level", "The brightness above which there are no marks", (0.001, 10))
    black: float = number(0, "Black Level", "The brightness at which the ink is at its fullest", (0, 1), advanced=True)
    follow_color: float = factor(
        0, "Follow Color", "How much dark surfaces get marks too; the blackest become solid ink", advanced=True
    )


@dataclass(frozen=True)
class Look:
    """How light becomes paint. The scene has one, and a material can have its own."""

    shape: str = choice(
        "BANDS",
        "Shape",
        "How the amount of light becomes a tone",
        Option(0, "BANDS", "Bands", "Flat steps from the shadow color to the light color"),
        Option(1, "CURVE", "Curve", "A curve from the shadow color to the light color"),
        Option(2, "RAMP", "Ramp", "A color ramp, from no light to full light, that multiplies the surface's color"),
    )
    bands: int = integer(3, "Bands", "How many tones there are, shadow included", (2, 16), shown_if=_BANDS)
    threshold: float = factor(
        0.25, "Threshold", "Where shadow ends. Higher puts more of the surface in shadow", shown_if=_BANDS
    )
    softness: float = factor(0.02, "Softness", "Blends each band into the next, and softens shadows and highlights")
    response: Response = response(
        "Response", "A node group whose curve or ramp shapes the light", shown_if=("shape", ("CURVE", "RAMP"))
    )
    shadow_color: Color = color(
        (0.22, 0.22, 0.36),
        "Shadow Color",
        "Multiplies the surface's color in the darkest band",
        shown_if=("shape", ("BANDS", "CURVE")),
    )
    light_color: Color = color(
        (1, 1, 1),
        "Light Color",
        "Multiplies the surface's color in the lightest band",
        shown_if=("shape", ("BANDS", "CURVE")),
    )
    base_color: Color = color((0.8, 0.8, 0.8), "Base Color", "A paint that can replace the materials' own colors")
    base_mix: float = factor(0, "Base Mix", "How much the base color replaces the materials' own colors")
    light_tint: float = factor(0.5, "Light Tint", "How much the color of the lamps shows", advanced=True)
    bounce_tint: float = factor(
        0, "Bounce Tint", "How much the color of the world and of bounced light shows in the shade", advanced=True
    )
    cast_shadows: float = factor(
        1, "Cast Shadows", "How much the shadows of other things show. 0 keeps a face clear under a hat", advanced=True
    )
    occlusion: float = factor(0, "Occlusion", "How much corners and folds fall into darker bands", advanced=True)
    highlight: Highlight = section(Highlight, "Highlight", "A crisp spot of gloss")
    rim: Rim = section(Rim, "Rim Light", "A band of light along the outline")
    reflection: Reflection = section(Reflection, "Reflection", "The world on metal and gloss, in flat tones")


@dataclass(frozen=True)
class Toon(Look):
    enabled: bool = toggle(False, "Toon", "Cel shade every material that does not opt out")
    full_light: float = number(
        0,
        "Full Light",
        "The brightness of a white surface in full light. 0 takes it, at each point, from the strongest lamp there",
        (0, 1e4),
        soft_range=(0, 10),
        advanced=True,
    )
    follow_light: float = factor(
        1,
        "Follow Light",
        "How much the paint's brightness follows the full light. At 0, a lit surface shows exactly its own color",
        advanced=True,
    )
    use_paper: bool = toggle(False, "Paper", "Show a plain color in place of the world, which still gives its light")
    paper_color: Color = color(
        (0.9, 0.87, 0.8), "Paper Color", "The color of the background", shown_if=("use_paper", (True,))
    )
    pattern: Pattern = section(Pattern, "Pattern", "Hatching, stipple or halftone")


@dataclass(frozen=True)
class OwnLook(Look):
    enabled: bool = toggle(False, "Own Look", "Use these bands and colors, which start as a copy of the scene's")


@dataclass(frozen=True)
class MaterialToon:
    mode: str = choice(
        "SCENE",
        "Shading",
        "Whether this material is cel shaded",
        Option(0, "SCENE", "As the Scene", "Cel shaded while the scene's Toon is on"),
        Option(1, "TOON", "Toon", "Always cel shaded"),
        Option(2, "REALISTIC", "Realistic", "Never cel shaded"),
    )
    pattern: float = factor(1, "Pattern", "How much of the scene's hatching, stipple or halftone it gets")
    head_bone: str = text(
        "Head Bone",
        'The bone that a Toon node\'s face shadow and hair highlight turn with. If empty, one with "head" in its name',
        advanced=True,
    )
    look: OwnLook = section(OwnLook, "Own Look", "Bands and colors for this material alone")
