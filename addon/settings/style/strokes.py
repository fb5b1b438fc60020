"""Settings of strokes: lines that are drawn from the edges of meshes."""

import math
from dataclasses import dataclass
from typing import Any

from ..declaration import number, path, toggle
from .toon import factor


def length(default: float, label: str, tooltip: str, **details: Any) -> Any:
    tooltip = f"{tooltip}. In pixels at 1080p"
    return number(default, label, tooltip, (0, 2000), soft_range=(0, 100), unit="PIXEL", **details)


@dataclass(frozen=True)
class Strokes:
    enabled: bool = toggle(True, "Strokes", "Draw lines from the edges of meshes, joined into strokes of a pen")
    use_silhouettes: bool = toggle(True, "Silhouettes", "Draw silhouettes as strokes")
    use_creases: bool = toggle(True, "Creases", "Draw creases as strokes, by the angle between the mesh's faces")
    use_materials: bool = toggle(True, "Material Boundaries", "Draw the boundaries between materials as strokes")
    use_parts: bool = toggle(
        True, "Loose Parts", "Outline the loose parts of a mesh where they touch, as creases: a button on a coat"
    )
    taper: float = length(0, "Taper", "How far from each end a stroke reaches its full width")
    tip: float = factor(0, "Tip Width", "The width at a tapered end, as a share of the full width")
    taper_shape: float = number(
        2, "Taper Shape", "At 1 a taper is a straight wedge. Higher is rounder, and lower is a needle", (0.25, 8)
    )
    light_pressure: float = number(
        0, "Light Pressure", "Thins strokes that face the key light, and thickens those in shade", (-1, 1)
    )
    curvature_pressure: float = number(
        0, "Curvature Pressure", "Thickens strokes where they bend. At 1, a right angle doubles the width", (-1, 2)
    )
    overshoot: float = length(0, "Overshoot", "How far a stroke runs on past its ends and corners")
    dash: float = length(20, "Dash", "The length of a dash, if there are gaps")
    gap: float = length(0, "Gap", "The space between two dashes. 0 draws an unbroken line")
    brush: str = path("Brush", "An image of a stroke from left to right: dark on white, or on transparency")
    brush_length: float = length(0, "Brush Length", "After which the brush repeats. 0 stretches it over each stroke")
    corner_angle: float = number(
        math.radians(60),
        "Corner Angle",
        "A stroke ends, and another begins, where the edges turn by more than this",
        (0, math.pi),
        unit="ANGLE",
        advanced=True,
    )
    min_size: float = length(
        0, "Smallest Detail", "Loose parts this small lose their strokes, and have all at twice the size", advanced=True
    )
    use_rest_pose: bool = toggle(
        True, "Rest Pose", "Find creases before an armature bends the mesh, so that they hold still", advanced=True
    )

    @property
    def is_broken(self) -> bool:
        """A second line under such a stroke would show through it."""
        return bool(self.gap or self.brush)

    @property
    def in_effect(self) -> "Strokes":
        """Marked edges, open borders and hidden lines are plain while this is off."""
        return self if self.enabled else Strokes(enabled=False)
