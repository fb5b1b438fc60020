"""Settings of one material: `material.penumbra`."""

from dataclasses import dataclass

from .declaration import Option, choice


@dataclass(frozen=True)
class MaterialSettings:
    shading_model: str = choice(
        "GGX",
        "Shading Model",
        "How the surface reflects the scene's lights",
        Option(0, "GGX", "GGX", "Physically based, as in Cycles"),
        Option(1, "LAMBERT", "Lambert", "The diffuse part alone"),
        Option(2, "PHONG", "Phong", "A highlight around the mirror direction"),
        Option(3, "BLINN_PHONG", "Blinn-Phong", "A highlight around the half vector"),
    )
