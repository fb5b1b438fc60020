"""The grade's look-up table, and the colour spaces around it."""

import atexit
from functools import cache, lru_cache

from ...device import Block, Texture, Uniform
from ...formats import color_spaces
from ...formats.color_spaces import LOG_LATTICE, LOG_SPACES, POWERS, REC709
from ...formats.lut import Lut
from ...formats.lut_files import read_lut
from ...settings.post import Grade
from .develop import Stage
from .tables import cube_texture, curves_texture


def _encoding(space: str) -> int:
    return 2 if space in LOG_SPACES else 1 if space in POWERS else 0


@lru_cache(maxsize=2)
def _textures(lut: Lut) -> dict[str, Texture]:
    curves = {} if lut.curves is None else {"lut_curves": curves_texture(lut.curves)}
    return curves | ({} if lut.cube is None else {"lut_cube": cube_texture(lut.cube)})


@cache
def _log_textures(space: str) -> dict[str, Texture]:
    encoding, decoding = color_spaces.log_curves(*LOG_SPACES[space])
    return {"log_encoding": curves_texture(encoding), "log_decoding": curves_texture(decoding)}


atexit.register(_textures.cache_clear)  # before Blender shuts its GPU down
atexit.register(_log_textures.cache_clear)


def table(settings: Grade) -> Lut | None:
    """The table in use: the same object until its file changes."""
    return read_lut(settings.lut_file) if settings.enabled and settings.lut_file and settings.lut_strength else None


def stage(settings: Grade) -> Stage | None:
    if not (lut := table(settings)):
        return None
    source = settings.lut_space
    target = source if settings.lut_output == "SAME" else settings.lut_output
    textures = _textures(lut)
    defines = {"LUT_INPUT": _encoding(source), "LUT_OUTPUT": _encoding(target)} | {name.upper(): 1 for name in textures}
    values: dict[str, Uniform] = {
        "low": lut.low,
        "high": lut.high,
        "curve_count": 0 if lut.curves is None else len(lut.curves),
        "input_power": POWERS.get(source, 1.0),
        "output_power": POWERS.get(target, 1.0),
        "strength": float(settings.lut_strength),
        "keep_highlights": float(settings.lut_keep_highlights),
    }
    if source in LOG_SPACES:
        textures = textures | _log_textures(source)
        values |= {
            "camera_from_rec709": color_spaces.matrix(REC709, LOG_SPACES[source][1]),
            "rec709_from_camera": color_spaces.matrix(LOG_SPACES[source][1], REC709),
            "log_count": LOG_LATTICE.size,
            "log_stops": LOG_LATTICE.stops,
            "log_offset": LOG_LATTICE.offset,
        }
    return Stage("grade/lut.glsl", {"lut": Block(values), **textures}, defines)
