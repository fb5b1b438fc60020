"""The looks that ship with Penumbra. A preset puts LOOK_SECTIONS back to their defaults, then sets its own values."""

import math
from dataclasses import dataclass
from typing import Any

from .declaration import declarations
from .post import AFTER_SAMPLING
from .style import StyleSettings

# Exposure belongs to the scene's light, not to a look.
LOOK_SECTIONS = (*declarations(StyleSettings), *(name for name in AFTER_SAMPLING if name != "exposure"))


@dataclass(frozen=True)
class Preset:
    description: str
    settings: dict[str, Any]  # by their dotted paths under scene.penumbra
    view: tuple[str, str] = ("Standard", "None")  # Blender's view transform and look


def _under(section: str, **values: Any) -> dict[str, Any]:
    return {f"{section}.{name}": value for name, value in {"enabled": True, **values}.items()}


def _ink(outer: float, inner: float, color: tuple[float, float, float]) -> dict[str, Any]:
    widths = {"silhouettes": outer, "objects": outer, "intersections": (outer + inner) / 2}
    widths |= dict.fromkeys(("materials", "creases", "ridges", "valleys"), inner)
    colors = {f"lines.{kind}.color": color for kind in widths}
    return colors | {f"lines.{kind}.width": width for kind, width in widths.items()}


_PAPER = (0.9, 0.86, 0.76)
_SEPIA = (0.018, 0.012, 0.01)

PRESETS = {
    "Anime": Preset(
        "Two clean tones with violet shade, a rim of light, and fine colored lines",
        _under("toon", bands=2, threshold=0.22, softness=0.01, shadow_color=(0.58, 0.48, 0.68), follow_light=0.0)
        | {"toon.light_tint": 0.35}
        | _under("toon.highlight", color=(0.6, 0.56, 0.5), threshold=4.0, tint=1.0)
        | _under("toon.reflection")
        | _under("toon.rim", color=(1.0, 0.92, 0.85), strength=0.9, size=0.4, softness=0.02, tint=1.0)
        | _under("lines", tint=0.6, roughness=0.15, noise_size=90.0)
        | _ink(4.2, 2.4, (0.012, 0.006, 0.014))
        | _under("lines.strokes", taper=20.0, corner_angle=math.pi, min_size=6.0)
        | {"lines.creases.angle": math.radians(38), "lines.silhouettes.depth_step": 0.004},
    ),
    "Comic": Preset(
        "Bold brush lines, strong colors and halftone shading",
        _under("toon", bands=2, threshold=0.2, softness=0.0, shadow_color=(0.6, 0.55, 0.7), follow_light=0.0)
        | _under("toon.highlight", color=(0.9, 0.9, 0.9), threshold=4.0, tint=0.9)
        | _under("toon.reflection", bands=3)
        | _under("toon.pattern", kind="HALFTONE", spacing=9.0, density=0.3, white=0.4, opacity=0.6)
        | _under("lines", roughness=0.4, noise_size=80.0)
        | _ink(7.5, 3.2, (0.003, 0.003, 0.005))
        | _under("lines.strokes", taper=45.0, light_pressure=0.45, corner_angle=math.pi, min_size=8.0)
        | {"lines.creases.angle": math.radians(40), "lines.fade": 0.5}
        | _under("grade", saturation=1.2),
    ),
    "Ink Sketch": Preset(
        "Pen and cross-hatching on cream paper",
        _under("toon", bands=2, shadow_color=(0.86, 0.85, 0.84), base_color=_PAPER, base_mix=1.0, follow_light=0.0)
        | {"toon.light_tint": 0.0, "toon.use_paper": True, "toon.paper_color": _PAPER, "toon.highlight.enabled": False}
        | _under("toon.pattern", spacing=9.0, thickness=0.3, wobble=0.5, density=0.42, white=0.36, color=_SEPIA)
        | {"toon.pattern.follow_color": 0.55}
        | _under("lines", roughness=0.6, wobble=1.8, noise_size=45.0)
        | _ink(4.5, 2.2, _SEPIA)
        | _under("lines.strokes", taper=30.0, tip=0.15, overshoot=9.0, light_pressure=0.25, min_size=6.0)
        | {"lines.creases.angle": math.radians(35), "lines.fade": 0.5},
    ),
    "Technical Drawing": Preset(
        "Even lines, heavy outside and fine inside, over pale washes on white",
        _under("toon", shadow_color=(0.56, 0.62, 0.72), base_color=(1.0, 1.0, 1.0), base_mix=0.85, follow_light=0.0)
        | {"toon.softness": 0.0, "toon.light_tint": 0.0, "toon.highlight.enabled": False}
        | {"toon.use_paper": True, "toon.paper_color": (1.0, 1.0, 1.0)}
        | _under("lines")
        | _ink(4.0, 1.7, (0.004, 0.008, 0.02))
        | {"lines.hidden.width": 1.3, "lines.hidden.color": (0.004, 0.008, 0.02)}
        | {"lines.creases.angle": math.radians(25), "lines.fade": 0.1, "lines.silhouettes.depth_step": 0.002},
    ),
    "Cinematic": Preset(
        "Realistic light through a lens and film: soft bloom, cool shadows, warm highlights and fine grain",
        {"tone.curve": "AGX", "tone.look": "MEDIUM_HIGH_CONTRAST"}
        | _under("bloom")
        | _under("vignette", strength=0.45)
        | _under("grain", strength=0.045)
        | _under("grade", saturation=1.1, shadows=(0.85, 0.96, 1.0), highlights=(1.0, 0.94, 0.85)),
    ),
}
