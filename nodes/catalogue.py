"""The library's nodes, by family, in the order of the menu."""

import difflib

from ..addon.errors import PenumbraError
from . import over
from .builder import Definition
from .color import exposure, grade, lut, tone
from .lens import blur, faults, flare, glare
from .pipeline import post_pipeline
from .screen import ambient, atmosphere, denoise, geometry, occlusion, reflections, relight
from .style import cel, outline, patterns, rim

FAMILIES: dict[str, tuple[Definition, ...]] = {
    "Screen Space": (
        occlusion.ambient_occlusion,
        reflections.screen_space_reflections,
        denoise.bilateral_denoise,
        geometry.position_from_depth,
        geometry.normal_from_depth,
        geometry.curvature,
        relight.relight,
        ambient.sh_ambient,
        atmosphere.fog,
        atmosphere.light_shafts,
    ),
    "Style": (
        outline.outline,
        cel.cel_shade,
        rim.rim_light,
        patterns.hatching,
        patterns.stipple,
        patterns.halftone,
    ),
    "Lens": (
        glare.bloom,
        flare.lens_flare,
        blur.depth_of_field,
        blur.motion_blur,
        faults.vignette,
        faults.chromatic_aberration,
        faults.film_grain,
    ),
    "Color": (
        exposure.auto_exposure,
        tone.tone_map,
        grade.color_grade,
        lut.apply_lut,
        lut.embed_color_cube,
        tone.gamma,
    ),
    "Over a Picture": (over.shadow_over, over.occlusion_over, over.bounce_over, over.ink_over),
    "Pipeline": (post_pipeline,),
}

DEFINITIONS = {definition.name: definition for family in FAMILIES.values() for definition in family}


def find(name: str) -> Definition:
    if name not in DEFINITIONS:
        near = difflib.get_close_matches(name, DEFINITIONS, n=1)
        hint = f"did you mean '{near[0]}'?" if near else "the nodes are " + ", ".join(DEFINITIONS)
        raise PenumbraError(f"There is no Penumbra node '{name}'; {hint}")
    return DEFINITIONS[name]
