"""Which materials are cel shaded, and the tables of their looks for toon/look.glsl."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...device import Block, Texture
from ...scene.materials import Feature, Material
from ...settings.declaration import option_number, uniforms
from ...settings.style.toon import RESPONSE_STEPS, Look, Pattern, Toon
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.color import LUMINANCE
from ..core.frame import Frame, once_per_frame
from ..geometry.gpu_scene import table_texture
from ..lights.sky import sky
from ..lights.table import light_table
from .sheet import REFERENCE_SIDE, Sheet

SHADOW_WIDTH = 5  # texels across the filter whose contour is a shadow's edge
FLATNESS_REACH = 24  # pixels at 1080p, as in the Rim Light node


@dataclass(frozen=True)
class LookTables:
    looks: tuple[Look, ...]
    bindings: Bindings


def is_toon(frame: Frame, material: Material) -> bool:
    return _is_toon(material, frame.settings.toon)


def _is_toon(material: Material, settings: Toon) -> bool:
    mode = material.settings.toon.mode
    return mode == "TOON" or (mode == "SCENE" and (settings.enabled or Feature.TOON_NODE in material.features))


def look_tables(frame: Frame) -> LookTables:
    return _tables(frame, frame.scene.geometry.materials, frame.settings.toon)


@once_per_frame
def toon_bindings(frame: Frame) -> Bindings:
    """For toon/paint.glsl, together with the lamps, the sky and the instances."""
    settings, sheet = frame.settings.toon, Sheet.of(frame)
    sky_level = float(sky(frame).mean @ LUMINANCE)
    values = {
        "full_light": float(settings.full_light),
        "follow_light": float(settings.follow_light),
        # A scene that only its glowing surfaces light would be black.
        "sky_level": sky_level if sky_level > 0 or light_table(frame).lights else 1.0,
        "shadow_width": SHADOW_WIDTH,
        "flatness_reach": max(sheet.pixels(FLATNESS_REACH), 2.0),
    }
    bindings = look_tables(frame).bindings | Bindings({"toon": Block(values)})
    return bindings | _pattern(settings.pattern, sheet) if settings.pattern.enabled else bindings


def forward_toon(frame: Frame, material: Material) -> Bindings:
    """What transparency/forward.frag.glsl needs more for this material."""
    if not is_toon(frame, material):
        return Bindings()
    return toon_bindings(frame) | Bindings(defines={"TOON": 1}, includes=("toon/forward.glsl",))


def _pattern(pattern: Pattern, sheet: Sheet) -> Bindings:
    sizes = {"cell": sheet.pixels(pattern.spacing), "cells_per_uv": REFERENCE_SIDE / pattern.spacing}
    defines = {
        "TOON_PATTERN": option_number(Pattern, "kind", pattern.kind),
        "TOON_MAPPING": option_number(Pattern, "mapping", pattern.mapping),
    }
    return Bindings({"pattern": Block(uniforms(pattern) | sizes | {"corner": sheet.corner})}, defines)


@cached
def _tables(context: Context, materials: tuple[Material, ...], settings: Toon) -> LookTables:
    rows: dict[Look, int] = {}
    entries = []
    for material in materials:
        own = material.settings.toon
        look: Look = own.look if own.look.enabled else settings
        entries.append((rows.setdefault(look, len(rows)), _is_toon(material, settings), own.pattern, 0))
    looks = tuple(rows) or (Toon(),)
    inputs = {
        "toon_looks": Texture.from_array(np.array([np.vstack([_row(look), _response(look)]) for look in looks])),
        "toon_materials": table_texture(np.array(entries, dtype=np.float32).reshape(-1, 1, 4), 256),
    }
    defines = {
        "TOON_RESPONSES": any(look.shape != "BANDS" for look in looks),
        "TOON_HIGHLIGHTS": any(look.highlight.enabled for look in looks),
        "TOON_REFLECTIONS": any(look.reflection.enabled for look in looks),
        "TOON_RIMS": any(look.rim.enabled for look in looks),
    }
    return LookTables(looks, Bindings(inputs, defines))


def _row(look: Look) -> Floats:
    highlight, rim, reflection = look.highlight, look.rim, look.reflection
    exponent = 2 ** (1 + highlight.squareness * (2 if highlight.squareness > 0 else 1.7))
    return np.array(
        [
            (look.bands, look.threshold, look.softness, option_number(Look, "shape", look.shape)),
            (*look.shadow_color, look.light_tint),
            (*look.light_color, look.bounce_tint),
            (*look.base_color, look.base_mix),
            (*np.multiply(highlight.color, highlight.enabled), highlight.threshold),
            (math.sqrt(highlight.stretch), highlight.angle, exponent, look.occlusion),
            (*np.multiply(rim.color, rim.strength * rim.enabled), rim.size),
            (rim.softness, rim.angle, rim.spread, rim.tint),
            (look.cast_shadows, highlight.tint, 0, 0),
            (reflection.strength * reflection.enabled, reflection.bands, reflection.horizon, 0),
        ]
    )


def _response(look: Look) -> Floats:
    """Without a node group, both the ramp and the curve run straight from the shadow's colour to the light's."""
    ends = [(*look.shadow_color, 0.0), (*look.light_color, 1.0)]
    return np.array(look.response) if look.response else np.linspace(ends[0], ends[1], RESPONSE_STEPS)
