"""The check's tests. Each returns what it found, or raises."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import bpy
import numpy as np

from ..arrays import Floats
from ..commands.render_settings import assign
from ..errors import PenumbraError
from . import effects, stage
from .answers import ANSWERS, Answer, Expected

FAINTEST_CHANGE = 1e-3


@dataclass(frozen=True)
class Case:
    label: str
    run: Callable[[], str]


def _picture(values: effects.Values) -> Floats:
    assign(bpy.context.scene, values)
    picture = stage.render()
    if not np.isfinite(picture).all():
        raise PenumbraError(f"{(~np.isfinite(picture)).any(axis=2).sum()} pixels are not numbers")
    if picture.max() <= 0:
        raise PenumbraError("the picture is black")
    return picture


def worst_error(picture: Floats, expected: Expected) -> tuple[float, str]:
    """As a share of the brightest expected value, and in words."""
    scale, errors = max(float(np.max(each)) for each in expected.values()), []
    for (across, down), wanted in expected.items():
        column, row = int(across * stage.SIDE), int(down * stage.SIDE)
        found = picture[row - 1 : row + 2, column - 1 : column + 2].mean(axis=(0, 1))
        words = f"pixel {column}, {row} is {_rounded(found)} and should be {_rounded(wanted)}"
        errors.append((float(np.abs(found - wanted).max()) / scale, words))
    return max(errors)


def _rounded(color: object) -> str:
    return "(" + ", ".join(f"{each:.3g}" for each in np.broadcast_to(np.asarray(color), 3)) + ")"


def _known_answer(answer: Answer) -> str:
    stage.clear()
    expected, errors = answer.build(), []
    for quality in ("Draft", "Final"):
        error, words = worst_error(_picture({"quality": quality.upper()}), expected)
        if error > answer.tolerance:
            raise PenumbraError(f"in {quality}, {words}")
        errors.append(f"{error:.1%} in {quality}")
    return f"off by {', '.join(errors)}; {answer.tolerance:.1%} allowed"


def _effect_picture(values: effects.Values, *additions: Callable[[], None]) -> Floats:
    stage.clear()
    for build in (effects.build, *additions):
        build()
    return _picture(values)


def _effect(section: str) -> str:
    pictures, additions = [], [effects.add_materials] * (section in ("rays", "volumes"))
    with tempfile.TemporaryDirectory() as folder:
        for values in effects.variants(section, Path(folder)):
            try:
                pictures.append(_effect_picture(effects.plain(section) | values, *additions))
            except (PenumbraError, RuntimeError) as error:
                error.add_note("with " + ", ".join(f"{path}={value}" for path, value in values.items()))
                raise
    if effects.must_show(section):
        plain = _effect_picture(effects.plain(section), *additions)
        if all(np.abs(each - plain).max() < FAINTEST_CHANGE for each in pictures):
            raise PenumbraError("it leaves the picture as it is")
    return ""


def _renders(values: effects.Values, *additions: Callable[[], None]) -> str:
    _effect_picture(values, *additions)
    return ""


CASES = {
    **{name: Case(answer.label, partial(_known_answer, answer)) for name, answer in ANSWERS.items()},
    **{name: Case(section.label, partial(_effect, name)) for name, section in effects.SECTIONS.items()},
    "materials": Case("Kinds of material", partial(_renders, {"sampling.render": 2}, effects.add_materials)),
    "passes": Case("Render passes", partial(_renders, {"quality": "DRAFT"}, effects.add_passes)),
}
