"""Settings that other settings can leave without effect. The panels grey them out then, and the reference says when.

A setting that only shapes a draft is active at either quality, since a moving viewport always shows a draft.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .indirect import IndirectLight
from .lighting import AmbientOcclusion, Sampling
from .media import Rays, Volumes
from .post import Flare, Grade
from .style.lines import Hidden, Lines
from .style.strokes import Strokes
from .style.toon import Highlight, Look, Rim


class Situation(NamedTuple):
    """The first two may be the settings' dataclasses, or Blender's properties."""

    own: Any  # the section that the setting is in
    scene: Any
    has_occlusion_pass: bool = False


@dataclass(frozen=True)
class Condition:
    needs: str  # it goes after "Needs"
    holds: Callable[[Situation], object]


def _above_zero(name: str, label: str) -> Condition:
    return Condition(f"{label} above 0", lambda it: getattr(it.own, name) > 0)


def _is_final(it: Situation) -> bool:
    return bool(it.scene.quality == "FINAL")


def _measures_occlusion(it: Situation) -> bool:
    """Indirect light finds its occluders by its own rays."""
    gi, toon = it.scene.gi, it.scene.toon
    is_needed = not gi.enabled or gi.method == "NONE" or it.scene.ao.strength > 1
    return bool((it.scene.ao.enabled and is_needed) or it.has_occlusion_pass or (toon.enabled and toon.occlusion > 0))


_FINAL = Condition("Final quality", _is_final)
_OCCLUSION = "Indirect Light off, an occlusion Strength above 1, the toon's Occlusion or the Ambient Occlusion pass"
_NOISE = Condition("Roughness or Wobble above 0", lambda it: it.own.roughness > 0 or it.own.wobble > 0)
_LUT = Condition("a LUT", lambda it: it.own.lut_file)

# By the class that declares the setting, and its name.
CONDITIONS: dict[type, dict[str, Condition]] = {
    Sampling: dict.fromkeys(("render", "viewport"), _FINAL),
    AmbientOcclusion: {"denoise": Condition(_OCCLUSION, _measures_occlusion)},
    IndirectLight: {
        "denoiser": Condition(
            "Final quality, Traced Rays and Denoise",
            lambda it: _is_final(it) and it.scene.rays.enabled and it.own.denoise,
        )
    },
    Rays: {
        "depth": _FINAL,
        "shadows": Condition("Final quality and Shadows", lambda it: _is_final(it) and it.scene.shadows.enabled),
        "occlusion": Condition(
            f"Final quality, and {_OCCLUSION}", lambda it: _is_final(it) and _measures_occlusion(it)
        ),
    },
    Volumes: {"steps": _FINAL},
    Look: {"base_color": _above_zero("base_mix", "Base Mix")},
    Highlight: {"angle": Condition("a shape that is not round", lambda it: it.own.stretch != 1 or it.own.squareness)},
    Rim: {"angle": Condition("a Spread of less than a full turn", lambda it: it.own.spread < math.tau - 1e-5)},
    Lines: {
        "samples": _FINAL,
        "full_width_distance": _above_zero("thinning", "Thin with Distance"),
        "noise_size": _NOISE,
        "noise_hold": _NOISE,
        "fold_size": Condition("Ridges or Valleys", lambda it: it.own.ridges.enabled or it.own.valleys.enabled),
    },
    Hidden: {"dash": _above_zero("gap", "Gap")},
    Strokes: {
        **dict.fromkeys(("tip", "taper_shape"), _above_zero("taper", "Taper")),
        "dash": _above_zero("gap", "Gap"),
        "brush_length": Condition("a Brush", lambda it: it.own.brush),
    },
    Flare: {
        "ghost_count": _above_zero("ghosts", "Ghosts"),
        "halo_radius": _above_zero("halo", "Halo"),
        **dict.fromkeys(("streak_count", "streak_length", "streak_angle"), _above_zero("streaks", "Streaks")),
    },
    Grade: {
        **dict.fromkeys(("lut_strength", "lut_space", "lut_output", "lut_keep_highlights"), _LUT),
        "balance": Condition("two hues to split", lambda it: tuple(it.own.shadows) != tuple(it.own.highlights)),
    },
}


def condition_of(group: type, name: str) -> Condition | None:
    return next((CONDITIONS[each][name] for each in group.__mro__ if name in CONDITIONS.get(each, ())), None)


def is_active(group: type, name: str, situation: Situation) -> bool:
    condition = condition_of(group, name)
    return condition is None or bool(condition.holds(situation))
