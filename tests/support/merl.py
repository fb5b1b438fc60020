"""MERL files that are written from formulas."""

import tempfile
from functools import cache
from pathlib import Path

from penumbra.tools.scenes.brdfs import polished, satin, write_merl
from support import stage

__all__ = ["file_of", "material", "polished", "satin"]

_FOLDER = tempfile.TemporaryDirectory(prefix="penumbra-merl-")


@cache
def file_of(brdf):
    path = Path(_FOLDER.name) / f"{brdf.__name__}.binary"
    write_merl(path, brdf)
    return path


def material(file, **inputs):
    new = stage.principled(**inputs)
    stage.assign(new.penumbra, shading_model="MEASURED", brdf_file=str(file))
    return new
