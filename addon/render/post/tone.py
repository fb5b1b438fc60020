"""Tone curves: formulas, and Blender's views baked into tables."""

import atexit
from dataclasses import replace
from functools import lru_cache

from ...device import Block, Texture
from ...errors import PenumbraError
from ...formats import color_spaces
from ...settings.declaration import uniforms
from ...settings.post.color import CURVES_WITH_LOOKS, LOOKS, VIEWS, Tone
from .develop import Stage
from .tables import cube_texture


def blender_look(settings: Tone) -> str:
    """The look's name in Blender's colour configuration, or nothing."""
    if settings.look == "NONE" or settings.curve not in CURVES_WITH_LOOKS:
        return ""
    label = next(each.label for each in LOOKS if each.name == settings.look)
    if settings.curve == "AGX":
        return f"AgX - {label}"
    if "Contrast" not in label:
        raise PenumbraError(f"The look {label} needs the AgX tone curve")
    return label


@lru_cache(maxsize=2)
def _tables(view: str, look: str) -> tuple[color_spaces.Lattice, dict[str, Texture]]:
    """The tables in order, and the lattice that leads into the first."""
    if view != "AgX" or not look:
        lattice, cube = color_spaces.bake_view(view, look)
        return lattice, {"view_table": cube_texture(cube)}
    view_lattice, tables = _tables(view, "")
    lattice, cube = color_spaces.bake_look(look, view)
    return replace(lattice, power=view_lattice.power), {"look_table": cube_texture(cube), **tables}


atexit.register(_tables.cache_clear)  # before Blender shuts its GPU down


def stage(settings: Tone) -> Stage | None:
    if settings.curve == "NONE":
        return None
    values, look = uniforms(settings), blender_look(settings)
    if settings.curve not in VIEWS and not look:
        return Stage("tone/tone.glsl", {"tone": Block(values)}, {f"TONE_{settings.curve}": 1})
    lattice, tables = _tables(VIEWS.get(settings.curve, "Standard"), look)
    values |= {
        "lattice_from_rec709": color_spaces.matrix(color_spaces.REC709, lattice.space),
        "stops": lattice.stops,
        "offset": lattice.offset,
        "power": lattice.power,
    }
    return Stage("tone/tone.glsl", {"tone": Block(values), **tables}, {name.upper(): 1 for name in tables})
