"""Settings of one material: `material.penumbra`."""

from dataclasses import dataclass

from .declaration import Option, choice, integer, number, path, toggle
from .style import MaterialStyle

ANALYTIC_MODELS = (
    Option(0, "GGX", "GGX", "Physically based, as in Cycles"),
    Option(1, "LAMBERT", "Lambert", "Matte, with no highlights"),
    Option(2, "PHONG", "Phong", "The round, plastic highlight of early computer graphics"),
    Option(3, "BLINN_PHONG", "Blinn-Phong", "The highlight of older games, which stretches at low angles"),
)


@dataclass(frozen=True)
class MaterialSettings(MaterialStyle):
    shading_model: str = choice(
        "GGX",
        "Shading Model",
        "How the surface reflects the scene's lights",
        *ANALYTIC_MODELS,
        Option(4, "MEASURED", "Measured", "The reflectance of a real material, from a file"),
    )
    brdf_file: str = path(
        "BRDF File", "A .binary file in the format of the MERL database", shown_if=("shading_model", ("MEASURED",))
    )
    height_mapping: str = choice(
        "BUMP",
        "Height Mapping",
        "How the height of a Displacement or Bump node gives depth without more geometry",
        Option(0, "BUMP", "Bump", "Change only the shading"),
        Option(
            1, "PARALLAX", "Parallax", "Also shift the textures as the view moves. For shallow detail, such as bricks"
        ),
        Option(2, "RELIEF", "Relief", "Also let bumps hide each other. For deep detail, such as cobbles"),
    )
    relief_steps: int = integer(
        16, "Steps", "Raise it if deep relief looks sliced", (4, 128), shown_if=("height_mapping", ("RELIEF",))
    )
    subdivide: bool = toggle(
        False, "Subdivide", "Split the faces that this material displaces, until they are small in the camera's image"
    )
    subdivision_size: float = number(
        2,
        "Pixel Size",
        "How small the faces get, in pixels",
        (0.5, 1000),
        soft_range=(1, 16),
        shown_if=("subdivide", (True,)),
    )
    depth_fade: float = number(
        0,
        "Depth Fade",
        "Fade out where what lies behind is closer than this, like shallow water. 0 is off",
        (0, 1e4),
        soft_range=(0, 5),
        unit="DISTANCE",
    )
