"""Settings of one material: `material.penumbra`."""

from dataclasses import dataclass

from .declaration import Option, choice, integer, number
from .style import MaterialStyle


@dataclass(frozen=True)
class MaterialSettings(MaterialStyle):
    shading_model: str = choice(
        "GGX",
        "Shading Model",
        "How the surface reflects the scene's lights",
        Option(0, "GGX", "GGX", "Physically based, as in Cycles"),
        Option(1, "LAMBERT", "Lambert", "The diffuse part alone"),
        Option(2, "PHONG", "Phong", "A highlight around the mirror direction"),
        Option(3, "BLINN_PHONG", "Blinn-Phong", "A highlight around the half vector"),
    )
    height_mapping: str = choice(
        "BUMP",
        "Height Mapping",
        "How the height of a Displacement or Bump node gives depth without more geometry",
        Option(0, "BUMP", "Bump", "Tilt the normals alone"),
        Option(1, "PARALLAX", "Parallax", "Also shift the textures by the height, with offset limiting"),
        Option(2, "RELIEF", "Relief", "Also search for where each ray meets the height, so that bumps hide each other"),
    )
    relief_steps: int = integer(
        16, "Steps", "Steps of the relief search", (4, 128), shown_if=("height_mapping", ("RELIEF",))
    )
    depth_fade: float = number(
        0,
        "Depth Fade",
        "Fade out where what lies behind is closer than this, like shallow water. 0 is off",
        (0, 1e4),
        soft_range=(0, 5),
        unit="DISTANCE",
    )
